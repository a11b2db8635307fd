"""Opens a file, whatever it is packed or encoded in."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from nx_signed.io._journal import reading_of
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.decoding import decoded, unpacked
from nx_signed.io._tables.rows import Rows, split_rows
from nx_signed.io._tables.spreadsheet import sheet_rows

ZIP = b"PK\x03\x04"


@contextmanager
def opened(
    path: str | os.PathLike[str], own_words: Mapping[str | float, float | None] | None = None
) -> Iterator[bytes]:
    """Yield the unpacked bytes, and put the file's name on every error and guess."""
    data = Path(path).read_bytes()
    with reading_of(os.fspath(path), own_words or {}):
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise BadFile("it is an old or a password-protected workbook: save it as xlsx or CSV")
        yield unpacked(data)


def node_rows(data: bytes, encoding: str | None) -> Rows:
    """The rows of a table that lists nodes, and so need hold no numbers."""
    if data.startswith(ZIP):
        return sheet_rows(data, None)
    return split_rows(decoded(data, encoding), of_ties=False)
