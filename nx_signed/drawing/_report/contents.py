"""What a report says, and the numbers that its script needs."""

import math
from collections.abc import Hashable
from itertools import combinations
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import generator
from nx_signed._core.messages import by_caller, percent
from nx_signed._core.network import Edges, Network, Ties
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import items_of_each
from nx_signed._core.types import Floats, Ints, Seed
from nx_signed.balance._frustration import FrustrationBounds, frustration_index
from nx_signed.community._dividing import Tally
from nx_signed.community._study import Grouping
from nx_signed.community._summary import summarise
from nx_signed.drawing._layout import positions
from nx_signed.drawing._report import markup
from nx_signed.drawing._report.facts import Facts
from nx_signed.drawing._report.findings import categories_of, comparisons, findings
from nx_signed.drawing._report.opening import (
    Opening,
    advice_to_reverse,
    describe_groups,
    level_title,
)
from nx_signed.drawing._report.packing import (
    MOST_ATTRIBUTES,
    MOST_TIES,
    WALKS,
    attributes_of,
    network_data,
    packed,
    short,
    strengths_of,
    walk_data,
)
from nx_signed.io._records.votes import Votes
from nx_signed.measures._reputation import fairness_goodness
from nx_signed.measures._significance import triangle_test
from nx_signed.measures._triangles import node_balance
from nx_signed.walks._kernels import state_rows
from nx_signed.walks._pairs import Pairs, strongest_in_rows

_SAMPLED_TIES, _LEADING, _LISTED = 200_000, 100, 10  # what a larger network's page holds instead
_MOST_FOR_LEVELS = 300_000  # ties; each level has its own searches for confidence and verdict
_NAMED_GROUPS, _MOST_COLUMNS = 1000, 8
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
    network = grouping.study.network
    ties, names = network.ties, list(map(str, network.nodes))
    levels = _levels(grouping, len(edges.values))
    shown, whole = levels.index(grouping), len(edges.values) <= MOST_TIES
    attributes = attributes_of(network)
    categories = categories_of(attributes)[:MOST_ATTRIBUTES]
    titles = list(dict.fromkeys([*(c.title for c in categories[:2]), *attributes]))
    told = [Opening(G, level, edges, votes) for level in levels]
    openings, facts = [own.sentences() for own in told], [own.facts for own in told]
    described = [describe_groups(level, summarise(edges, level), edges) for level in levels]
    matched = [
        "".join(markup.compared(c, names) for c in comparisons(level, categories))
        for level in levels
    ]
    sections = {
        "opening": markup.by_level(list(map(markup.paragraphs, openings)), shown),
        "cautions": markup.paragraphs(advice_to_reverse(G)),
        "dividing": markup.by_level(list(map(_dividing, facts)), shown),
        "read": markup.paragraphs(describe_ties(edges, ties.directed, G.graph.get("reading"))),
        "limits": markup.paragraphs([] if whole else [_limit()]),
        "factions": markup.by_level(
            [markup.paragraphs(own or first) for own, first in zip(described, openings)], shown
        ),
        "balance": markup.paragraphs(_balance(G, network, edges, generator(seed), roles)),
        "matter": markup.by_level([markup.roles(findings(own), names) for own in facts], shown),
        "matches": markup.by_level(matched, shown),
        "no_matches": "" if any(matched) else " hidden",
    }
    grouping.study.problem.advance(1)
    data = {
        "names": names,
        "levels": list(map(_level, facts)),
        "shown": shown,
        "measures": {
            title: short(values) for title, values in _measures(G, grouping, roles).items()
        },
        "attributes": [(title, attributes[title]) for title in titles[:MOST_ATTRIBUTES]],
        "moreAttributes": max(len(titles) - MOST_ATTRIBUTES, 0),
        "known": packed(facts[0].well_known, "u1"),
        "categories": [(c.title, c.values, packed(c.codes, "<i1")) for c in categories],
    } | network_data(ties, len(edges.values) if whole else _SAMPLED_TIES)
    data |= walk_data(ties) if whole else _lists(ties, grouping.labels)
    return Contents(sections, data)


def _levels(grouping: Grouping, ties: int) -> list[Grouping]:
    if ties > _MOST_FOR_LEVELS or not grouping.is_automatic:
        return [grouping]
    others = grouping.other_levels if grouping.is_among(grouping.study.levels) else []
    return sorted([grouping, *others], key=lambda level: level.count)


def _level(facts: Facts) -> dict[str, Any]:
    grouping = facts.grouping
    points = positions(grouping.study.network.ties, grouping.labels, "factions", WALKS["weak"])
    return {
        "noun": grouping.noun,
        "title": level_title(grouping),
        "groupNames": [name.label for name in grouping.names[:_NAMED_GROUPS]],
        "mainGroups": grouping.main_groups,
        "between": facts.between.tolist(),
        "hasSides": grouping.kind is not None,
        "marks": grouping.marked_pairs,
        "labels": packed(grouping.labels, "<u4"),
        "confidence": packed(grouping.confidence, "<f4"),
        "points": packed(points, "<f4"),
    }


def _dividing(facts: Facts) -> str:
    """For each two groups the vote that divides them most, with each group's share of yes."""
    grouping, votes = facts.grouping, facts.votes
    if votes is None or grouping.kind is None:
        return ""
    groups, titles = grouping.main_groups[:_MOST_COLUMNS], votes.titles
    tally, names = Tally.of(votes, grouping.labels), [name.label for name in grouping.names]
    pairs = [facts.division.groups] if facts.division else []
    pairs += [
        list(pair) for pair in combinations(groups, 2) if list(pair) not in map(sorted, pairs)
    ]
    rankings = [tally.among(pair).most_dividing(_LISTED) for pair in pairs]
    divided: dict[int, list[str]] = {}
    for rank in range(_LISTED):  # every pair's sharpest vote, and then the next while there is room
        for (one, other), items in zip(pairs, rankings):
            if items[rank:] and (
                not rank or (items[rank] not in divided and len(divided) < _LISTED)
            ):
                divided.setdefault(items[rank], []).append(f"{names[one]} from {names[other]}")
    means = tally.among(groups).means
    rows = [
        [
            ": ".join(filter(None, [str(votes.items[item][0]), titles[item]])),
            *("" if math.isnan(mean) else percent((1 + mean) / 2) for mean in means[:, item]),
            *(["; ".join(divided[item])] if len(pairs) > 1 else []),
        ]
        for item in divided
    ]
    header = ["Share that voted yes", *(names[group] for group in groups)]
    header += ["It divides"] if len(pairs) > 1 else []
    hints = []
    if len(groups) < len(grouping.main_groups):
        hints.append(
            f"These are the {len(groups)} largest of {len(grouping.main_groups):,} groups."
        )
    if not any(titles):
        hints.append(
            "To see what each vote was about, supply a table with a row for each vote and a column "
            f"of titles, with {by_caller('nodes= in read_graph', '--nodes')}."
        )
    table = markup.table("The most dividing votes", header, rows)
    return f'<h2>What divides them?</h2>{table}<div class="hint">{markup.paragraphs(hints)}</div>'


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


# A network and its balance, described in plain words.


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
