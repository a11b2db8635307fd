"""A network and its balance, described in plain words."""

import numpy as np

from nx_signed._core.messages import percent
from nx_signed._core.network import Edges
from nx_signed._core.types import Floats
from nx_signed.balance._frustration import FrustrationBounds


def describe_ties(edges: Edges, directed: bool, reading: object) -> list[str]:
    friendly, hostile = int((edges.values > 0).sum()), int((edges.values < 0).sum())
    way = "Each tie runs from one node to another." if directed else "The ties have no direction."
    said = (
        f"The network has {len(edges.nodes):,} nodes and {friendly + hostile:,} ties, of which "
        f"{friendly:,} are friendly and {hostile:,} ({percent(hostile / (friendly + hostile))}) "
        f"are hostile. {way}"
    )
    return [said, *([f"It was read as {reading}."] if reading else [])]


def describe_frustration(weak: FrustrationBounds, values: Floats) -> str:
    if not weak.upper:
        return "It splits into groups that are wholly friendly inside and hostile to each other."
    low, high = (percent(bound / abs(values).sum(), 1) for bound in weak[:2])
    amount = high if low == high else f"from {low} to {high}"
    ties = "strength of the ties" if len(np.unique(abs(values))) > 1 else "ties"
    return (
        f"Removing {amount} of the {ties} would leave groups that are wholly friendly inside "
        "and wholly hostile to each other."
    )
