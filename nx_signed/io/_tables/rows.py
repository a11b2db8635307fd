"""Splits delimited text into rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress, islice, repeat
from operator import itemgetter
from typing import Any

from nx_signed.io._problems import BadFile, check_lines, check_width
from nx_signed.io._tables.cells import is_value
from nx_signed.io._tables.formulas import FORMULA_START, unguarded
from nx_signed.io._tables.titles import named_ends

TITLE_ROWS = 50  # the most that may stand above a table
_DELIMITERS = "\t;,| "
_SAMPLE, _SAMPLED_CHARACTERS = 200, 500_000
_TOP = 1000  # lines
# A mark that begins a word, as in #metoo, may begin a name instead.
_COMMENT = re.compile(r"\s*[#%]([\s#%]|$)")


@dataclass
class Rows:
    """The rows that are neither empty nor comments. Cells may still have spaces around them."""

    cells: list[list[str]]
    lines: Sequence[int]
    delimiter: str = ""
    comments: list[str] = field(default_factory=list)  # those above the first row, without marks
    marked: list[int] = field(default_factory=list)  # rows that begin with a comment's mark
    # The further rows of a long and regular table, by column. `lines` counts them too.
    bulk: list[list[str]] = field(default_factory=list)

    # The lines and first cells of comments that would be rows of the table but for their mark.
    hidden: list[tuple[int, str]] = field(default_factory=list)
    originals: dict[str, list[Any]] = field(default_factory=dict)  # the columns of a DataFrame

    @property
    def usual_decimal(self) -> str:
        """The decimal mark that such tables have; none for a workbook or a table in memory."""
        return {";": ",", "": ""}.get(self.delimiter, ".")

    def unpack(self) -> None:
        self.cells = [*self.cells, *map(list, zip(*self.bulk))]
        self.bulk = []

    def start_at(self, row: int) -> None:
        self.cells, self.lines = self.cells[row:], self.lines[row:]
        self.marked = [place - row for place in self.marked if place >= row]


def split_rows(text: str, of_ties: bool = True) -> Rows:
    """Find the delimiter, and split. A table that is not `of_ties` need hold no numbers."""
    check_lines(text)
    lines = text.split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?[\s,;]*', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
    delimiter = declared[1] if declared else _delimiter(lines, of_ties)
    while lines and not lines[-1]:
        lines.pop()
    guarded = "'" in text and bool(re.search(f"'{FORMULA_START}", text))
    bulk = _bulk(lines, delimiter) if of_ties and not guarded else []
    further = range(_TOP + 1, len(lines) + 1) if bulk else range(0)
    cells, numbers = _parse(lines[:_TOP] if bulk else lines, delimiter)

    check_width(max(map(len, cells), default=0))
    if guarded:
        cells = [[unguarded(cell) for cell in row] for row in cells]

    kept = list(map(str.strip, map("".join, cells)))
    comments, marked, hidden = [], [], []
    if "#" in text or "%" in text:
        unmarked = (row for row, joined in enumerate(kept) if joined[:1] not in "#%")
        first_tie = next((row for row in unmarked if _holds_a_tie(cells[row])), len(cells))
        for row in [row for row, joined in enumerate(kept) if joined[:1] in ("#", "%")]:
            line = lines[numbers[row] - 1].lstrip()
            if line.startswith('"'):
                continue
            # Below the top, a delimited line with such a mark is a row, even a broken one.
            like_rows = row > first_tie and delimiter != " " and len(cells[row]) >= 3
            if _COMMENT.match(line) or not (_holds_a_tie(cells[row]) or like_rows):
                comments.append((numbers[row], line.lstrip("#% \t")))
                kept[row] = ""
                if delimiter != " " and is_hidden_row(
                    cells[row], cells[min(first_tie, len(cells) - 1)]
                ):
                    hidden.append((numbers[row], cells[row][0].strip()))
            else:
                marked.append(numbers[row])
    cells, numbers = list(compress(cells, kept)), list(compress(numbers, kept))
    place = {number: row for row, number in enumerate(numbers)} if marked else {}
    above = [comment for number, comment in comments if not numbers or number < numbers[0]]
    numbers += further
    return Rows(
        cells, numbers, delimiter, above, [place[number] for number in marked], bulk, hidden
    )


def _bulk(lines: list[str], delimiter: str) -> list[list[str]]:
    """The columns below the top, if each line there is one plain row of the top's last width.

    A list for each of a million rows would cost more than all the rest of the reading.
    """
    width = len(split_line(lines[_TOP - 1], delimiter)) if len(lines) > _TOP else 0
    if not 2 <= width <= _TOP // 4 or any(line.count('"') % 2 for line in lines[:_TOP]):
        return []
    columns: list[list[str]] = [[] for _ in range(width)]
    for start in range(_TOP, len(lines), _TOP):
        batch = lines[start : start + _TOP]
        if '"' in "".join(batch):
            try:
                rows = list(_reader(batch, delimiter, strict=True))
            except csv.Error:
                return []
        else:
            rows = list(map(str.split, batch, repeat(None if delimiter == " " else delimiter)))
        if len(rows) != len(batch) or set(map(len, rows)) != {width}:
            return []
        for column, cells in zip(columns, zip(*rows)):
            column += map(str.strip, cells)
        firsts = columns[0][-len(batch) :]
        if not all(firsts) or set(map(itemgetter(0), firsts)) & set("#%"):
            return []
    return columns


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == " " and '"' not in line:
        return line.split()
    try:
        return next(_reader([line], delimiter, strict=False), [])
    except csv.Error:
        return []


def _holds_a_tie(cells: list[str]) -> bool:
    return len(cells) >= 3 and any(map(is_value, cells[:12]))


def is_hidden_row(comment: list[str], tie: list[str]) -> bool:
    """Whether a comment has the cells of a tie, with values in the same places."""
    alike = [is_value(a.strip()) == is_value(b.strip()) for a, b in zip(comment[1:], tie[1:])]
    return len(comment) == len(tie) and _holds_a_tie(comment) and all(alike[1:])


def _delimiter(lines: list[str], of_ties: bool) -> str:
    """The first, in order of trust, that makes ties of about as many lines as any other does."""
    plain = (line for line in lines if line.strip() and not _COMMENT.match(line))
    sample = list(islice(plain, _SAMPLE))
    sample = sample[: max(_SAMPLED_CHARACTERS // max(map(len, sample), default=1), 10)]
    split = {mark: [split_line(line, mark) for line in sample] for mark in _DELIMITERS}
    # Tabs that only line up the columns of a whitespace list come in uneven numbers.
    widths = {mark: len({len(row) for row in split[mark]}) for mark in "\t "}
    if widths["\t"] > widths[" "] == 1:
        del split["\t"]
    # Spaces and other marks may stand inside cells, so they give way to one that makes even rows.
    if any(_are_even(rows) for mark, rows in split.items() if mark != " "):
        split = {
            mark: rows
            for mark, rows in split.items()
            if (
                widths[" "] == 1 < len(rows)
                if mark == " "
                else 2 * sum(len(r) > 2 for r in rows) >= len(rows)
            )
        }
    for mark, rows in split.items():
        if mark != " " and any(named_ends(row[:50]) for row in rows[:20]):
            return mark
    for useful in (_holds_a_tie, lambda cells: len(cells) >= 2)[not of_ties :]:
        ties = {mark: list(filter(useful, rows)) for mark, rows in split.items()}
        # A title that mentions a year must not decide for a table that has no numbers.
        most = max(
            *map(len, ties.values()),
            len(sample) // 2 if useful is _holds_a_tie and len(sample) > 8 else 0,
        )
        for mark, rows in ties.items():
            if rows and 2 * len(rows) >= most and not all(r[0].endswith((",", ";")) for r in rows):
                return mark
    return ","


def _are_even(rows: list[list[str]]) -> bool:
    """Whether most rows, all but some titles, have the same number of cells, and three or more."""
    width, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
    return width >= 3 and count > len(rows) / 2


def _reader(lines: Any, delimiter: str, strict: bool) -> Any:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _parse(lines: list[str], delimiter: str) -> tuple[list[list[str]], Sequence[int]]:
    """The cells of each row, and the line on which it starts."""
    every = range(1, len(lines) + 1)
    if not any('"' in line for line in lines):
        mark = None if delimiter == " " else delimiter
        return [line.split(mark) for line in lines], every

    cells, numbers, start = [], [], 0
    while start < len(lines):
        line = lines[start]
        row, used = split_line(line, delimiter), 1
        if not _COMMENT.match(line) and (line.count('"') % 2 or (line.strip() and not row)):
            row, used = _across_lines(lines, start, delimiter)
        cells.append(row)
        numbers.append(start + 1)
        start += used
    return cells, numbers


def _across_lines(lines: list[str], start: int, delimiter: str) -> tuple[list[str], int]:
    """A row whose quoted cell may hold line breaks, and the number of its lines."""
    reader = _reader((lines[i] + "\n" for i in range(start, len(lines))), delimiter, strict=True)
    try:
        return next(reader), reader.line_num
    except csv.Error as error:
        raise BadFile(
            f"a quote is never closed, or a cell is too long ({error})", start + 1
        ) from None
