"""Groups followed through time."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.arguments import count, generator
from nx_signed._core.building import build_graph, signed_attributes
from nx_signed._core.extras import import_extra
from nx_signed._core.messages import notes_held_back, warn
from nx_signed._core.network import GraphLike
from nx_signed._core.progress import progress_bar
from nx_signed._core.sparse_ops import items_of_each, upper_entries
from nx_signed._core.types import Floats, Ints, Seed
from nx_signed._core.workers import blas_threads_for
from nx_signed.io._writing.gexf import DynamicGraph, OverTime
from nx_signed.timeline._dynamic_graph import dynamic_graph_of
from nx_signed.timeline._history import Event, History, Names, Switch
from nx_signed.timeline._series import Series
from nx_signed.timeline._tracking import tracks_of


class Timeline(OverTime):
    """The groups of a signed network in each period, as `track_communities` finds them.

    Attributes
    ----------
    graphs : dict
        ``{period: graph}``: the networks that were grouped. For votes, these tie the actors as
        ``agreement_graph(B, method="share", absences="unknown")`` does.
    communities : dict
        ``{period: {number: set of nodes}}``. A group keeps its number for as long as it lasts.
    confidence : dict
        ``{period: {node: chance}}``: the chance that the node was in that group.
    switches : list of (node, period, before, after, confidence)
        `period` is the first on the new side. `confidence` is the chance that the node did go from
        the one group to the other, though perhaps a little sooner or later. Only switches with a
        confidence over 0.5 are listed, and those under 0.9 are doubtful.
    events : list of (kind, period, before, after)
        `kind` is "split", "merge", "birth" or "end", and the last two are tuples of group numbers.
        Those who move with their group are no switchers.

    See Also
    --------
    track_communities, draw_timeline
    """

    def __init__(self, series: Series, history: History, kind: str | None) -> None:
        self._series, self._history, self._kind = series, history, kind
        self.switches: list[Switch] = history.switches
        self.events: list[Event] = history.events
        self.communities: dict[Any, dict[int, set[Hashable]]] = {}
        self.confidence: dict[Any, dict[Hashable, float]] = {}
        for place, (name, period) in enumerate(zip(series.names, series.periods)):
            nodes = [series.nodes[row] for row in period.nodes.tolist()]
            labels = history.labels[place]
            groups = items_of_each(labels) if nodes else ()
            self.communities[name] = {
                int(labels[rows[0]]): {nodes[row] for row in rows.tolist()}
                for rows in groups
                if len(rows)
            }
            self.confidence[name] = dict(zip(nodes, history.confidence[place].tolist()))

    def __repr__(self) -> str:
        counts = len(self.communities), self._history.count, len(self.switches), len(self.events)
        return "<Timeline of periods: {}, groups: {}, switches: {}, events: {}>".format(*counts)

    @cached_property
    def graphs(self) -> dict[Any, nx.Graph]:
        return {name: self._graph(place) for place, name in enumerate(self._series.names)}

    def _graph(self, place: int) -> nx.Graph:
        if not self._series.of_votes:
            return self._series.graphs[self._series.names[place]]
        network = self._series.network(place)
        tails, heads, values = upper_entries(network.ties.mixed(1, -1))
        nodes = [(node, dict(own)) for node, own in network.attributes.items()]
        return build_graph(nodes, tails, heads, signed_attributes(values), directed=False)

    @cached_property
    def _group_names(self) -> Names:
        return Names(self._series, self._history.labels)

    def _rows(self) -> list[tuple[Any, Hashable, int, str, float]]:
        return [
            (period, node, group, self._group_names.at(place, group).label, sure)
            for place, (period, own) in enumerate(self.confidence.items())
            for (node, sure), group in zip(own.items(), self._history.labels[place].tolist())
        ]

    def _named_switches(self) -> list[tuple[Hashable, Any, str, str, float]]:
        """Each group has its name from the time when the switcher was not in it."""
        place, at = {name: at for at, name in enumerate(self.communities)}, self._group_names.at
        return [
            (node, period, at(place[period], old).label, at(place[period] - 1, new).label, sure)
            for node, period, old, new, sure in self.switches
        ]

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each node in each period that it is in, and the columns
        period, node, group, name and confidence. The name is the group's in that period.
        """
        pandas = import_extra("pandas", "tables", "to_pandas")
        titles = ["period", "node", "group", "name", "confidence"]
        return pandas.DataFrame(self._rows(), columns=titles)

    def _dynamic_graph(self) -> DynamicGraph:
        return dynamic_graph_of(self._series, self._history, self._group_names, self._graph)


def track_communities(
    graphs: Mapping[Any, GraphLike] | Sequence[GraphLike],
    k: int | None = None,
    *,
    seed: Seed = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Timeline:
    """Follow the groups of a signed network through time, and find who changed sides.

    Each node's group follows a hidden Markov chain, whose rate of switching is fitted. A period
    says as much as its votes or ties can say, so periods that are too faint to be grouped alone are
    grouped together, and the length of a period matters little. Direction is ignored.

    Parameters
    ----------
    graphs : dict or list of graphs
        One for each period, in order of time, as `snapshots` gives them. A list numbers its
        periods from 0. Of two-mode graphs, the actors are grouped by their votes.
    k : int, optional
        The number of groups, if you know it. They then neither split nor merge.
    seed : int or random generator, optional
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    Timeline

    Warns
    -----
    SignedGraphWarning
        If the series has no groups beyond chance. All nodes are then in one group.

    See Also
    --------
    snapshots, draw_timeline, write_report, write_gexf

    References
    ----------
    C. Matias and V. Miele, Journal of the Royal Statistical Society B 79, 1119 (2017), for the
    block model with a Markov chain for each node.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx_signed.signed_sbm([10, 10], 1, seed=0)
    >>> H = G.copy()
    >>> for other in H[0]:  # node 0 goes over to the other side
    ...     H[0][other]["sign"] *= -1
    >>> timeline = nx_signed.track_communities({2019: G, 2020: G, 2021: H, 2022: H}, seed=0)
    >>> [(switch.node, switch.period) for switch in timeline.switches]
    [(0, 2021)]
    """
    with progress_bar(progress, None, "timeline", "step") as advance, notes_held_back():
        series = Series(graphs, sign, weight, advance)
        k = None if k is None else count("k", k, 1, len(series.nodes))
        with blas_threads_for(len(series.nodes)):
            tracks = tracks_of(series, k, generator(seed), advance)
    if tracks.kind is None and k != 1:
        shown = "do not read much into those that were found" if k else "all nodes are in one"
        warn(f"this network has no groups beyond chance, over all its periods, so {shown}")
    return Timeline(series, History(series, tracks), tracks.kind)


# How far apart the groups are in each period.


_SHUFFLES = 19  # so that chance passes the highest of them one time in twenty


def polarisation(series: Series, labels: list[Ints]) -> Floats:
    """For each period, half the mean tie inside the groups less that between them; and the most
    that random groups of the same sizes give. It is 1 if all ties inside are wholly friendly and
    all others wholly hostile, and NaN if the period cannot tell.
    """
    nets = [period.ties.pairs[2] - period.ties.pairs[3] for period in series.periods]
    full = max(abs(net).max(initial=0) for net in nets) or 1
    found, rng = np.full((len(labels), 2), np.nan), np.random.default_rng(0)
    for place in np.flatnonzero(~series.thin):
        tails, heads, *_ = series.periods[place].ties.pairs
        # A table's ties are measured on one scale. Elsewhere, strengths only weigh the signs.
        weights = np.ones(len(tails)) if series.is_dense else abs(nets[place]) / full
        groups = [labels[place], *(rng.permutation(labels[place]) for _ in range(_SHUFFLES))]
        gaps = []
        for own in groups:
            apart = own[tails] != own[heads]
            totals = np.bincount(apart, weights, 2)
            means = np.bincount(apart, nets[place] / full, 2) / np.where(totals > 0, totals, np.nan)
            gaps.append((means[0] - means[1]) / 2)
        found[place] = gaps[0], np.fmax.reduce(gaps[1:])
    return found
