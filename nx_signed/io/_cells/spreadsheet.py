"""The rows of an xlsx workbook, through openpyxl."""

import datetime
import io
import re
import warnings
import zipfile
import zlib
from itertools import repeat
from typing import Any

from nx_signed._core.arguments import InputError
from nx_signed._core.extras import import_extra
from nx_signed.io._base.problems import (
    BadFile,
    check_archive,
    pick,
)
from nx_signed.io._cells.grid import Grid, GridBuilder, is_hidden_row

_KIND = "a readable xlsx workbook"
_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_FREE_CELLS = 1_000_000


def sheet_grid(data: bytes, wanted: object) -> Grid:
    """The only sheet with anything on it, or the one that is wanted."""
    openpyxl = import_extra("openpyxl", "xlsx", "reading xlsx")
    size = check_archive(data, _KIND)
    formulas = _check_parts(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no ties
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = book.worksheets
            if wanted is not None:
                sheets = [sheets[pick([sheet.title for sheet in sheets], wanted, "sheets")]]
            typed = formulas and openpyxl.load_workbook(io.BytesIO(data), read_only=True)
            read = {
                sheet.title: _rows(sheet, typed and typed[sheet.title], _FREE_CELLS + size)
                for sheet in sheets
            }
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part causes
        raise BadFile(f"it is not {_KIND} ({error})") from None
    tables = [found for found in read.values() if ((found[0].cells > 0).sum(axis=1) > 1).any()]
    if len(tables) > 1:
        pick(list(read), None, "sheets")
    nothing = GridBuilder().grid(), None
    grid, problem = max(tables or read.values(), key=lambda f: len(f[0].cells), default=nothing)
    if problem:
        raise problem
    return grid


def _check_parts(data: bytes) -> bool:
    """Refuse XML entities, and say whether any cell has a formula."""
    formulas = False
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for part in archive.infolist():
                xml = archive.read(part).replace(b"\0", b"")
                if b"<!ENTITY" in xml:
                    raise BadFile(f"{part.filename} declares XML entities; the limit is none")
                formulas |= bool(_FORMULA.search(xml))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise BadFile(f"it is not {_KIND} ({error})") from None
    return formulas


def _rows(sheet: Any, as_typed: Any, cells_left: float) -> tuple[Grid, BadFile | None]:
    """The rows, and the first cell that has no value to read. `as_typed` shows the formulas."""
    for view in filter(None, (sheet, as_typed)):
        view.reset_dimensions()  # the size that a sheet declares is often wrong
    rows, comments, problem = dict[int, list[str]](), [], None
    typed_rows = as_typed.iter_rows() if as_typed else repeat(())
    for number, (row, typed) in enumerate(zip(sheet.iter_rows(), typed_rows), 1):
        cells_left -= len(row) or 0.5
        if cells_left < 0:
            raise BadFile("its cells lie so far apart that the sheet is past the limit", number)
        problem = problem or _cell_without_value(row, typed, number)
        texts = [_text(cell) for cell in row]
        joined = "".join(texts).strip()
        if joined[:2] in ("#", "%", "# ", "% "):
            comments.append((number, texts))
        elif joined:
            rows[number] = texts
    _fill_merged_cells(sheet, rows, cells_left)
    builder, last = GridBuilder(), rows[max(rows)] if rows else []
    builder.add(list(rows.values()), rows)
    hidden = [
        (n, next(filter(None, row)).strip()) for n, row in comments if is_hidden_row(row, last)
    ]
    return builder.grid(hidden=hidden), problem


def _fill_merged_cells(sheet: Any, rows: dict[int, list[str]], cells_left: float) -> None:
    """A merged cell stands for all that it covers, unless it is a title alone on its row."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as part:  # a sheet that is read row by row does not list them
        ranges = _MERGED.findall(part.read())
    width, end = max(map(len, rows.values()), default=0), max(rows, default=0)
    for left, top, right, bottom in (range_boundaries(found.decode()) for found in ranges):
        first, right, bottom = rows.get(top, []), min(right, width), min(bottom, end)
        if len(first) >= left and sum(map(bool, first)) > 1:
            cells_left -= (bottom - top + 1) * (right - left + 1)
            if cells_left < 0:
                raise BadFile("its merged cells are past the limit", top)
            for row in filter(None, map(rows.get, range(top, bottom + 1))):
                row += [""] * (right - len(row))
                row[left - 1 : right] = [first[left - 1]] * (right - left + 1)


def _cell_without_value(row: Any, typed: Any, line: int) -> BadFile | None:
    for cell in row:
        if cell.data_type == "e":
            return BadFile(f"cell {cell.coordinate} holds the error {cell.value}: mend it", line)
    for cell, formula in zip(row, typed):
        # A formula whose result is empty text is stored as text.
        if formula.data_type == "f" and cell.value is None and cell.data_type not in ("s", "str"):
            return BadFile(
                f"cell {formula.coordinate} holds a formula whose value was never calculated: "
                "open the workbook in a spreadsheet program, and save it again",
                line,
            )
    return None


def _text(cell: Any) -> str:
    """A cell as its user sees it, but with every digit."""
    value = cell.value
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool) and value % 1 == 0:
        padded = set(cell.number_format) == {"0"}
        return f"{int(value):0{len(cell.number_format) if padded else 1}d}"
    return str(value)
