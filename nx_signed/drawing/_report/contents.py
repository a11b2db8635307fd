"""What a report says, and the numbers that its script needs."""

import base64
import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import generator
from nx_signed._core.network import Edges, Network
from nx_signed._core.palette import FRIENDLY, HOSTILE, faction_colour
from nx_signed._core.sparse_ops import items_of_each, row_of_entry
from nx_signed._core.ties import Ties
from nx_signed._core.types import Ints, Seed
from nx_signed.balance._frustration import frustration_index
from nx_signed.community._study import Grouping
from nx_signed.community._summary import summarise
from nx_signed.drawing._layout import positions
from nx_signed.drawing._report.group_wording import describe_groups
from nx_signed.drawing._report.wording import describe_frustration, describe_ties
from nx_signed.measures._degree import signed_degree
from nx_signed.measures._reputation import fairness_goodness
from nx_signed.measures._triangle_test import triangle_test
from nx_signed.measures._triangles import node_balance
from nx_signed.walks._chain import chain_system
from nx_signed.walks._rules import StrongWalk, WeakWalk
from nx_signed.walks._similarity.kernels import state_rows
from nx_signed.walks._traps import chain_traps

_MOST_NODES, _MOST_TIES = 10_000, 500_000  # a page of this size takes about 8 MB
_LEADING = 400  # nodes that a larger network shows
_TESTED_PATHS = 3_000_000  # of two steps, up to which the signs are shuffled for a p-value
_SAMPLES = 99
_FRUSTRATION_SECONDS, _FRUSTRATION_TIES = 3.0, 300_000
_WALKS = {"weak": WeakWalk(traps="restart"), "strong": StrongWalk()}


class Contents(NamedTuple):
    words: dict[str, list[str]]  # the paragraphs of each section
    data: dict[str, Any]


def contents_of(
    G: nx.Graph, edges: Edges, grouping: Grouping, seed: Seed, sign: Hashable, weight: Hashable
) -> Contents:
    network, labels, rng = grouping.study.network, grouping.labels, generator(seed)
    ties, roles = network.ties, {"sign": sign, "weight": weight}
    summary = summarise(edges, grouping)
    whole = ties.size <= _MOST_NODES and len(edges.values) <= _MOST_TIES
    shown = np.arange(ties.size) if whole else _leading(ties, labels)
    words = {
        "read": describe_ties(edges, ties.directed, G.graph.get("reading")),
        "balance": _balance(G, network, edges, rng, roles),
        "factions": describe_groups(grouping, summary, edges),
        "limits": [] if whole else [_limit(len(shown), ties.size)],
    }
    grouping.study.problem.advance(1)
    fairness, goodness = fairness_goodness(G, **roles)
    measures = {
        grouping.noun.title(): labels.tolist(),
        "Confidence": grouping.confidence.tolist(),
        "Friendly": list(signed_degree(G, "positive", sign=sign, weight=weight).values()),
        "Hostile": list(signed_degree(G, "negative", sign=sign, weight=weight).values()),
        "Balance": list(node_balance(G, sign=sign, weight=weight).values()),
        "Fairness": list(fairness.values()),
        "Goodness": list(goodness.values()),
    }
    part = ties if whole else ties.among(shown)
    data = {
        "names": [str(network.nodes[row]) for row in shown.tolist()],
        "columns": {
            title: [_short(c[row]) for row in shown.tolist()] for title, c in measures.items()
        },
        "noun": grouping.noun,
        "sizes": summary["sizes"],
        "colours": [faction_colour(label) for label in range(len(summary["sizes"]))],
        "signColours": [FRIENDLY, HOSTILE],
        "directed": ties.directed,
        "points": _packed(positions(part, labels[shown], "factions", _WALKS["weak"]), "<f4"),
        "ties": _ties(part),
        "strongChance": _WALKS["strong"].p,
    }
    return Contents(words, data | (_traps(ties) if whole else _rows(ties, shown)))


def _balance(
    G: nx.Graph, network: Network, edges: Edges, rng: np.random.Generator, roles: Any
) -> list[str]:
    paths = (network.ties.undirected().neighbours.astype(float) ** 2).sum()
    said = [triangle_test(G, _SAMPLES if paths <= _TESTED_PATHS else 0, rng, **roles).sentence()]
    if len(edges.values) <= _FRUSTRATION_TIES:
        bounds = frustration_index(G, "weak", time_limit=_FRUSTRATION_SECONDS, **roles)
        said.append(describe_frustration(bounds, edges.values))
    return said


def _limit(shown: int, size: int) -> str:
    return (
        f"This network is past the limit of {_MOST_NODES:,} nodes or {_MOST_TIES:,} ties, so the "
        f"pictures, the lists and the table show only {shown:,} of its {size:,} nodes: the best "
        "connected of each large group. Every figure is still that of the whole network."
    )


def _leading(ties: Ties, labels: Ints) -> Ints:
    """The best connected nodes of each group, in proportion to its size."""
    degree, turn = ties.undirected().rescaled().degree, np.empty(ties.size)
    for members in items_of_each(labels):
        turn[members] = (1 + np.argsort(np.argsort(-degree[members], kind="stable"))) / len(members)
    return np.sort(np.lexsort((labels, turn))[:_LEADING])


def _short(value: float) -> float | None:
    return None if math.isnan(value) else value if value % 1 == 0 else float(f"{value:.6g}")


def _packed(values: Any, kind: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values, kind).tobytes()).decode()


def _ties(ties: Ties) -> dict[str, str]:
    """Each tie once, with its sign times its strength, in a unit that suits single precision."""
    parts = ties.rescaled().positive, -ties.rescaled().negative
    tails, heads = np.r_[tuple(map(row_of_entry, parts))], np.r_[parts[0].indices, parts[1].indices]
    values, once = np.r_[parts[0].data, parts[1].data], ties.directed | (tails <= heads)
    values = np.copysign(abs(values).clip(1e-30, 1e30), values)
    return {
        "tails": _packed(tails[once], "<u2"),
        "heads": _packed(heads[once], "<u2"),
        "values": _packed(values[once], "<f4"),
    }


def _traps(ties: Ties) -> dict[str, Any]:
    """The weak walk's traps, whose states the page cannot find by following restarts."""
    ties = ties.rescaled()
    traps = chain_traps(chain_system(ties, _WALKS["weak"]), np.tile(ties.divisor, 2))
    if traps is None:
        return {"trap": [-1] * ties.size}
    return {
        "trap": traps.home.tolist(),
        "trapShare": list(map(_short, traps.share[: ties.size].tolist())),
    }


def _rows(ties: Ties, shown: Ints) -> dict[str, Any]:
    """The walks of a network that is too large for the page to hold."""
    rows = {}
    for name, walk in _WALKS.items():
        parts = np.array_split(shown, 1 + len(shown) * ties.size // 20_000_000)
        rows[name] = _packed(np.vstack([state_rows(ties, walk, p)[:, shown] for p in parts]), "<f4")
    return {"rows": rows}
