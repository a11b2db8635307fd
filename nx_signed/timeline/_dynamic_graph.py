"""A timeline as a dynamic graph, with a frame for each period, which `write_gexf` can store."""

from collections.abc import Callable, Hashable, Sequence
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.messages import note
from nx_signed._core.network import Edges, read_edges, ties_from_edges
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.community._discs import in_discs, node_looks
from nx_signed.io._base.journal import counted
from nx_signed.io._loading.timing import SPAN_KEYS
from nx_signed.io._writing.gexf import DynamicGraph, Frame
from nx_signed.timeline._history import History, Names
from nx_signed.timeline._series import Series
from nx_signed.timeline._snapshots import days_of

_MAX_MEAN_TIES = 30  # of a node, in a dense period that is kept whole
_STRONGEST = 5  # of each sign, which a node keeps in a denser one
_CHANGING = "community", "community_name", "confidence"


def dynamic_graph_of(
    series: Series, history: History, names: Names, graph: Callable[[int], nx.Graph]
) -> DynamicGraph:
    dated, spans = _spans(series.names)
    directed = not series.of_votes and any(G.is_directed() for G in series.graphs.values())
    attributes = [series.attributes_in(place) for place in range(len(series.periods))]
    latest = {node: own for period in attributes for node, own in period.items()}
    changed = {
        key
        for period in attributes
        for node, own in period.items()
        for key, value in own.items()
        if isinstance(value, str | int | float) and value == value != latest[node].get(key)
    }
    frames, thinned = [], 0
    for place, name in enumerate(series.names):
        G = graph(place)
        G = G.to_directed(as_view=True) if directed else G
        edges = read_edges(G, *(("sign", "weight") if series.of_votes else series.roles))
        kept = np.ones(len(edges.values), bool)
        if series.is_dense and 2 * len(kept) > _MAX_MEAN_TIES * len(G):
            kept, thinned = strongest(edges, _STRONGEST), thinned + 1
        plain = series.of_votes or series.roles[1] == "weight"
        ties = [
            (u, v, value, _lasting(tie) if plain else _lasting(tie) | {"weight": abs(value)})
            for (u, v, tie), value, keep in zip(G.edges(data=True), edges.values.tolist(), kept)
            if keep
        ]
        groups = zip(history.labels[place].tolist(), history.confidence[place].tolist())
        nodes = {
            node: _lasting({key: own[key] for key in own if key in changed})
            | dict(zip(_CHANGING, (label, names.at(place, label).label, round(sure, 2))))
            for (node, own), (label, sure) in zip(attributes[place].items(), groups)
        }
        frames.append(Frame(name, *spans[place], nodes, ties))
    said = ""
    if thinned:
        said = (
            f"in {counted(thinned, 'dense period')}, the GEXF keeps only each node's "
            f"{_STRONGEST} strongest friendly and {_STRONGEST} strongest hostile ties"
        )
        note(said)
    lasting = {
        node: _lasting({key: own for key, own in latest[node].items() if key not in changed})
        | {"viz": look}
        for node, look in zip(series.nodes, _looks(series, history))
    }
    return DynamicGraph(lasting, frames, directed, dated, said)


def strongest(edges: Edges, count: int) -> Mask:
    """The ties that are among either end's strongest of their sign."""
    _, tails, heads, values = edges
    owner = 2 * np.r_[tails, heads].astype(np.int64) + np.tile(values < 0, 2)
    order = np.lexsort((-np.tile(abs(values), 2), owner))
    kept = np.zeros(len(order), bool)
    kept[order] = np.arange(len(order)) - np.searchsorted(owner[order], owner[order]) < count
    return kept[: len(values)] | kept[len(values) :]


def _lasting(attributes: Any) -> dict[Hashable, Any]:
    """Without the times, for which the spells now stand."""
    return {
        f"original_{key}" if key in _CHANGING else key: value
        for key, value in attributes.items()
        if key not in SPAN_KEYS and key != "periods"
    }


def _spans(periods: Sequence[Any]) -> tuple[bool, list[tuple[str, str]]]:
    """Whether the times are dates, and each period's first and last. Labels are numbered from 1."""
    days = [own for period in periods if (own := days_of(period))]
    if len(days) == len(periods) and all(one[1] < other[0] for one, other in zip(days, days[1:])):
        # A date alone is its midnight, so a period of one day would have no length.
        return True, [
            (f"{one}", f"{end}T23:59:59" if one == end else f"{end}") for one, end in days
        ]
    starts: Floats = 1.0 + np.arange(len(periods))
    if (
        all(isinstance(own, Real) for own in periods)
        and (np.diff(np.array(periods, float)) > 0).all()
    ):
        starts = np.array(periods, float)
    # Gephi's intervals include both ends, so a period stops just short of the next.
    length = 0.99 * (np.diff(starts).min() if len(starts) > 1 else 1)
    return False, [(f"{start:.15g}", f"{start + length:.15g}") for start in starts]


def _looks(series: Series, history: History) -> list[dict[str, Any]]:
    """Each node stays in the disc of the group in which it spent most periods."""
    size, parts = len(series.nodes), []
    for period in series.periods:
        tails, heads, friendly, hostile = period.ties.pairs
        parts.append((period.nodes[tails], period.nodes[heads], friendly - hostile))
    tails, heads, values = map(np.concatenate, zip(*parts))
    ties = ties_from_edges(size, tails, heads, values, False)
    labels: Ints = history.usual_groups
    return node_looks(labels, in_discs(ties, labels), ties.neighbours)
