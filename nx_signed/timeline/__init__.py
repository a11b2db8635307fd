"""Networks over time: one for each period, and the groups followed through them."""

from nx_signed.timeline._history import Event, Switch
from nx_signed.timeline._snapshots import snapshots
from nx_signed.timeline._timeline import Timeline, track_communities

__all__ = ["Event", "Switch", "Timeline", "snapshots", "track_communities"]
