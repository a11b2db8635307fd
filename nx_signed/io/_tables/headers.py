"""Tells the titles and the header of an edge list from its ties."""

import re
from collections.abc import Collection
from typing import NamedTuple

from nx_signed._core.messages import argument
from nx_signed.io._journal import assume
from nx_signed.io._options import Options
from nx_signed.io._problems import BadFile, shown
from nx_signed.io._tables.cells import is_missing, is_value, is_year, rough_value
from nx_signed.io._tables.rows import TITLE_ROWS, Rows, split_line
from nx_signed.io._tables.titles import named_ends, names_a_value, twin_titles

_BY_PANDAS = re.compile(r"|level_\d|index|Unnamed: \d")


class Top(NamedTuple):
    """What stood above the ties."""

    titles: list[str] | None
    line: int  # of the header; 0 if there is none
    title_rows: int
    doubtful: list[tuple[int, list[str]]]  # rows that were set aside, but might be broken ties
    guessed: bool  # whether the header has no familiar title


def take_top(rows: Rows, options: Options) -> Top:
    """Remove the titles and the header from `rows`."""
    top = [[cell.strip() for cell in row] for row in rows.cells[:TITLE_ROWS]]
    header, first_tie, guessed = (0, 1, False) if rows.originals else _header(top, options)
    start = header + 1 if header is not None else first_tie or 0
    above = [i for i in range(start) if i != header or guessed]
    doubtful = [(rows.lines[i], list(filter(None, top[i]))) for i in above]
    titles, line = (None, 0) if header is None else (top[header], rows.lines[header])
    if titles is None and options.header is None and rows.comments and top:
        in_comment = [cell.strip() for cell in split_line(rows.comments[-1], rows.delimiter)]
        if len(in_comment) == len(top[start]) and _is_header(in_comment, False, options):
            titles, line = in_comment, rows.lines[start] - 1
    rows.start_at(start)
    return Top(titles, line, start - (header is not None), doubtful, guessed)


def _header(top: list[list[str]], options: Options) -> tuple[int | None, int | None, bool]:
    """The row of the header, the first row that looks like a tie, and whether it is a guess."""
    filled, ties = [list(filter(None, row)) for row in top], _like_ties(top, options)
    first_tie = next((i for i, is_tie in enumerate(ties) if is_tie), None)
    if options.header is False:
        return None, first_tie, False
    reach = len(top) if first_tie is None else first_tie + 1
    known = [i for i in range(reach) if _is_header(top[i], ties[i], options)]
    header = next((i for i in known if named_ends(filled[i])), known[-1] if known else None)
    if header is None and first_tie is not None:  # a title may hold a number, such as a year
        near = range(first_tie, min(first_tie + 5, len(top)))
        header = next((i for i in near if named_ends(filled[i]) and not ties[i]), None)
    if header is None and first_tie:
        above, below = top[first_tie - 1], top[first_tie]
        # Above a column of row numbers there may be no title.
        enough = min(3, len(filled[first_tie]) - (not above[0]))
        prose = any(map(is_year, above)) and not options.header
        if len(filled[first_tie - 1]) >= enough and len(above) >= len(below) - 1 and not prose:
            return first_tie - 1, first_tie, not options.header
    if header is None and options.header:
        header = next((i for i, row in enumerate(filled) if len(row) >= 2), 0)
    return header, first_tie, False


def _like_ties(top: list[list[str]], options: Options) -> list[bool]:
    """Which rows have a value where the rows at the bottom have theirs."""
    body = top[len(top) // 2 :]

    def cells_at(place: int) -> list[str]:
        return [row[place] for row in body if place < len(row) and not is_missing(row[place])]

    places = range(min(max(map(len, body)), 30))
    valued = [p for p in places if 2 * sum(map(is_value, cells_at(p))) > len(cells_at(p))]
    # Where names are numbers too, a row needs more than those to be a tie.
    valued = valued[2:] if valued[:2] == [0, 1] and valued[2:] else valued
    digits_only = {p for p in valued if all(map(_is_number, cells_at(p)))}

    def fits(cell: str, place: int) -> bool:
        """A title such as "trust" above numbers is no value, nor is a year above small ones."""
        small = all(abs(rough_value(other)) < 100 for other in cells_at(place))
        odd = (cell.isalpha() and place in digits_only) or (is_year(cell) and small)
        return is_value(cell) and not odd

    def is_tie(row: list[str]) -> bool:
        filled = list(filter(None, row))
        cells = {p: row[p] for p in valued if p < len(row)}
        if options.missing == "skip" and cells and all(map(is_missing, cells.values())):
            return len(row) == len(body[0]) and any(set(filled) & set(r) for r in body)
        if len(filled) < 3:
            return False
        if not valued:
            return any(map(is_value, filled[2:12]))
        return any(
            fits(cell, p) or (row is top[-1] and is_value(cell)) for p, cell in cells.items()
        )

    return list(map(is_tie, top))


def check_top(top: Top, nodes: Collection[str]) -> None:
    """Make sure that nothing set aside was a tie."""
    for line, row in top.doubtful:
        small = any(abs(rough_value(cell)) < 1000 for cell in row[2:4])
        shaped = line != top.line and small and len(row) == len(top.titles or ())
        if shaped or (len(row) > 1 and any(cell in nodes for cell in row[:2])):
            raise BadFile(
                f"{shown(row)} is no title or header, since it looks like a tie, but it cannot be "
                "read as one: mend its sign, or start the line with '# '",
                line,
            )
    if top.guessed and not twin_titles([t for t in top.titles or () if len(t) > 2][:30]):
        assume(
            f"line {top.line} was taken as the header: {top.titles}; {argument('header')} overrides"
        )


def _is_number(cell: str) -> bool:
    return is_value(cell) and any(map(str.isdigit, cell))


def _is_header(row: list[str], like_a_tie: bool, options: Options) -> bool:
    filled = list(filter(None, row))
    if len(row) >= 3 and row[-1] == "0" and all(map(_BY_PANDAS.fullmatch, row[:-1])):
        return True  # pandas calls a column without a name 0
    if like_a_tie:  # such as 'from, to, trust' or 'from, to, sign, 2024'
        wordy = names_a_value(filled) or not any(map(_is_number, filled)) or filled[-1] == "0"
        return bool(named_ends(filled)) and wordy and len(filled[0]) > 1
    asked = (options.source, options.target, options.sign, options.weight, *(options.where or ()))
    spelt = {cell.lower() for cell in filled}
    named = any(isinstance(n, str) and not n.isdigit() and n.lower() in spelt for n in asked)
    return bool(named_ends(filled)) or (len(filled) >= 3 and (named or names_a_value(filled)))
