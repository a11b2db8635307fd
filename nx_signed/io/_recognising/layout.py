"""Which rows of a table are not records: its titles, its header, and its totals and footnotes.

The lower half of the first rows shows what kind of cell each column holds. The first row whose
cells are of those kinds is the first *record*. The header is the fullest or most familiar row above
it, and the other rows above are titles. Further down, only repeated headers, totals and footnotes
are left out.
"""

import re
from collections import Counter
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from nx_signed._core.messages import argument
from nx_signed._core.sign_words import word_sign
from nx_signed._core.types import Ints
from nx_signed.io._base.journal import assume
from nx_signed.io._base.options import Options, as_list
from nx_signed.io._cells.columns import ANSWER, BLANK, CODE, DATE, MOST_STEPS, NUMBER, Meanings
from nx_signed.io._cells.grid import TOP_ROWS, Grid
from nx_signed.io._cells.titles import is_an_id, named_ends, names_a_value, role_of, words
from nx_signed.io._cells.values import own_words, without_point
from nx_signed.io._recognising.proposals import Roles

NARROW = 4  # columns: two ends, a sign and a weight
_BY_PANDAS = re.compile(r"|level_\d|index|Unnamed: \d")
_WORD = CODE | ANSWER


class Layout(NamedTuple):
    header: bool
    skip_lines: list[int]
    guessed: bool = False  # the header has no familiar title
    implied: Roles = {}  # what a line of sizes says of the table


def layout_of(grid: Grid, options: Options) -> Layout:
    """What the user has said about the rows stands, and the rest is found."""
    not_skipped = ~np.isin(grid.lines, options.skip_lines or ())
    lines = grid.lines[not_skipped][:TOP_ROWS].tolist()
    rows = [row[:TOP_ROWS] for row, kept in zip(grid.rows(2 * TOP_ROWS), not_skipped) if kept][
        :TOP_ROWS
    ]
    skipped = list(options.skip_lines or ())
    header = options.header if grid.header is None else grid.header
    if not rows or (options.skip_lines is not None and header is not None):
        return Layout(bool(header), skipped)
    if grid.header is not None:
        return Layout(grid.header, _non_record_lines(grid, 0 if grid.header else None))
    first_rows = _FirstRows(rows, options)
    commented = grid.commented_header and not_skipped[0]
    if commented and not (header is None and first_rows.is_familiar(0) and first_rows.is_record(1)):
        skipped.append(lines.pop(0))
        first_rows = _FirstRows(rows[1:], options)
    if (implied := _roles_from_size_line(grid, lines[0], options)) is not None:
        return Layout(False, [*skipped, lines[0]], implied=implied)
    start, has_header = first_rows.start()
    guessed = has_header and header is None and not first_rows.is_familiar(start)
    header_row = int(np.searchsorted(grid.lines, lines[start])) if has_header else None
    skipped += lines[:start] + (
        _non_record_lines(grid, header_row) if options.skip_lines is None else []
    )
    return Layout(has_header, sorted(set(skipped)), guessed)


class _FirstRows:
    """The first rows. A record has cells of the kinds that the rows below it have."""

    def __init__(self, rows: list[list[str]], options: Options) -> None:
        self._rows, self._options = rows, options
        self._meanings = Meanings(own_words(options.signs))
        self._filled = [sum(map(bool, row)) for row in rows]
        self._seen = Counter(cell for row in rows for cell in set(row) if cell)
        self._kinds, self._values = dict[int, int](), dict[int, list[float]]()
        body = rows[len(rows) // 2 :]
        self._usual_width = min(map(len, body))
        for place in range(max(map(len, body))):
            meant = [self._meanings[row[place]] for row in body if place < len(row)]
            meant = [own for own in meant if own[0] != BLANK]
            for kind in (NUMBER, DATE, _WORD | NUMBER):
                if 2 * sum(bool(own & kind) for own, _ in meant) > len(meant):
                    seen = reduce(or_, (own for own, _ in meant))
                    self._kinds[place] = seen | _WORD * bool(seen & _WORD)
                    self._values[place] = [abs(value) for own, value in meant if own & NUMBER]
                    break

    def _fits(self, cell: str, place: int) -> bool:
        """A title such as "trust" above numbers is no value, nor is a year above small ones."""
        kind, values = self._meanings[cell][0], self._values[place]
        if re.fullmatch(r"(19|20)\d\d", cell) and max(values, default=0) < 100:
            return False
        return bool(kind & self._kinds[place]) or (kind & _WORD > 0 and not cell[0].isalpha())

    def is_record(self, row: int) -> bool:
        if row >= len(self._rows):
            return False
        cells = self._rows[row]
        if len(cells) + 1 < self._usual_width:
            return False
        typed = [(cell, p) for p, cell in enumerate(cells) if p in self._kinds]
        fits = [self._fits(cell, p) for cell, p in typed if self._meanings[cell][0] != BLANK]
        if fits:
            enough = self._filled[row] >= min(3, max(self._filled), self._filled[-1])
            last = row == len(self._rows) - 1
            return (
                2 * sum(fits) >= len(fits)
                and (enough or last)
                and not self._is_header_of_numbers(row)
            )
        recurs = any(self._seen[cell] > 1 for cell in cells)
        as_wide = len(cells) == len(self._rows[-1]) and self._filled[row] > 1
        return as_wide and (recurs or not self._kinds) and not self.is_familiar(row)

    def _is_header_of_numbers(self, row: int) -> bool:
        """Whether a row of values is a header all the same, as "name, 1, 3, 4" is."""
        cells = self._rows[row]
        if len(cells) >= 3 and cells[-1] == "0" and all(map(_BY_PANDAS.fullmatch, cells[:-1])):
            return True  # pandas calls a column without a name 0
        numbers = [cell for cell in map(without_point, cells) if cell.isascii() and cell.isdigit()]
        if named_ends(cells) and len(max(cells[:2], key=len)) > 1:
            return names_a_value(cells) or not numbers or cells[-1] == "0"
        if row == len(self._rows) - 1 or len(set(numbers)) < max(len(numbers), 3):
            return False
        below = {
            without_point(cell)
            for other in self._rows[row + 1 :]
            for cell in other[-len(numbers) :]
        }
        counting = numbers in ([str(n + i) for i in range(len(numbers))] for n in (0, 1))
        unlike = len(below) <= MOST_STEPS < len(self._rows) and not below >= set(numbers)
        titled = any(role_of(cell) for cell in cells if self._seen[cell] == 1)
        cornered = not cells[0] and all(other[0] for other in self._rows[row + 1 :])
        return titled or cornered or (len(numbers) > NARROW and (counting or unlike))

    def is_familiar(self, row: int) -> bool:
        cells, options = list(filter(None, self._rows[row])), self._options
        asked: list[object] = [
            options.source,
            options.target,
            options.sign,
            options.weight,
            options.friendly,
        ]
        asked += [options.hostile, options.columns, options.where and list(options.where)]
        wanted = {str(title).lower() for each in asked for title in as_list(each)}
        named = any(cell.lower() in wanted and not cell.isdigit() for cell in cells)
        usual = any(role_of(cell) or is_an_id(cell) for cell in cells if self._seen[cell] == 1)
        return (
            bool(named_ends(cells))
            or named
            or (
                len(cells) > 2
                and (usual or names_a_value(cells) or len(set(map(word_sign, cells))) > 2)
            )
        )

    def start(self) -> tuple[int, bool]:
        """The row on which the table begins, and whether that is a header."""
        rows, filled, header = self._rows, self._filled, self._options.header
        first = next(filter(self.is_record, range(len(rows))), len(rows))
        if header is False:
            return first % len(rows), False
        # A title may look like a record, if it holds a number.
        for row in range(min(first + NARROW, len(rows))):
            if named_ends(rows[row]) and not self.is_record(row):
                return row, True
        width = max(filled[first:] or filled)
        # Above a column of row numbers there may be no title.
        above = [row for row in range(first) if filled[row] >= min(width - (not rows[row][0]), 3)]
        above = [row for row in above if len(rows[row]) + 1 >= self._usual_width]
        if above:
            most = max(filled[row] for row in above)
            if width > NARROW and (
                full := [r for r in above if filled[r] >= max(most - 1, width / 2)]
            ):
                return full[0], True
            familiar = next(filter(self.is_familiar, above), None)
            prose = any(re.fullmatch(r"(19|20)\d\d", cell) for cell in rows[above[-1]])
            if familiar is not None or header or not (prose or width > NARROW):
                return above[-1] if familiar is None else familiar, True
        elif familiar_rows := [r for r in range(first) if filled[r] > 1 and self.is_familiar(r)]:
            return familiar_rows[-1], True
        if header:
            return next((row for row, count in enumerate(filled) if count > 1), 0), True
        first %= len(rows)
        if not self._kinds and len(rows[first]) > 2:  # nothing but words, of which titles are new
            own = [self._seen[cell] == 1 for cell in rows[first] if cell]
            return first, all(own) and sum(self._seen.values()) > len(self._seen) + len(rows) / 2
        return first, False


def _non_record_lines(grid: Grid, header_row: int | None) -> list[int]:
    """The lines of repeated headers, of a rule, of totals, and of footnotes at the end."""
    if header_row is None:
        return []
    cells, lines = grid.cells[header_row + 1 :], grid.lines[header_row + 1 :]
    header = grid.cells[header_row]
    worded = any(grid.texts[cell][:1].isalpha() for cell in header)
    titles_ends = named_ends([grid.texts[cell] for cell in header])
    found = lines[(cells == header).all(axis=1) & worded].tolist()
    found += rule_under(grid, header_row)
    for row in total_rows(grid):
        # Under the titles of ties, totals would have no target.
        if row > header_row and not (titles_ends and grid.cells[row, :2].all()):
            found.append(int(grid.lines[row]))
            assume(
                f"line {found[-1]} was taken for totals, and left out; {argument('skip_lines')} "
                "says which lines to leave out"
            )
    for row, line in zip(cells[::-1], lines[::-1].tolist()) if cells.shape[1] > NARROW else ():
        if row[1:].any() or not re.search(r":|^\*|(\S+ ){5}", grid.texts[row[0]]):
            break
        found.append(line)
    return found + _unnamed_rows_below(cells, lines)


def _unnamed_rows_below(cells: Ints, lines: Ints) -> list[int]:
    """The last rows of a sheet, if they have no name and not its cells: outcomes and tallies."""
    named = np.flatnonzero(cells[:, 0])
    if cells.shape[1] <= NARROW or len(named) < 2 or np.ptp(named) >= len(named):
        return []
    last = slice(named[-1] + 1, None)
    columns = np.flatnonzero(cells[last].any(axis=0))
    return [
        int(line)
        for row, line in zip(cells[last], lines[last])
        if 2 * sum(row[c] > 0 and row[c] not in cells[named, c] for c in columns)
        > np.count_nonzero(row)
    ]


def rule_under(grid: Grid, row: int) -> list[int]:
    """The line of the next row, if it holds only dashes, as a rule or a row without units does."""
    if len(grid.lines) < row + 3 or any(grid.texts[c].strip("-–—") for c in grid.cells[row + 1]):
        return []
    return [] if "+" in grid.texts else [int(grid.lines[row + 1])]  # beside a plus, they are signs


def total_rows(grid: Grid) -> list[int]:
    """The rows that hold nothing but numbers and a word such as "Total"."""
    usual = (word for word, role in words().titles.items() if role == "tally" and len(word) > 1)
    label = re.compile(rf"(grand )?({'|'.join(usual)})s?\b", re.IGNORECASE)
    heads = grid.cells[:, :2]
    codes = [c for c in np.flatnonzero(np.bincount(heads.ravel())) if label.match(grid.texts[c])]
    found = []
    for row in np.flatnonzero(np.isin(heads, codes).any(axis=1)).tolist():
        rest = [grid.texts[cell] for cell in grid.cells[row] if cell and cell not in codes]
        numbers = all(re.fullmatch(r"[-+\d.,% ]+|NA", cell) for cell in rest)
        if numbers and len(rest) > 1 and not set(rest) <= {"1", "-1", "0"}:
            found.append(row)
    return found if len(found) <= NARROW else []  # more are variables, such as "total protein"


def _roles_from_size_line(grid: Grid, line: int, options: Options) -> Roles | None:
    """What a first line of sizes (rows, columns, entries) implies; None if it is no such line."""
    row = int(np.searchsorted(grid.lines, line))
    first, count = grid.rows(row + 1)[row], len(grid.lines) - row - 1

    def number(text: str) -> float:
        return int(text) if text.isascii() and text.isdigit() and len(text) < 15 else np.inf

    if len(first) != 3 or count < 3 or options.form in ("matrix", "observations"):
        return None
    height, width, entries = map(number, first)
    if entries not in ((count, 2 * count, count / 2) if height == width else (count,)):
        return None
    for place, size in enumerate((height, width)):
        names = set(grid.cells[row + 1 :, place].tolist())
        if not max(number(grid.texts[name]) for name in names) <= size < np.inf:
            return None
    if height == width:
        return {}
    two_modes = {"form": "two-mode", "source": options.source or 1, "target": options.target or 2}
    return None if options.form == "edges" else two_modes
