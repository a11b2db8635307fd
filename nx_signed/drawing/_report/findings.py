"""Who matters: findings that name nodes. In a sentence, a number stands for a node's name."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np

from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import row_of_entry, row_sums
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed.community._naming import friendship_from_within
from nx_signed.community._study import Grouping

Sentence: TypeAlias = list[str | int]
Finding: TypeAlias = tuple[str, Sentence]  # a role, and who has it

_NAMED, _MOST_GROUPS = 3, 5


def figure(value: float) -> str:
    return (f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}").replace("-", "−")


def listed(items: Iterable[Sentence], mark: str = ", ") -> Sentence:
    parts: Sentence = []
    for place, item in enumerate(items := list(items)):
        last = " and " if mark == ", " else mark
        parts += [last if place == len(items) - 1 else mark] * bool(place) + item
    return parts


def _leading(scores: Floats, count: int = _NAMED) -> list[int]:
    return [row for row in np.argsort(-scores, kind="stable")[:count].tolist() if scores[row] > 0]


def _named(scores: Floats) -> Sentence:
    return listed(([row] for row in _leading(scores)), "; ")


def _with_figures(scores: Floats) -> Sentence:
    return listed(([row, f" ({figure(scores[row])})"] for row in _leading(scores)), "; ")


def findings(grouping: Grouping, known: Mask) -> list[Finding]:
    """`known` marks the nodes with enough ties or votes for their position to mean something."""
    ties = grouping.study.network.ties.loopless()
    found = [*(_of_groups(grouping, ties, known) if grouping.kind else ()), *_of_nodes(ties)]
    return [(role, who) for role, who in found if who]


def _of_nodes(ties: Ties) -> Iterator[Finding]:
    liked, disliked = row_sums(ties.positive.T), row_sums(ties.negative.T)
    if ties.directed:
        yield "Most liked", _with_figures(liked)
        yield "Most disliked", _with_figures(disliked)
        yield "Most hostile to others", _with_figures(row_sums(ties.negative))
    else:
        yield "Most hostility", _with_figures(disliked)
    friendless = (liked == 0) & (ties.undirected().degree > 0) & liked.any()
    more = friendless.sum() - _NAMED
    yield (
        "Liked by nobody",
        _named(friendless * (1 + disliked)) + [f"; {more:,} more"] * int(more > 0),
    )


def _of_groups(grouping: Grouping, ties: Ties, known: Mask) -> Iterator[Finding]:
    labels, inside = (
        grouping.labels,
        friendship_from_within(grouping.study.network.ties, grouping.labels),
    )
    for label in grouping.main_groups[:_MOST_GROUPS]:
        yield f"Core: {grouping.names[label].label}", _named(inside * (labels == label))
    places = np.nan_to_num(grouping.study.positions) * known
    yield "Furthest to one end", _named(-places)
    yield "Furthest to the other", _named(places)
    same = labels[row_of_entry(ties.negative)] == labels[ties.negative.indices]
    yield f"Quarrels inside a {grouping.noun}", _strongest(ties.negative, ties, same, known)
    across = _between(labels, grouping.feuds, ties.positive)
    yield "Friendships across a feud", _strongest(ties.positive, ties, across, known)


def _between(labels: Ints, feuds: list[tuple[int, int]], part: Sparse) -> Mask:
    ends = np.sort([labels[row_of_entry(part)], labels[part.indices]], axis=0)
    return np.isin(ends[0] * len(labels) + ends[1], [a * len(labels) + b for a, b in feuds])


def _strongest(part: Sparse, ties: Ties, marked: Mask, known: Mask) -> Sentence:
    tails, heads = row_of_entry(part), part.indices
    marked = marked & known[tails] & known[heads] & (ties.directed | (tails < heads))
    link = " → " if ties.directed else " – "
    return listed(
        (
            [int(tails[tie]), link, int(heads[tie]), f" ({figure(part.data[tie])})"]
            for tie in _leading(part.data * marked)
        ),
        "; ",
    )
