"""Nominations: a row for each respondent, with the names of those whom they like and dislike."""

import re
from collections.abc import Collection, Hashable
from difflib import get_close_matches
from typing import Any

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument, by_caller
from nx_signed.io._base.journal import assume, counted, skip
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, listed
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.values import folded, is_missing, point_out_look_alikes, without_point
from nx_signed.io._readers.names import full_names, row_attributes, set_times

_NOBODY = {"-", "--", "0", "nobody", "no one", "no-one", "noone"}
# In order of trust: a name may hold a comma, as "Lee, Ann" does.
_SEPARATORS = re.compile(r"[;|\n]"), re.compile(r",|\s+(?:and|&)\s+")
_NEARLY = 0.75  # of the letters of two names match, as they do in "Ann" and "Anne"
_MOST_COMPARED, _MOST_NAMED = 200, 5


def read_nominations(table: Table, plan: Options) -> Listing:
    """An arc from each respondent to each name in the friendly and the hostile columns."""
    sides = dict.fromkeys(table.several(plan.friendly, "friendly"), 1)
    for column in table.several(plan.hostile, "hostile"):
        if sides.setdefault(column, -1) == 1:
            raise BadFile(f"column {column.title!r} cannot be both friendly and hostile")
    source, lines = full_names(table, plan.source, "source"), table.lines
    if any(column.title in source.parts for column in sides):
        raise BadFile(f"column {source.title!r} cannot hold both respondents and nominations")
    respondents, index = source.cells(), dict[str, int]()
    chosen = {column: column.cells() for column in sides}
    times, answered = table.time.cells() if table.time else [""] * len(table), dict[Any, int]()
    for row, name in enumerate(respondents):
        index.setdefault(name, len(index))
        # With one column of names the table is a list of ties, in which a name may stand again.
        if (first := answered.setdefault((name, times[row]), row)) != row and len(sides) > 1:
            raise BadFile(
                f"{name!r} also answers on line {lines[first]}: delete one of the rows, pick one "
                f"wave with {argument('where')}, or name the column of waves with "
                f"{by_caller('time=', 'nx-signed timeline --by')}",
                lines[row],
            )
    known = set(respondents)
    arcs = [
        (row, index.setdefault(name, len(index)), side)
        for row in range(len(respondents))
        for column, side in sides.items()
        for name in _names_in(chosen[column][row], known)
    ]
    distinct = list(dict.fromkeys(arcs))
    skip(len(arcs) - len(distinct), "repeated nomination")
    strangers = list(index)[len(known) :]
    point_out_look_alikes(respondents, "respondents")
    _point_out_near_misses(strangers, respondents)
    latest = dict(zip(respondents, row_attributes(table, table.others(source, *sides))))
    described = [*latest.values(), *({} for _ in strangers)]
    nodes: list[tuple[Hashable, Attributes]] = list(zip(index, described))
    rows, heads, signs = np.array(distinct, np.intp).reshape(-1, 3).T
    tails = np.array([index[name] for name in respondents], np.intp)[rows]
    form = f"nominations by {source.title!r}"
    for side, word in ((1, "friendly"), (-1, "hostile")):
        titles = [column.title for column in sides if sides[column] == side]
        form += f", {word} {listed(titles)}" * bool(titles)
    form += f", with {counted(len(strangers), 'nominee')} who did not answer" * bool(strangers)
    ties, mutual = [{"sign": sign} for sign in signs.tolist()], np.zeros(len(signs), bool)
    set_times(ties, table, rows)
    return Listing(nodes, tails, heads, ties, mutual, True, form=form, why="as nominations are")


def _names_in(cell: str, known: Collection[str], depth: int = 0) -> list[str]:
    cell = cell.strip()
    if cell in known or without_point(cell) in known:
        return [cell if cell in known else without_point(cell)]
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
