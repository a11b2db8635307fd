"""The rows of an xlsx workbook, through openpyxl."""

import datetime
import io
import warnings
import zipfile
import zlib
from typing import Any

from nx_signed._files.problems import BadFile, pick, too_large_unpacked, unpacking_limit
from nx_signed._files.tables.rows import Rows
from nx_signed._runtime.arguments import InputError
from nx_signed._runtime.extras import import_extra

_FREE_CELLS = 1_000_000


def sheet_rows(data: bytes, wanted: object) -> Rows:
    """The only sheet with anything on it, or the one that is wanted."""
    openpyxl = import_extra("openpyxl", "xlsx", "reading xlsx")
    size = _checked_size(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions, which hold no ties
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = book.worksheets
            if wanted is not None:
                sheets = [sheets[pick([sheet.title for sheet in sheets], wanted, "sheets")]]
            read = {sheet.title: _rows(sheet, _FREE_CELLS + size) for sheet in sheets}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part causes
        raise BadFile(f"it is not a readable xlsx workbook ({error})") from None
    tables = [rows for rows in read.values() if any(sum(map(bool, r)) > 1 for r in rows.cells)]
    if len(tables) > 1:
        pick(list(read), None, "sheets")
    return tables[0] if tables else Rows([], [])


def _checked_size(data: bytes) -> int:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(part.file_size for part in archive.infolist())
            if size > unpacking_limit(len(data)):
                raise too_large_unpacked(len(data))
            for part in archive.infolist():
                if b"<!ENTITY" in archive.read(part).replace(b"\0", b""):
                    raise BadFile(f"{part.filename} declares XML entities; the limit is none")
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise BadFile(f"it is not a readable xlsx workbook ({error})") from None
    return size


def _rows(sheet: Any, room: float) -> Rows:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    cells, lines = [], []
    for number, row in enumerate(sheet.iter_rows(), 1):
        room -= len(row) or 0.5
        if room < 0:
            raise BadFile("its cells lie so far apart that the sheet is past the limit", number)
        texts = [_text(cell) for cell in row]
        joined = "".join(texts).strip()
        if joined and joined[:2] not in ("#", "%", "# ", "% "):
            cells.append(texts)
            lines.append(number)
    return Rows(cells, lines)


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
