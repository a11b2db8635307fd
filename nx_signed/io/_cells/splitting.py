"""Splits delimited text into rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import islice, repeat
from typing import Any

from nx_signed.io._base.problems import BadFile, check_lines
from nx_signed.io._cells.formulas import FORMULA_START
from nx_signed.io._cells.grid import Grid, GridBuilder
from nx_signed.io._cells.values import is_value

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
