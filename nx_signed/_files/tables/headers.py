"""Tells the titles and the header of an edge table from its ties."""

from typing import NamedTuple

from nx_signed._files.options import Options
from nx_signed._files.problems import BadFile, assume, shown
from nx_signed._files.tables.cells import is_value, rough_value
from nx_signed._files.tables.roles import named_ends, names_a_value
from nx_signed._files.tables.rows import TITLE_ROWS, Rows, split_line
from nx_signed._runtime.messages import argument


class Top(NamedTuple):
    """What stood above the ties."""

    names: list[str] | None
    doubtful: list[tuple[int, list[str]]]  # rows that were set aside, but might be broken ties
    guessed: int | None  # the line of a header that has no familiar name


def take_top(rows: Rows, options: Options) -> Top:
    """Remove the titles and the header from `rows`."""
    top = [[cell.strip() for cell in row] for row in rows.cells[:TITLE_ROWS]]
    filled = [[cell for cell in row if cell] for row in top]
    first_tie = next((i for i, row in enumerate(filled) if _is_tie(row)), None)
    if first_tie is not None and _heads_numbers(filled[first_tie:]):
        first_tie += 1
    header, guessed = None, None
    if options.header is not False:
        before = filled if first_tie is None else filled[: first_tie + 1]
        known = [i for i, row in enumerate(before) if _is_header(row, options)]
        header = next((i for i in known if named_ends(filled[i])), known[-1] if known else None)
        if header is None and first_tie is not None:  # a title may hold a number, such as a year
            near = range(first_tie, min(first_tie + 5, len(filled)))
            header = next(
                (i for i in near if named_ends(filled[i]) and not _is_tie(filled[i])), None
            )
        if header is None and first_tie and len(filled[first_tie - 1]) >= 3:
            header = first_tie - 1
            guessed = None if options.header else rows.lines[header]
        if header is None and options.header:
            header = next((i for i, row in enumerate(filled) if len(row) >= 2), 0)

    start = header + 1 if header is not None else first_tie or 0
    doubtful = [(rows.lines[i], filled[i]) for i in range(start) if i != header or guessed]
    names = top[header] if header is not None else None
    if names is None and options.header is None and rows.comments and top:
        in_comment = [cell.strip() for cell in split_line(rows.comments[-1], rows.delimiter)]
        if len(in_comment) == len(top[start]) and _is_header(in_comment, options):
            names = in_comment
    rows.start_at(start)
    return Top(names, doubtful, guessed)


def check_top(top: Top, nodes: dict[str, int]) -> None:
    """Make sure that nothing set aside was a tie."""
    for line, row in top.doubtful:
        small = any(abs(rough_value(cell)) < 1000 for cell in row[2:4])
        shaped = line != top.guessed and small and len(row) == len(top.names or ())
        if shaped or nodes.keys() & set(row[:2]):
            raise BadFile(
                f"{shown(row)} is no title or header, since it looks like a tie, but it cannot be "
                "read as one: mend its sign, or start the line with '# '",
                line,
            )
    if top.guessed:
        assume(
            f"line {top.guessed} was taken as the header: {top.names}; {argument('header')} "
            "overrides"
        )


def _is_tie(filled: list[str]) -> bool:
    return len(filled) >= 3 and any(map(is_value, filled[2:12]))


def _is_number(cell: str) -> bool:
    return is_value(cell) and any(map(str.isdigit, cell))


def _heads_numbers(filled: list[list[str]]) -> bool:
    """Whether a row seems a tie only for a title such as 'trust', above a column of numbers."""
    first, *rest = filled
    titles = [i for i, cell in enumerate(first) if i >= 2 and is_value(cell)]
    below = [row[i] for row in rest for i in titles if i < len(row)]
    return bool(below) and all(first[i].isalpha() for i in titles) and all(map(_is_number, below))


def _is_header(filled: list[str], options: Options) -> bool:
    asked = (options.source, options.target, options.sign, options.weight)
    spelt = {cell.lower() for cell in filled}
    named = any(isinstance(n, str) and not n.isdigit() and n.lower() in spelt for n in asked)
    if _is_tie(filled):  # such as 'from, to, trust' or 'from, to, sign, 2024'
        wordy = names_a_value(filled) or not any(map(_is_number, filled))
        return bool(named_ends(filled)) and wordy and len(filled[0]) > 1
    return bool(named_ends(filled)) or (len(filled) >= 3 and (named or names_a_value(filled)))
