"""Sets the groups against something that the reader knows of the nodes, such as their party."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.sparse_ops import membership
from nx_signed._core.types import Ints
from nx_signed.community._naming import is_worded
from nx_signed.community._partitions import rand_index
from nx_signed.community._study import Grouping
from nx_signed.drawing._report.findings import Sentence, figure, listed

_MOST_VALUES, _MOST_GROUPS, _MOST_TABLES = 12, 12, 2
_NAMED, _NEAREST = 6, 3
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
    rows += [("all others", counts[_MOST_GROUPS:].sum(axis=0))] * (len(counts) > _MOST_GROUPS)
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
        plainest = ", most plainly these" * (len(crossed) > _NAMED)
        said = [[f"{count} with another “{title}”{plainest}: ", *told(crossed[:_NAMED]), "."]]
    if is_table and len(crossed) < _NEAREST and (near := ranked[len(crossed) :][:_NEAREST]):
        said.append(["These come nearest to it: ", *told(near), "."])
    return said
