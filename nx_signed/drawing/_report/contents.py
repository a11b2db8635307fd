"""What a report says, and the numbers that its script needs."""

import base64
import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import generator
from nx_signed._core.messages import percent
from nx_signed._core.network import Edges, Network
from nx_signed._core.palette import FRIENDLY, HOSTILE, faction_colour
from nx_signed._core.sparse_ops import items_of_each, row_of_entry, row_sums
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints, Seed
from nx_signed.balance._frustration import frustration_index
from nx_signed.community._dividing import Tally
from nx_signed.community._study import Grouping
from nx_signed.community._summary import summarise
from nx_signed.drawing._layout import positions
from nx_signed.drawing._report import markup
from nx_signed.drawing._report.comparison import categories_of, comparisons
from nx_signed.drawing._report.findings import findings
from nx_signed.drawing._report.group_wording import describe_groups, level_title
from nx_signed.drawing._report.opening import Opening, advice_to_reverse, well_known
from nx_signed.drawing._report.wording import describe_frustration, describe_ties
from nx_signed.io._records.votes import Votes
from nx_signed.measures._reputation import fairness_goodness
from nx_signed.measures._triangle_test import triangle_test
from nx_signed.measures._triangles import node_balance
from nx_signed.walks._chain import chain_system
from nx_signed.walks._rules import StrongWalk, WeakWalk
from nx_signed.walks._similarity.kernels import state_rows
from nx_signed.walks._similarity.pairs import Pairs, strongest_in_rows
from nx_signed.walks._traps import chain_traps

_MOST_TIES = 1_000_000  # which take 16 MB, and a browser a few seconds for each walk
_SAMPLED_TIES, _LEADING, _LISTED = 200_000, 100, 10  # what a larger network's page holds instead
_MOST_FOR_LEVELS = 300_000  # ties; each level has its own searches for confidence and verdict
_MOST_ATTRIBUTES, _LONGEST_TEXT = 12, 200
_NAMED_GROUPS, _MOST_COLUMNS = 30, 8
_TESTED_PATHS = 3_000_000  # of two steps, up to which the signs are shuffled for a p-value
_SAMPLES = 99
_FRUSTRATION_SECONDS, _FRUSTRATION_TIES = 3.0, 300_000
_WALKS = {"weak": WeakWalk(traps="restart"), "strong": StrongWalk()}


class Contents(NamedTuple):
    sections: dict[str, str]  # as HTML
    data: dict[str, Any]


def contents_of(
    G: nx.Graph,
    edges: Edges,
    grouping: Grouping,
    votes: Votes | None,
    seed: Seed,
    roles: dict[str, Hashable],
) -> Contents:
    network, known = grouping.study.network, well_known(grouping, votes)
    ties, names = network.ties, list(map(str, network.nodes))
    levels = _levels(grouping, len(edges.values))
    shown, whole = levels.index(grouping), len(edges.values) <= _MOST_TIES
    attributes = _attributes(network)
    categories = categories_of(attributes)[:_MOST_ATTRIBUTES]
    titles = list(dict.fromkeys([*(c.title for c in categories[:2]), *attributes]))
    openings = [Opening(G, level, edges, votes).sentences() for level in levels]
    described = [describe_groups(level, summarise(edges, level), edges) for level in levels]
    matched = [
        "".join(markup.compared(c, names) for c in comparisons(level, categories))
        for level in levels
    ]
    sections = {
        "opening": markup.by_level(list(map(markup.paragraphs, openings)), shown),
        "cautions": markup.paragraphs(advice_to_reverse(G)),
        "dividing": markup.by_level([_dividing(level, votes) for level in levels], shown),
        "read": markup.paragraphs(describe_ties(edges, ties.directed, G.graph.get("reading"))),
        "limits": markup.paragraphs([] if whole else [_limit()]),
        "factions": markup.by_level(
            [markup.paragraphs(own or first) for own, first in zip(described, openings)], shown
        ),
        "balance": markup.paragraphs(_balance(G, network, edges, generator(seed), roles)),
        "matter": markup.by_level(
            [markup.roles(findings(level, known), names) for level in levels], shown
        ),
        "matches": markup.by_level(matched, shown),
        "no_matches": "" if any(matched) else " hidden",
    }
    grouping.study.problem.advance(1)
    data = {
        "names": names,
        "levels": [_level(level) for level in levels],
        "shown": shown,
        "measures": {
            title: _short(values) for title, values in _measures(G, grouping, roles).items()
        },
        "attributes": [(title, attributes[title]) for title in titles[:_MOST_ATTRIBUTES]],
        "known": _packed(known, "u1"),
        "categories": [(c.title, c.values, _packed(c.codes, "<i1")) for c in categories],
        "prominence": _packed(_in_single_range(ties.prominence), "<f4"),
        "colours": [faction_colour(label) for label in range(25)],
        "signColours": [FRIENDLY, HOSTILE],
        "directed": ties.directed,
        "ties": _ties(ties, len(edges.values) if whole else _SAMPLED_TIES),
        "strongChance": _WALKS["strong"].p,
    }
    return Contents(sections, data | (_traps(ties) if whole else _lists(ties, grouping.labels)))


def _levels(grouping: Grouping, ties: int) -> list[Grouping]:
    if ties > _MOST_FOR_LEVELS or not grouping.study.has_sought_levels:
        return [grouping]
    others = grouping.other_levels if grouping in grouping.study.levels else []
    return sorted([grouping, *others], key=lambda level: level.count)


def _level(grouping: Grouping) -> dict[str, Any]:
    points = positions(grouping.study.network.ties, grouping.labels, "factions", _WALKS["weak"])
    return {
        "noun": grouping.noun,
        "title": level_title(grouping),
        "groupNames": [name.label for name in grouping.names[:_NAMED_GROUPS]],
        "mainGroups": grouping.main_groups[:_NAMED_GROUPS],
        "hasSides": grouping.kind is not None,
        "marks": grouping.marked_pairs,
        "labels": _packed(grouping.labels, "<u4"),
        "confidence": _packed(grouping.confidence, "<f4"),
        "points": _packed(points, "<f4"),
    }


def _attributes(network: Network) -> dict[str, list[Any]]:
    def cell(value: Any) -> Any:
        plain = (
            isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 2**53
        )
        return value if plain or value is None else str(value)[:_LONGEST_TEXT]

    found = network.plain_attributes().items()
    return {title: list(map(cell, values)) for title, values in found}


def _dividing(grouping: Grouping, votes: Votes | None) -> str:
    """The votes on which the groups differ most, with each group's share of yes."""
    if votes is None or grouping.kind is None:
        return ""
    groups, titles = grouping.main_groups[:_MOST_COLUMNS], votes.titles
    tally = Tally.of(votes, grouping.labels)
    means = tally.among(groups).means
    rows = [
        [
            ": ".join(filter(None, [str(votes.items[item][0]), titles[item]])),
            *("" if math.isnan(mean) else percent((1 + mean) / 2) for mean in means[:, item]),
        ]
        for item in tally.most_dividing(_LISTED)
    ]
    header = ["Share that voted yes", *(grouping.names[group].label for group in groups)]
    return "<h2>What divides them?</h2>" + markup.table("The most dividing votes", header, rows)


def _measures(G: nx.Graph, grouping: Grouping, roles: Any) -> dict[str, Any]:
    ties, places = grouping.study.network.ties, grouping.study.positions
    found: dict[str, Any] = {"Position": places.tolist(), "Extremism": abs(places).tolist()}
    for title, part in (("Friendly", ties.positive), ("Hostile", ties.negative)):
        ways = {" given": part, " received": part.T} if ties.directed else {"": part}
        found |= {title + way: row_sums(matrix).tolist() for way, matrix in ways.items()}
    fairness, goodness = fairness_goodness(G, **roles)
    balance = node_balance(G, **roles)
    return found | {
        "Balance": balance.values(),
        "Fairness": fairness.values(),
        "Goodness": goodness.values(),
    }


def _balance(
    G: nx.Graph, network: Network, edges: Edges, rng: np.random.Generator, roles: Any
) -> list[str]:
    paths = (network.ties.undirected().neighbours.astype(float) ** 2).sum()
    said = [triangle_test(G, _SAMPLES if paths <= _TESTED_PATHS else 0, rng, **roles).sentence()]
    if len(edges.values) <= _FRUSTRATION_TIES:
        bounds = frustration_index(G, "weak", time_limit=_FRUSTRATION_SECONDS, **roles)
        said.append(describe_frustration(bounds, edges.values))
    return said


def _limit() -> str:
    return (
        f"This network is past the limit of {_MOST_TIES:,} ties, so the pictures show a random "
        f"sample of its ties, and only {_LEADING} well connected nodes have lists of allies and "
        "enemies. Those lists, the table and every figure are of the whole network."
    )


def _short(values: Any) -> list[float | None]:
    return [
        None if math.isnan(v) else int(v) if v % 1 == 0 and abs(v) < 1e15 else float(f"{v:.6g}")
        for v in values
    ]


def _packed(values: Any, kind: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values, kind).tobytes()).decode()


def _in_single_range(values: Floats) -> Floats:
    return np.copysign(abs(values).clip(1e-30, 1e30), values)


def _ties(ties: Ties, most: int) -> dict[str, str]:
    """Each tie once, with its sign times its strength, in a unit that suits single precision."""
    parts = ties.rescaled().positive, -ties.rescaled().negative
    tails, heads = np.r_[tuple(map(row_of_entry, parts))], np.r_[parts[0].indices, parts[1].indices]
    values = _in_single_range(np.r_[parts[0].data, parts[1].data])
    kept = np.flatnonzero(ties.directed | (tails <= heads))
    kept = np.sort(np.random.default_rng(0).permutation(kept)[:most])
    kind = "<u2" if ties.size <= 2**16 else "<u4"
    return {
        "tails": _packed(tails[kept], kind),
        "heads": _packed(heads[kept], kind),
        "values": _packed(values[kept], "<f4"),
    }


def _traps(ties: Ties) -> dict[str, Any]:
    """The weak walk's traps, whose states the page cannot find by following restarts."""
    ties = ties.rescaled()
    traps = chain_traps(chain_system(ties, _WALKS["weak"]), np.tile(ties.divisor, 2))
    if traps is None:
        return {"trap": [-1] * ties.size}
    return {"trap": traps.home.tolist(), "trapShare": _short(traps.share[: ties.size].tolist())}


def _leading(ties: Ties, labels: Ints) -> Ints:
    """The best connected nodes of each group, in proportion to its size."""
    degree, turn = ties.undirected().rescaled().degree, np.empty(ties.size)
    for members in items_of_each(labels):
        turn[members] = (1 + np.argsort(np.argsort(-degree[members], kind="stable"))) / len(members)
    return np.sort(np.lexsort((labels, turn))[:_LEADING])


def _lists(ties: Ties, labels: Ints) -> dict[str, Any]:
    """The entries of some walks that their lists can show, relative or not."""
    lists: dict[str, dict[int, list[Any]]] = {name: {} for name in _WALKS}
    leading = _leading(ties, labels)
    for name, walk in _WALKS.items():
        for block in np.array_split(leading, 1 + len(leading) * ties.size // 20_000_000):
            rows, places = state_rows(ties, walk, block), np.arange(len(block))
            rows[places, block] = 0
            both = (strongest_in_rows(r, places, _LISTED) for r in (rows, rows / ties.prominence))
            for place, node, _ in zip(*Pairs.joined(both).distinct(True)):
                lists[name].setdefault(int(block[place]), []).append((int(node), rows[place, node]))
    return {"lists": lists}
