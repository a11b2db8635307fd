"""From the bytes of a file, packed or not, to text with plain line ends."""

import codecs
import gzip
import io
import re
import zlib

from nx_signed._core.messages import argument
from nx_signed.io._base.journal import assume
from nx_signed.io._base.problems import BadFile, too_large_unpacked, unpacking_limit

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
# What other code pages look like when read as the Western one.
_GARBLED = re.compile(r"[À-ÿ]{4}|\b[À-ÿ]{3}\b|[a-zA-Z][£¥³¹¿¯¼¾¡±¶][a-z]|[£¥¯][a-z]{3}")


def unpacked(data: bytes) -> bytes:
    """The contents of a gzip file; any other bytes as they are."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    pieces, room = [], unpacking_limit(len(data))
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while piece := file.read(1 << 20):
                pieces.append(piece)
                room -= len(piece)
                if room < 0:
                    raise too_large_unpacked(len(data))
    except (OSError, EOFError, zlib.error) as error:
        raise BadFile(f"the gzip data is damaged or cut short ({error})") from None
    return b"".join(pieces)


def decoded(data: bytes, encoding: str | None) -> str:
    """The text, in the encoding that is marked, given, declared or likeliest."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    name = marked or encoding or _unmarked(data)
    try:
        text = data.decode(name or "utf-8")
    except LookupError:
        raise BadFile(f"unknown encoding {name!r}") from None
    except UnicodeDecodeError as error:
        line = _plain(data[: error.start].decode(name or "utf-8", "replace")).count("\n") + 1
        if name:
            raise BadFile(
                f"this is not valid {name}: pass the right {argument('encoding')}", line
            ) from None
        text = _western(data, line)
    text = _plain(text)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise BadFile(f"a NUL byte: this is not text, or it needs {argument('encoding')}", line)
    return text


def _plain(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked(data: bytes) -> str | None:
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 16, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARED.match(start)
    # A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    return declared[1].decode() if declared and b"16" not in declared[1] else None


def _western(data: bytes, line: int) -> str:
    """Text that is not UTF-8, in the commonest Windows code page unless it clearly is not."""
    if b"\0" in data:
        raise BadFile("it is not a text file, nor an xlsx workbook")
    text = data.decode("cp1252", "replace")
    partly = data.decode("utf-8", "ignore")
    if "\ufffd" in text or _GARBLED.search(text) or not partly.isascii():
        raise BadFile(
            "this is neither UTF-8 nor Western Windows text throughout: pass "
            f"{argument('encoding')}, such as "
            "'cp1250' (Central European), 'cp1251' (Cyrillic), 'cp1252' or 'mac-roman'",
            line,
        )
    assume(
        f"line {line} is not UTF-8, so the file was read as Windows-1252; {argument('encoding')} "
        "overrides"
    )
    return text
