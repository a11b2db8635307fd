"""The findings of a report: which nodes matter, and how the groups compare with what is known.

In a sentence, a number stands for a node's name.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nx_signed._core.network import Network
from nx_signed._core.sparse_ops import membership, row_of_entry, row_sums
from nx_signed._core.types import Floats, Ints, Mask, Sparse
from nx_signed.community._naming import is_worded, ranked
from nx_signed.community._partitions import rand_index
from nx_signed.community._study import Grouping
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
        if place:
            parts.append(last if place == len(items) - 1 else mark)
        parts += item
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


# Sets the groups against something that the reader knows of the nodes, such as their party.


_MOST_VALUES, _MOST_GROUPS, _MOST_TABLES = 12, 12, 2
_NAMED_EXCEPTIONS, _NEAREST = 6, 3
_RELATED = 0.1  # the adjusted Rand index below which the groups have little to do with a label


class Category(NamedTuple):
    """An attribute with a few values, the commonest first. A node without one has the code -1."""

    title: str
    values: list[str]
    codes: Ints


class Comparison(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    sentences: list[Sentence]


def categories_of(attributes: dict[str, list[Any]]) -> list[Category]:
    found = []
    for title, cells in attributes.items():
        counts = Counter(str(cell) for cell in cells if cell is not None)
        measured = any(isinstance(cell, float) and cell % 1 for cell in cells)
        if 2 <= len(counts) <= min(_MOST_VALUES, counts.total() / 2) and not measured:
            code = {value: place for place, (value, _) in enumerate(counts.most_common())}
            codes = np.array([-1 if cell is None else code[str(cell)] for cell in cells])
            found.append(Category(title, list(code), codes))
    return sorted(found, key=lambda category: not is_worded(category.values))


def comparisons(grouping: Grouping, categories: list[Category]) -> list[Comparison]:
    """For the attributes that match the groups best."""
    scored = [
        (rand_index(c.codes[c.codes >= 0], grouping.labels[c.codes >= 0]), c) for c in categories
    ]
    # Of two attributes that say the same, as a party and its code do, the one in words is shown.
    scored.sort(key=lambda entry: (-round(entry[0], 9), not is_worded(entry[1].values)))
    shown: list[tuple[float, Category]] = []
    for score, category in scored if grouping.count > 1 else ():
        is_new = all(rand_index(category.codes + 1, other.codes + 1) < 1 for _, other in shown)
        if is_new and (score > _RELATED or not shown):
            shown.append((score, category))
    return [_compared(grouping, category, score) for score, category in shown[:_MOST_TABLES]]


def _compared(grouping: Grouping, category: Category, score: float) -> Comparison:
    title, values, codes = category
    counts = (
        membership(grouping.labels, grouping.count) @ membership(codes, len(values)).T
    ).toarray()
    rows = [(grouping.names[label].label, row) for label, row in enumerate(counts[:_MOST_GROUPS])]
    if len(counts) > _MOST_GROUPS:
        rows += [("all others", counts[_MOST_GROUPS:].sum(axis=0))]
    rounded = 1 if score == 1 else min(round(score, 2), 0.99)
    said: list[Sentence] = [
        [
            f"The groups agree with “{title}” to {figure(rounded)}, "
            "where 1 is a perfect match and 0 is chance (the adjusted Rand index)."
        ]
    ]
    said += _crossing(grouping, category, counts) if score > _RELATED else []
    cells = [[name, *(f"{count:,.0f}" for count in row)] for name, row in rows]
    return Comparison(title, [title, *values], cells, said)


def _crossing(grouping: Grouping, category: Category, counts: Any) -> list[Sentence]:
    """Name the nodes whose ties to another value are warmer than those to their own."""
    title, values, codes = category
    ties, nodes = grouping.study.network.ties.undirected().loopless(), np.arange(len(codes))
    members = membership(codes, len(values))
    warmth = (ties.mixed(1, -1) @ members.T).toarray()
    is_table = 2 * ties.neighbours.sum() > ties.size**2  # so that a large party would win any total
    if is_table:
        warmth /= np.maximum(members.sum(axis=1) - members.T.toarray(), 1)
    own, others = warmth[nodes, codes], np.where(members.T.toarray() > 0, -np.inf, warmth)
    # Two values that the groups do not tell apart have no sides to change.
    home = counts.argmax(axis=0)
    others[home[codes][:, None] == home] = -np.inf
    rival = others.argmax(axis=1)
    lead = np.where((codes >= 0) & (ties.degree > 0), others[nodes, rival] - own, -np.inf)
    ranked = [row for row in np.argsort(-lead, kind="stable").tolist() if lead[row] > -np.inf]
    crossed = [row for row in ranked if lead[row] > 0]
    measure = "mean tie" if is_table else "net friendship"

    def told(rows: list[int]) -> Sentence:
        return listed(
            (
                [
                    row,
                    f", of “{values[codes[row]]}”, has a {measure} of "
                    f"{figure(warmth[row, rival[row]])} with "
                    f"“{values[rival[row]]}” and {figure(own[row])} with its own",
                ]
                for row in rows
            ),
            "; ",
        )

    said: list[Sentence] = [[f"By its ties, no node sides with another “{title}” than its own."]]
    if crossed:
        count = "One node sides" if len(crossed) == 1 else f"{len(crossed):,} nodes side"
        plainest = ", most plainly these" if len(crossed) > _NAMED_EXCEPTIONS else ""
        said = [
            [f"{count} with another “{title}”{plainest}: ", *told(crossed[:_NAMED_EXCEPTIONS]), "."]
        ]
    if is_table and len(crossed) < _NEAREST and (near := ranked[len(crossed) :][:_NEAREST]):
        said.append(["These come nearest to it: ", *told(near), "."])
    return said
