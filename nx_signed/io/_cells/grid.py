"""The cells of a table, before anything is known of their roles.

Each different text is kept once, and a cell is its number. So a million votes take a few megabytes,
and whatever is asked about a column is asked once for each of its different cells.
"""

import csv
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count, islice, repeat
from typing import Any

import numpy as np

from nx_signed._core.arguments import is_no_label
from nx_signed._core.types import Ints
from nx_signed.io._base.problems import BadFile, check_lines, check_width
from nx_signed.io._cells.values import is_value

_KONECT = re.compile(r"(sym|asym|bip)\s+\w*(weighted|signed)\b", re.IGNORECASE)


@dataclass
class Grid:
    """The rows that are neither empty nor comments."""

    cells: Ints  # places in `texts`, of which the first is the empty text
    texts: list[str]
    lines: Ints
    widths: Ints  # the number of cells that each row was written with
    delimiter: str = ""
    comments: list[str] = field(default_factory=list)  # those above the first row, without marks
    commented_header: bool = False  # the first row is the last of those, and may be a header
    marked: list[int] = field(default_factory=list)  # lines of rows that begin as comments do
    # The lines and first cells of comments that would be rows of the table but for their mark.
    hidden: list[tuple[int, str]] = field(default_factory=list)
    originals: list[list[Any]] = field(default_factory=list)  # in memory: each column, title first
    header: bool | None = None  # whether the first row holds titles, if the container tells
    tables: dict[str, Any] = field(default_factory=dict)  # the views that have been made of it

    @property
    def usual_decimal(self) -> str:
        """The decimal mark that such tables have; none for a workbook or a table in memory."""
        return {";": ",", "": ""}.get(self.delimiter, ".")

    @property
    def konect(self) -> str | None:
        """The kind of network, if a comment names it as the KONECT collection does."""
        return next((found[1].lower() for c in self.comments if (found := _KONECT.match(c))), None)

    def rows(self, most: int) -> list[list[str]]:
        """The first rows, as text."""
        top = zip(self.cells[:most].tolist(), self.widths.tolist())
        return [[self.texts[cell] for cell in row[:width]] for row, width in top]


class GridBuilder:
    """Takes rows a batch at a time, so that their texts need never all be held."""

    def __init__(self) -> None:
        self._places: dict[str, int] = defaultdict(count(1).__next__, {"": 0})
        self._batches: list[tuple[Ints, Ints, Ints]] = []

    def add(self, rows: Sequence[Sequence[str]], lines: Iterable[int]) -> None:
        self.add_cells(chain.from_iterable(rows), list(map(len, rows)), lines)

    def add_cells(self, cells: Iterable[str], widths: list[int], lines: Iterable[int]) -> None:
        check_width(max(widths, default=0))
        places = np.fromiter(map(self._places.__getitem__, cells), np.int32, sum(widths))
        self._batches.append((places, np.array(widths, np.int32), np.fromiter(lines, np.int32)))

    def grid(self, guarded: bool = False, **facts: Any) -> Grid:
        """With `guarded`, a cell loses the apostrophe that kept it from being run as a formula."""
        self.add([], [])
        places, widths, lines = map(np.concatenate, zip(*self._batches))
        typed = list(self._places)
        texts = list(map(str.strip, map(unguarded, typed) if guarded else typed))
        if texts != typed:
            index: dict[str, int] = defaultdict(count().__next__)
            places = np.fromiter(map(index.__getitem__, texts), np.int32)[places]
            texts = list(index)
        width = int(widths.max(initial=0))
        if width * len(widths) > 1e6 + 50 * len(places):
            raise BadFile(f"{width:,} columns, nearly all empty, are past the limit")
        cells = np.zeros((len(widths), width), np.int32)
        cells[np.arange(width) < widths[:, None]] = places
        filled = cells.any(axis=1)
        return Grid(cells[filled], texts, lines[filled], widths[filled], **facts)


def as_text(value: Any) -> str:
    """A value as a cell. A whole number has no point, and a list has a line for each item."""
    if isinstance(value, list | set | np.ndarray):
        return "\n".join(map(as_text, value))
    if is_no_label(value):
        return ""
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 2**53
    return str(int(value) if whole else value).strip()


def grid_of_columns(columns: Mapping[Any, Sequence[Any]], titled: bool = True) -> Grid:
    """A table in memory. Its rows are numbered from 1, and its header is line 0."""
    originals = [[title, *values] for title, values in columns.items()]
    builder, height = GridBuilder(), len(originals[0]) - (not titled) if originals else 0
    cells = chain.from_iterable(zip(*(map(as_text, own[not titled :]) for own in originals)))
    builder.add_cells(cells, [len(originals)] * height, range(not titled, height + (not titled)))
    return builder.grid(originals=originals, header=titled)


# Splits delimited text into rows of cells.


TOP_ROWS = 200  # that show the delimiter, and where the table begins
_DELIMITERS = "\t;,|"  # in order of trust: the later ones are likelier to stand inside a cell
_BATCH = 1000  # lines
# A mark that begins a word, as in #metoo, may begin a name instead.
_COMMENT = re.compile(r"\s*[#%]([\s#%]|$)")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around a table that was pasted from Markdown
_MARKED = re.compile(r"^[ \t]*[#%]", re.MULTILINE)


def split_text(text: str) -> Grid:
    """Find the delimiter, and split."""
    check_lines(text)
    lines = (_FENCE.sub("", text) if "```" in text else text).split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?[\s,;]*', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
    plain = (line for line in lines if line.strip() and not _COMMENT.match(line))
    top = list(islice(plain, TOP_ROWS))
    delimiter = declared[1] if declared else _delimiter(top)
    usual_row = split_line(top[-1], delimiter) if top else []
    splitter, start = _Splitter(lines, delimiter, usual_row), 0
    while start < len(lines):
        start = splitter.take_batch(start)
    guarded = "'" in text and bool(re.search(f"'{FORMULA_START}", text))
    return splitter.builder.grid(guarded, delimiter=delimiter, **splitter.facts)


def split_line(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter)
    try:
        return next(_reader([line], delimiter, strict=False), [])
    except csv.Error:
        return []


def _reader(lines: Iterable[str], delimiter: str, strict: bool) -> Any:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _delimiter(top: list[str]) -> str:
    """The mark that gives the most lines one number of cells, if it splits about as many as any."""
    top = top[: max(10**6 // max(map(len, top), default=1), 10)]  # of a wide table, a few will do
    rows = {mark: [split_line(line, mark) for line in top] for mark in f"{_DELIMITERS} "}
    # Tabs that only line up the columns of a whitespace list come in uneven numbers.
    if len(set(map(len, rows["\t"]))) > len(set(map(len, rows[" "]))) == 1:
        rows["\t"] = []
    rows[" "] = [row for row in rows[" "] if not row[:1] or row[0][-1:] not in _DELIMITERS]
    most = max(sum(len(row) > 1 for row in rows[mark]) for mark in _DELIMITERS)
    for fewest in (3, 2):
        widths = {mark: [len(r) for r in own if len(r) >= fewest] for mark, own in rows.items()}
        if fewest == 3:  # any text has spaces, so it takes a value to show that they part cells
            widths[" "] = [len(row) for row in rows[" "] if holds_a_tie(row)]
        enough = max(most, len(widths[" "]) * (fewest == 3)) / 2
        if fitting := [mark for mark, own in widths.items() if len(own) > enough]:
            marks = [mark for mark in fitting if mark != " "] or fitting
            return max(marks, key=lambda mark: max(Counter(widths[mark]).values()))
    return ","


def holds_a_tie(cells: Sequence[str]) -> bool:
    return len(cells) >= 3 and any(map(is_value, cells))


def is_hidden_row(comment: Sequence[str], tie: Sequence[str]) -> bool:
    """Whether a comment has the cells of a tie, with values in the same places."""
    alike = (is_value(a.strip()) == is_value(b.strip()) for a, b in zip(comment[2:], tie[2:]))
    return len(comment) == len(tie) and holds_a_tie(comment) and all(alike)


class _Splitter:
    def __init__(self, lines: list[str], delimiter: str, usual_row: list[str]) -> None:
        self._lines, self._delimiter, self._usual_row = lines, delimiter, usual_row
        self._begun, self._last_comment = False, 0
        self.builder = GridBuilder()
        self.facts: dict[str, Any] = {"comments": [], "marked": [], "hidden": []}

    def take_batch(self, start: int) -> int:
        """Add some lines, all at once if they are plain, and give the place of the next."""
        batch, mark = self._lines[start : start + _BATCH], self._delimiter
        end, joined = start + len(batch), "\n".join(batch)
        numbers = range(start + 1, end + 1)
        if self._begun and not (("#" in joined or "%" in joined) and _MARKED.search(joined)):
            if '"' not in joined and mark != " ":
                widths = [count + 1 for count in map(str.count, batch, repeat(mark))]
                self.builder.add_cells(mark.join(batch).split(mark), widths, numbers)
                return end
            with suppress(csv.Error):
                quoted = '"' in joined
                rows = list(_reader(batch, mark, strict=True) if quoted else map(str.split, batch))
                if len(rows) == len(batch):
                    self.builder.add(rows, numbers)
                    return end
        found: dict[int, list[str]] = {}
        while start < end:
            start += self._take_line(start + 1, found)
        self.builder.add(list(found.values()), found)
        return start

    def _take_line(self, number: int, found: dict[int, list[str]]) -> int:
        """Add the row that starts on this line, unless it is a comment, and count its lines."""
        line, mark, used = self._lines[number - 1], self._delimiter, 1
        row = split_line(line, mark)
        if _MARKED.match(line):
            as_wide = mark != " " and len(row) >= max(len(self._usual_row), 3)
            if _COMMENT.match(line) or not (holds_a_tie(row) or as_wide and self._begun):
                if mark != " " and is_hidden_row(row, self._usual_row):
                    self.facts["hidden"].append((number, row[0].strip()))
                elif not self._begun:
                    self.facts["comments"].append(line.lstrip("#% \t"))
                    self._last_comment = number
                return 1
            self.facts["marked"].append(number)
        if line.count('"') % 2 or (line.strip() and not row):
            row, used = self._across_lines(number)
        if not self._begun and "".join(row).strip():
            self._begun = True
            above = split_line((self.facts["comments"] or [""])[-1], mark)
            if len(above) == len(row) > 1:
                found[self._last_comment], self.facts["commented_header"] = above, True
        if self._begun:
            found[number] = row
        return used

    def _across_lines(self, number: int) -> tuple[list[str], int]:
        """A row whose quoted cell may hold line breaks, and the number of its lines."""
        rest = (self._lines[i] + "\n" for i in range(number - 1, len(self._lines)))
        reader = _reader(rest, self._delimiter, strict=True)
        try:
            return next(reader), reader.line_num
        except csv.Error as error:
            cause = f"a quote is never closed, or a cell is too long ({error})"
            raise BadFile(cause, number) from None


# The apostrophe that keeps a spreadsheet from running a cell of text as a formula.


FORMULA_START = r"(?:[^\S\n]*[=+\-@＝＋－＠]|[\t\r])"
# Text that already looks guarded gets another apostrophe, so that taking one off is always right.
_NEEDS_GUARD = re.compile(rf"'*(?:\s*{FORMULA_START})")


def guarded(text: str) -> str:
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and _NEEDS_GUARD.match(cell) else cell
