"""Opens a file, whatever it is packed or encoded in."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from charset_normalizer import from_bytes

from nx_signed._core.messages import argument
from nx_signed.io._base.journal import assume, reading_of
from nx_signed.io._base.problems import BadFile, shown, too_large_unpacked, unpacking_limit
from nx_signed.io._cells.grid import Grid, split_text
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


# From the bytes of a file, packed or not, to text with plain line ends.


_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"'](?!utf)([\w.-]+)", re.IGNORECASE)
_WIDE = ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]  # in which every digit has a zero byte
_NARROW = ["ascii", "utf_8", "cp1252"]


def unpacked(data: bytes) -> bytes:
    """The contents of a gzip file; any other bytes as they are."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    pieces, bytes_left = [], unpacking_limit(len(data))
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while piece := file.read(1 << 20):
                pieces.append(piece)
                bytes_left -= len(piece)
                if bytes_left < 0:
                    raise too_large_unpacked(len(data))
    except (OSError, EOFError, zlib.error) as error:
        raise BadFile(f"the gzip data is damaged or cut short ({error})") from None
    return b"".join(pieces)


def decoded(data: bytes, encoding: str | None) -> str:
    """The text, in the encoding that is given, or that XML declares, or else the likeliest."""
    declared = _DECLARED.match(data)
    name = encoding or (declared[1].decode() if declared else _likeliest(data))
    try:
        text = data.decode(name)
    except LookupError:
        raise BadFile(f"unknown encoding {name!r}") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        cause = f"this is not valid {name}: pass the right {argument('encoding')}"
        raise BadFile(cause, line) from None
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise BadFile(f"a NUL byte: this is not text, or it needs {argument('encoding')}", line)
    return text


def _likeliest(data: bytes) -> str:
    found = from_bytes(data, cp_isolation=_WIDE if b"\0" in data else _NARROW).best()
    if found is None and b"\0" in data:
        raise BadFile(f"a NUL byte: it is not a text file, or it needs {argument('encoding')}")
    if found and found.encoding != "cp1252":
        return found.encoding
    odd = re.search(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data)
    if odd is None:
        return "ascii"
    line = data.count(b"\n", 0, odd.start()) + 1
    if found is None:
        raise BadFile(
            "this is neither UTF-8 nor Western Windows text throughout: pass "
            f"{argument('encoding')}, such as "
            "'cp1250' (Central European), 'cp1251' (Cyrillic), 'cp1252' or 'mac-roman'",
            line,
        )
    assume(
        f"line {line} is not UTF-8, so the file was read as Windows-1252, in which it has "
        f"{shown(odd[0].decode('cp1252'))}; {argument('encoding')} overrides"
    )
    return "cp1252"
