"""What a report says, and the numbers that its script needs."""

import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import generator
from nx_signed._core.messages import percent
from nx_signed._core.network import Edges, Network, Ties
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import items_of_each
from nx_signed._core.types import Ints, Seed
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
from nx_signed.drawing._report.packing import (
    MOST_ATTRIBUTES,
    MOST_TIES,
    WALKS,
    attributes_of,
    network_data,
    packed,
    short,
    strengths_of,
    trap_data,
)
from nx_signed.drawing._report.wording import describe_frustration, describe_ties
from nx_signed.io._records.votes import Votes
from nx_signed.measures._reputation import fairness_goodness
from nx_signed.measures._triangle_test import triangle_test
from nx_signed.measures._triangles import node_balance
from nx_signed.walks._kernels import state_rows
from nx_signed.walks._pairs import Pairs, strongest_in_rows

_SAMPLED_TIES, _LEADING, _LISTED = 200_000, 100, 10  # what a larger network's page holds instead
_MOST_FOR_LEVELS = 300_000  # ties; each level has its own searches for confidence and verdict
_NAMED_GROUPS, _MOST_COLUMNS = 30, 8
_TESTED_PATHS = 3_000_000  # of two steps, up to which the signs are shuffled for a p-value
_SAMPLES = 99
_FRUSTRATION_SECONDS, _FRUSTRATION_TIES = 3.0, 150_000


class Contents(NamedTuple):
    sections: dict[str, str]  # as HTML
    data: dict[str, Any]


@doing("making the page")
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
    shown, whole = levels.index(grouping), len(edges.values) <= MOST_TIES
    attributes = attributes_of(network)
    categories = categories_of(attributes)[:MOST_ATTRIBUTES]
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
            title: short(values) for title, values in _measures(G, grouping, roles).items()
        },
        "attributes": [(title, attributes[title]) for title in titles[:MOST_ATTRIBUTES]],
        "known": packed(known, "u1"),
        "categories": [(c.title, c.values, packed(c.codes, "<i1")) for c in categories],
    } | network_data(ties, len(edges.values) if whole else _SAMPLED_TIES)
    return Contents(sections, data | (trap_data(ties) if whole else _lists(ties, grouping.labels)))


def _levels(grouping: Grouping, ties: int) -> list[Grouping]:
    if ties > _MOST_FOR_LEVELS or not grouping.study.has_sought_levels:
        return [grouping]
    others = grouping.other_levels if grouping.is_among(grouping.study.levels) else []
    return sorted([grouping, *others], key=lambda level: level.count)


def _level(grouping: Grouping) -> dict[str, Any]:
    points = positions(grouping.study.network.ties, grouping.labels, "factions", WALKS["weak"])
    return {
        "noun": grouping.noun,
        "title": level_title(grouping),
        "groupNames": [name.label for name in grouping.names[:_NAMED_GROUPS]],
        "mainGroups": grouping.main_groups[:_NAMED_GROUPS],
        "hasSides": grouping.kind is not None,
        "marks": grouping.marked_pairs,
        "labels": packed(grouping.labels, "<u4"),
        "confidence": packed(grouping.confidence, "<f4"),
        "points": packed(points, "<f4"),
    }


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
    found |= strengths_of(ties)
    fairness, goodness = fairness_goodness(G, **roles)
    balance = node_balance(G, **roles)
    return found | {
        "Balance": balance.values(),
        "Fairness": fairness.values(),
        "Goodness": goodness.values(),
    }


@doing("measuring balance")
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
        f"This network is past the limit of {MOST_TIES:,} ties, so the pictures show a random "
        f"sample of its ties, and only {_LEADING} well connected nodes have lists of allies and "
        "enemies. Those lists, the table and every figure are of the whole network."
    )


def _leading(ties: Ties, labels: Ints) -> Ints:
    """The best connected nodes of each group, in proportion to its size."""
    degree, turn = ties.undirected().rescaled().degree, np.empty(ties.size)
    for members in items_of_each(labels):
        turn[members] = (1 + np.argsort(np.argsort(-degree[members], kind="stable"))) / len(members)
    return np.sort(np.lexsort((labels, turn))[:_LEADING])


@doing("listing allies and enemies")
def _lists(ties: Ties, labels: Ints) -> dict[str, Any]:
    """The entries of some walks that their lists can show, relative or not."""
    lists: dict[str, dict[int, list[Any]]] = {name: {} for name in WALKS}
    leading = _leading(ties, labels)
    for name, walk in WALKS.items():
        for block in np.array_split(leading, 1 + len(leading) * ties.size // 20_000_000):
            rows, places = state_rows(ties, walk, block), np.arange(len(block))
            rows[places, block] = 0
            both = (strongest_in_rows(r, places, _LISTED) for r in (rows, rows / ties.prominence))
            for place, node, _ in zip(*Pairs.joined(both).distinct(True)):
                lists[name].setdefault(int(block[place]), []).append((int(node), rows[place, node]))
    return {"lists": lists}
