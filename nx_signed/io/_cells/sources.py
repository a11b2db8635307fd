"""Opens a file, whatever it is packed or encoded in."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from nx_signed.io._base.journal import reading_of
from nx_signed.io._base.problems import BadFile
from nx_signed.io._cells.decoding import decoded, unpacked
from nx_signed.io._cells.grid import Grid
from nx_signed.io._cells.splitting import split_text
from nx_signed.io._cells.spreadsheet import sheet_grid

ZIP = b"PK\x03\x04"


def contents(path: str | os.PathLike[str]) -> bytes:
    """The unpacked bytes of a file."""
    data = Path(path).read_bytes()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise BadFile("it is an old or a password-protected workbook: save it as xlsx or CSV")
    return unpacked(data)


@contextmanager
def opened_table(path: str | os.PathLike[str], encoding: str | None) -> Iterator[Grid]:
    """Yield the cells of a table of nodes, and put the file's name on every error and guess."""
    with reading_of(os.fspath(path), {}):
        data = contents(path)
        yield (
            sheet_grid(data, None) if data.startswith(ZIP) else split_text(decoded(data, encoding))
        )
