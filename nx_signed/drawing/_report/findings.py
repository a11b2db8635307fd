"""Who matters: findings that name nodes. In a sentence, a number stands for a node's name."""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

import numpy as np

from nx_signed._core.sparse_ops import row_of_entry, row_sums
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed.community._study import Grouping

Sentence: TypeAlias = list[str | int]

_NAMED, _MOST_GROUPS, _MOST_FEUDS = 3, 8, 4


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


def _with_figures(scores: Floats) -> Sentence:
    return listed([row, f" ({figure(scores[row])})"] for row in _leading(scores))


def node_findings(ties: Ties) -> Iterator[Sentence]:
    """What holds whatever the groups are."""
    ties = ties.loopless()
    liked, disliked = row_sums(ties.positive.T), row_sums(ties.negative.T)
    if disliked.any():
        opening = (
            "Most hostility, by total strength, is aimed at "
            if ties.directed
            else "The most hostile ties, by total strength, are those of "
        )
        yield [opening, *_with_figures(disliked), "."]
        if ties.directed:
            yield ["Most hostility comes from ", *_with_figures(row_sums(ties.negative)), "."]
    if ties.directed and liked.any():
        yield ["Most friendship is aimed at ", *_with_figures(liked), "."]
        yield ["Most friendship comes from ", *_with_figures(row_sums(ties.positive)), "."]
    untied = ties.undirected().degree == 0
    friendless = "Nobody gives a friendly tie to " if ties.directed else "No friendly tie reaches "
    for opening, marked in (
        (friendless, (liked == 0) & ~untied),
        ("No tie at all reaches ", untied),
    ):
        if marked.any() and liked.any():
            rows = _leading(marked * (1 + disliked), 2 * _NAMED)
            named: list[Sentence] = [[row] for row in rows]
            more: list[Sentence] = [[f"{marked.sum() - len(rows):,} more"]] * bool(
                marked.sum() > len(rows)
            )
            yield [opening, *listed(named + more), "."]


def group_findings(grouping: Grouping) -> Iterator[Sentence]:
    if grouping.kind is None:
        return
    ties, labels, noun = grouping.study.network.ties.loopless(), grouping.labels, grouping.noun
    friendly = ties.positive.T.tocsr()  # a row has what its node gets
    tails = row_of_entry(friendly)
    inside = np.bincount(
        tails, friendly.data * (labels[tails] == labels[friendly.indices]), len(labels)
    )
    for label in range(min(grouping.count, _MOST_GROUPS)):
        if rows := _leading(inside * (labels == label)):
            yield [
                f"In {noun} {label}, most friendship from within goes to ",
                *listed([r] for r in rows),
                ".",
            ]
    feuds = grouping.feuds[:_MOST_FEUDS]
    for one, other in feuds:
        tail, head, _ = _strongest(
            ties.negative, ties, _between(labels, [(one, other)], ties.negative), 1
        )[0]
        yield [
            f"In the feud between {noun}s {one} and {other}, no hostile tie is stronger than ",
            *_tie(ties, tail, head),
            ".",
        ]
    yield from _bridges(ties.undirected(), labels, feuds, noun)
    same = labels[row_of_entry(ties.negative)] == labels[ties.negative.indices]
    for opening, part, marked in (
        (f"The strongest hostile ties inside a {noun} are ", ties.negative, same),
        (
            "The strongest friendly ties across a feud are ",
            ties.positive,
            _between(labels, grouping.feuds, ties.positive),
        ),
    ):
        if found := _strongest(part, ties, marked, _NAMED):
            items = ([*_tie(ties, a, b), f" ({figure(value)})"] for a, b, value in found)
            yield [
                "Against the pattern: " + opening[0].lower() + opening[1:],
                *listed(items, "; "),
                ".",
            ]


def _tie(ties: Ties, tail: int, head: int) -> Sentence:
    return [tail, " → " if ties.directed else " – ", head]


def _between(labels: Ints, feuds: list[tuple[int, int]], part: Sparse) -> Mask:
    ends = np.sort([labels[row_of_entry(part)], labels[part.indices]], axis=0)
    return np.isin(ends[0] * len(labels) + ends[1], [a * len(labels) + b for a, b in feuds])


def _strongest(part: Sparse, ties: Ties, marked: Mask, count: int) -> list[tuple[int, int, float]]:
    tails = row_of_entry(part)
    found = _leading(part.data * (marked & (ties.directed | (tails < part.indices))), count)
    return [(int(tails[tie]), int(part.indices[tie]), float(part.data[tie])) for tie in found]


def _bridges(
    ties: Ties, labels: Ints, feuds: list[tuple[int, int]], noun: str
) -> Iterator[Sentence]:
    """The nodes whose ties to both sides of a feud are on balance friendly, by the weaker side."""
    net = ties.mixed(1, -1)
    for one, other in feuds:
        weaker = np.minimum(net @ (labels == one), net @ (labels == other))
        if rows := _leading(weaker):
            verb = " bridges" if len(rows) == 1 else " bridge"
            yield [
                *listed([row] for row in rows),
                f"{verb} {noun}s {one} and {other}, "
                f"with ties to both that are on balance friendly.",
            ]
