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
from nx_signed.io._problems import (
    BadFile,
    check_archive,
    pick,
)
from nx_signed.io._tables.rows import Rows, is_hidden_row

_KIND = "a readable xlsx workbook"
_FORMULA = re.compile(rb"<(\w+:)?f[ >/]")
_FREE_CELLS = 1_000_000


def sheet_rows(data: bytes, wanted: object) -> Rows:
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
    tables = [
        found for found in read.values() if any(sum(map(bool, r)) > 1 for r in found[0].cells)
    ]
    if len(tables) > 1:
        pick(list(read), None, "sheets")
    rows, problem = max(
        tables or read.values(), key=lambda found: len(found[0].cells), default=(Rows([], []), None)
    )
    if problem:
        raise problem
    return rows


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


def _rows(sheet: Any, as_typed: Any, room: float) -> tuple[Rows, BadFile | None]:
    """The rows, and the first cell that has no value to read. `as_typed` shows the formulas."""
    for view in filter(None, (sheet, as_typed)):
        view.reset_dimensions()  # the size that a sheet declares is often wrong
    rows, lines, comments, problem = Rows([], []), [], [], None
    typed_rows = as_typed.iter_rows() if as_typed else repeat(())
    for number, (row, typed) in enumerate(zip(sheet.iter_rows(), typed_rows), 1):
        room -= len(row) or 0.5
        if room < 0:
            raise BadFile("its cells lie so far apart that the sheet is past the limit", number)
        problem = problem or _cell_without_value(row, typed, number)
        texts = [_text(cell) for cell in row]
        joined = "".join(texts).strip()
        if joined[:2] in ("#", "%", "# ", "% "):
            comments.append((number, texts))
        elif joined:
            rows.cells.append(texts)
            lines.append(number)
    rows.lines = lines
    for number, texts in comments if lines else ():
        if is_hidden_row(texts, rows.cells[-1]):
            rows.hidden.append((number, next(filter(None, texts)).strip()))
    return rows, problem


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
