"""Who matters: findings that name nodes. In a sentence, a number stands for a node's name."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np

from nx_signed._core.network import Network
from nx_signed._core.sparse_ops import row_of_entry, row_sums
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed.community._naming import ranked
from nx_signed.drawing._report.facts import Facts

Sentence: TypeAlias = list[str | int]
Finding: TypeAlias = tuple[str, Sentence]  # a role, and who has it

_NAMED, _LISTED_BETWEEN = 3, 20


def figure(value: float) -> str:
    return (f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}").replace("-", "−")


def listed(items: Iterable[Sentence], mark: str = ", ") -> Sentence:
    parts: Sentence = []
    for place, item in enumerate(items := list(items)):
        last = " and " if mark == ", " else mark
        parts += [last if place == len(items) - 1 else mark] * bool(place) + item
    return parts


def _named(rows: Ints) -> Sentence:
    return listed(([row] for row in rows.tolist()), "; ")


def _with_more(rows: Ints, most: int, where: str = "") -> Sentence:
    rest = len(rows) - most
    return [*_named(rows[:most]), f"; {rest:,} more{where}"] if rest > 0 else _named(rows)


def findings(facts: Facts) -> list[Finding]:
    network = facts.grouping.study.network
    found = [*(_of_groups(facts) if facts.grouping.kind else ()), *_of_nodes(network)]
    return [(role, who) for role, who in found if who]


def _of_nodes(network: Network) -> Iterator[Finding]:
    def with_figures(scores: Floats) -> Sentence:
        rows = ranked(network, scores, scores > 0)[:_NAMED].tolist()
        return listed(([row, f" ({figure(scores[row])})"] for row in rows), "; ")

    ties = network.ties.loopless()
    liked, disliked = row_sums(ties.positive.T), row_sums(ties.negative.T)
    if ties.directed:
        yield "Most liked", with_figures(liked)
        yield "Most disliked", with_figures(disliked)
        yield "Most hostile to others", with_figures(row_sums(ties.negative))
    else:
        yield "Most hostility", with_figures(disliked)
    friendless = (liked == 0) & (ties.undirected().degree > 0) & liked.any()
    yield "Liked by nobody", _with_more(ranked(network, disliked, friendless), _NAMED)


def _of_groups(facts: Facts) -> Iterator[Finding]:
    grouping = facts.grouping
    labels, ties = grouping.labels, grouping.study.network.ties.loopless()
    for label, rows in facts.cores.items():
        yield f"Core: {grouping.names[label].label}", _named(rows)
    yield "Between the sides", _with_more(facts.between, _LISTED_BETWEEN, ", in the table of nodes")
    places = np.nan_to_num(grouping.study.positions)
    yield "Furthest to one end", _named(facts.ranked(-places, places < 0)[:_NAMED])
    yield "Furthest to the other", _named(facts.ranked(places, places > 0)[:_NAMED])
    same = labels[row_of_entry(ties.negative)] == labels[ties.negative.indices]
    yield f"Quarrels inside a {grouping.noun}", _strongest(ties.negative, same, facts)
    across = _between(labels, grouping.feuds, ties.positive)
    yield "Friendships across a feud", _strongest(ties.positive, across, facts)


def _between(labels: Ints, feuds: list[tuple[int, int]], part: Sparse) -> Mask:
    ends = np.sort([labels[row_of_entry(part)], labels[part.indices]], axis=0)
    return np.isin(ends[0] * len(labels) + ends[1], [a * len(labels) + b for a, b in feuds])


def _strongest(part: Sparse, marked: Mask, facts: Facts) -> Sentence:
    network, known = facts.grouping.study.network, facts.well_known
    tails, heads, rank = row_of_entry(part), part.indices, network.name_rank
    once = network.ties.directed | (rank[tails] < rank[heads])
    ties = np.flatnonzero(marked & known[tails] & known[heads] & once)
    ties = ties[np.lexsort((rank[heads[ties]], rank[tails[ties]], -part.data[ties]))][:_NAMED]
    link = " → " if network.ties.directed else " – "
    return listed(
        ([int(tails[tie]), link, int(heads[tie]), f" ({figure(part.data[tie])})"] for tie in ties),
        "; ",
    )
