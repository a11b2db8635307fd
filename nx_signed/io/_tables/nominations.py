"""Nominations: a row for each respondent, with the names of those whom they like and dislike."""

import re
from collections.abc import Collection, Hashable
from difflib import get_close_matches

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed.io._journal import assume, counted, skip
from nx_signed.io._listing import Listing
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.cells import folded, is_missing, point_out_look_alikes
from nx_signed.io._tables.columns import Columns
from nx_signed.io._tables.sheet import Sheet
from nx_signed.io._tables.titles import listed

_NOBODY = {"-", "--", "0", "nobody", "no one", "no-one", "noone"}
# In order of trust: a name may hold a comma, as "Lee, Ann" does.
_SEPARATORS = re.compile(r"[;|\n]"), re.compile(r",|\s+(?:and|&)\s+")
_NEARLY = (
    0.75  # of the letters of two names match, as they do in "Ann" and "Anne" or "Fay" and "Faye"
)
_MOST_COMPARED, _MOST_NAMED = 200, 5


def nomination_listing(sheet: Sheet, sides: dict[str, int]) -> Listing:
    """An arc from each respondent to each name in the columns of `sides`, with that sign."""
    columns, lines = sheet.whole()
    chosen = {title: columns.pop(title) for title in sides}
    source = _respondent_column(sheet, columns, chosen)
    respondents, index = columns.pop(source), dict[str, int]()
    for row, name in enumerate(respondents):
        if not name:
            raise BadFile(f"this row has no name in column {source!r}", lines[row])
        if index.setdefault(name, row) != row:
            raise BadFile(
                f"{name!r} also answers on line {lines[index[name]]}: delete one of the rows, or "
                f"pick one wave with {argument('where')}",
                lines[row],
            )
    known = set(respondents)
    arcs = [
        (row, index.setdefault(name, len(index)), side)
        for row in range(len(respondents))
        for title, side in sides.items()
        for name in _names_in(chosen[title][row], known)
    ]
    distinct = list(dict.fromkeys(arcs))
    skip(len(arcs) - len(distinct), "repeated nomination")
    strangers = list(index)[len(respondents) :]
    point_out_look_alikes(respondents, "respondents")
    _point_out_near_misses(strangers, respondents)
    described = [*sheet.attributes(columns, len(respondents)), *({} for _ in strangers)]
    nodes: list[tuple[Hashable, Attributes]] = list(zip(index, described))
    tails, heads, signs = np.array(distinct, np.intp).reshape(-1, 3).T
    form = f"nominations by {source!r}"
    for side, word in ((1, "friendly"), (-1, "hostile")):
        titles = [title for title in sides if sides[title] == side]
        form += f", {word} {listed(titles)}" * bool(titles)
    form += f", with {counted(len(strangers), 'nominee')} who did not answer" * bool(strangers)
    ties, mutual = [{"sign": sign} for sign in signs.tolist()], np.zeros(len(signs), bool)
    return Listing(nodes, tails, heads, ties, mutual, True, form=form, why="as nominations are")


def _respondent_column(sheet: Sheet, columns: Columns, chosen: Columns) -> str:
    """The column that the user names, or else the one whose cells are nominated most."""
    if sheet.options.source is not None:
        if (title := sheet.title(sheet.options.source, "source")) in columns:
            return title
        raise BadFile(f"column {title!r} cannot hold both the respondents and their nominations")
    cells = {cell for own in chosen.values() for cell in own}
    names = cells | {name for cell in cells for name in _names_in(cell, ())}
    shared = {title: len(names.intersection(filter(None, own))) for title, own in columns.items()}
    if len(columns) != 1 and not any(shared.values()):
        raise BadFile(
            f"name the column of respondents with {argument('source')}: {listed(columns)}"
        )
    return max(shared, key=shared.__getitem__)


def _names_in(cell: str, known: Collection[str], depth: int = 0) -> list[str]:
    cell = cell.strip()
    if cell in known:
        return [cell]
    if is_missing(cell) or cell.lower() in _NOBODY:
        return []
    if depth == len(_SEPARATORS):
        numbers = cell.split()
        return numbers if all(map(str.isdigit, numbers)) else [cell]
    return [n for part in _SEPARATORS[depth].split(cell) for n in _names_in(part, known, depth + 1)]


def _point_out_near_misses(strangers: list[str], respondents: list[str]) -> None:
    spelt = {folded(name): name for name in respondents}
    firsts = {name.split()[0]: full for name, full in spelt.items() if name.split()}
    near = []
    for name in [name for name in strangers if not name.isdigit()][:_MOST_COMPARED]:
        plain = folded(name)
        shuffled = (other for other in spelt if sorted(other) == sorted(plain))
        alike = next(shuffled, None) or next(iter(get_close_matches(plain, spelt, 1, _NEARLY)), "")
        if meant := spelt.get(alike) or firsts.get(plain):
            near.append(f"{name!r} (is it {meant!r}?)")
    if near:
        more = f" and {len(near) - _MOST_NAMED} more" * (len(near) > _MOST_NAMED)
        assume(
            "a nominated name that nearly matches a respondent's is still a node of its own, so "
            f"mend any slip: {', '.join(near[:_MOST_NAMED])}{more}"
        )
