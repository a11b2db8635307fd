"""Tables, for the terminal and for spreadsheets."""

import csv
import io
import sys
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

from nx_signed._cli.terminal import printable, send
from nx_signed._core.arguments import InputError
from nx_signed._core.atomic import replacing
from nx_signed._core.extras import import_extra
from nx_signed._core.progress import doing
from nx_signed.io._cells.formulas import guarded
from nx_signed.io._writing.gexf_columns import legible

TABLES = (".csv", ".tsv", ".xlsx", "-")
PICTURES = (".png", ".svg", ".pdf")
GRAPHS = (".gexf", ".gexf.gz", ".graphml", ".csv")
PAGES = (".html", ".htm")
_SHEET_ROWS = 1_048_575
_WIDEST = 48


class Table(NamedTuple):
    """Rows under a header. Names are text and figures are numbers."""

    header: Sequence[str]
    rows: Sequence[Sequence[Any]]


class Result(NamedTuple):
    """What a command gives: its table, if it has one, and sentences that put it in context."""

    table: Table | None
    remarks: Sequence[str] = ()
    answer: Sequence[str] = ()  # sentences that are the result itself, and come before the table


def show(table: Table) -> None:
    def cell(value: Any) -> str:
        if isinstance(value, float) and 1e4 <= abs(value) < 1e15:
            return f"{value:.0f}"
        return f"{value:.4g}" if isinstance(value, float) else printable(value)

    lines = [list(table.header), *([cell(value) for value in row] for row in table.rows)]
    widths = [min(max(map(_width, column)), _WIDEST) for column in zip(*lines)]
    lines.insert(1, ["-" * width for width in widths])
    padded = ((c + " " * (w - _width(c)) for c, w in zip(line, widths)) for line in lines)
    send(("  ".join(cells).rstrip() + "\n" for cells in padded), sys.stdout)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(map(bool, map(unicodedata.combining, text)))


def save(table: Table, path: str) -> None:
    if path.lower().endswith(".xlsx"):
        _save_workbook(table, path)
        return
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t" if path.lower().endswith(".tsv") else ",")
    for row in (table.header, *table.rows):
        writer.writerow(guarded(v) if isinstance(v, str) else v for v in row)
    if path == "-":
        send([text.getvalue().replace("\r\n", "\n")], sys.stdout)
        return
    # Excel takes a file without the mark to be in the local code page.
    encoding = "utf-8" if text.getvalue().isascii() else "utf-8-sig"
    with replacing(path) as file:
        file.write(text.getvalue().encode(encoding, "backslashreplace"))


@doing("drawing")
def save_figure(figure: Any, path: str) -> None:
    with replacing(path) as file:
        figure.savefig(file, format=path.lower().rpartition(".")[2], dpi=120, bbox_inches="tight")


def _save_workbook(table: Table, path: str) -> None:
    if len(table.rows) > _SHEET_ROWS:
        raise InputError(f"{len(table.rows):,} rows do not fit on a sheet: write CSV")
    book = import_extra("openpyxl", "xlsx", "writing xlsx").Workbook()
    for line, row in enumerate((table.header, *table.rows), 1):
        for column, value in enumerate(row, 1):
            text = isinstance(value, str)
            cell = book.active.cell(line, column, legible(value) if text else value)
            if text:
                cell.data_type = "s"  # never a formula
    with replacing(path) as file:
        book.save(file)
