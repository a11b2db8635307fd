"""What a command puts out: tables for the terminal and for spreadsheets, and pictures."""

import csv
import io
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx

from nx_signed._cli.terminal import printable, send
from nx_signed._core.arguments import InputError
from nx_signed._core.atomic import replacing
from nx_signed._core.building import Attributes
from nx_signed._core.extras import import_extra
from nx_signed._core.progress import doing
from nx_signed.io._cells.grid import guarded
from nx_signed.io._writing.gexf import legible
from nx_signed.io._writing.graphml import flat_graph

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


# An annotated graph as a table of nodes and a table of edges, as Gephi imports them.


def table_files(path: str) -> dict[str, str]:
    """The files that a CSV output stands for, each with the table that it gets."""
    if not path.lower().endswith(".csv"):
        return {}
    for kind in ("nodes", "edges"):
        if Path(path).stem.lower().endswith(kind):
            return {path: kind}
    return {path: "nodes", f"{path[:-4]}.edges{path[-4:]}": "edges"}


def save_tables(G: nx.Graph, path: str) -> None:
    H = flat_graph(G, lambda value: value if isinstance(value, int | float) else str(value))
    kind = "Directed" if H.is_directed() else "Undirected"
    tables = {
        "nodes": _table(["Id"], (([node], own) for node, own in H.nodes(data=True))),
        "edges": _table(
            ["Source", "Target", "Type"], (([u, v, kind], tie) for u, v, tie in H.edges(data=True))
        ),
    }
    for file, which in table_files(path).items():
        save(tables[which], file)


def _table(first: list[str], items: Iterable[tuple[list[Any], Attributes]]) -> Table:
    rows = list(items)
    keys = list(dict.fromkeys(key for _, attributes in rows for key in attributes))
    taken = {title.lower() for title in first}
    header = [*first, *(f"original_{key}" if key.lower() in taken else key for key in keys)]
    return Table(header, [[*cells, *(own.get(key, "") for key in keys)] for cells, own in rows])
