"""Numbers and signs as people type them."""

import math
import re
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from nx_signed._core.messages import argument
from nx_signed._core.network import as_number, as_sign, plain_minus
from nx_signed.io._base.journal import assume
from nx_signed.io._base.problems import BadFile, shown

PRINTED = 0.0101  # correlations printed to two places may round either way
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_SPACERS = re.compile(r"(?<=\d)[ '’\u00a0\u202f\u2009](?=\d{3}\b)|(?<=^[+-])\s+")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_STORED = re.compile(r"-?\d+\.\d+(e-\d+)?")
_WHOLE = re.compile(r"0|-?[1-9]\d{0,17}")
_DECIMAL = re.compile(r"-?(0|[1-9]\d{0,14})([.,]\d+)?([eE][+-]\d\d?)?")
_EMPTY = {"", "na", "n/a", "nan", "none", "null", "<na>", "#n/a"}
_EMPTY |= {"#name?", "#value!", "#ref!", "#div/0!", "#num!", "#null!", "#error!"}  # of spreadsheets
_UNKNOWN = {".", "?", "unknown", "missing", "\N{EM DASH}"}
_TRUTHS = dict.fromkeys(["1", "1.0", "true", "t", "yes", "y"], True)
_TRUTHS |= dict.fromkeys(["0", "0.0", "false", "f", "no", "n"], False)


def is_missing(cell: str, strictly: bool = False) -> bool:
    """Whether a cell says that it has no value; `strictly`, as programs say it and not people."""
    return cell.lower() in _EMPTY or (not strictly and cell.lower() in _UNKNOWN)


def truth(cell: str) -> bool | None:
    return _TRUTHS.get(cell.lower())


def cell_key(value: Any) -> str | float:
    """What a cell and a value given by the user share if they mean the same: 2 and "2.0", say."""
    number = as_number(str(value))
    return number if math.isfinite(number) else folded(plain_minus(str(value)))


def folded(name: str) -> str:
    """A name without its letter case, its spacing and its choice of Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def without_point(name: str) -> str:
    """A whole number as an id: a program that takes ids for numbers writes 14226 as 14226.0."""
    return name[:-2] if name.endswith(".0") and name[:-2].isdigit() else name


def point_out_look_alikes(names: Sequence[str], things: str) -> None:
    """Warn if two of these distinct names may be one that was typed in two ways."""
    at_once = folded("\0".join(names)).split("\0")  # much quicker than one by one
    plain = [name.strip(" ").removesuffix(".") for name in at_once]
    if len(set(plain)) == len(plain):
        return
    first: dict[str, str] = {}
    for name, key in zip(names, plain):
        if not name.isdigit() and first.setdefault(key, name) != name:
            assume(f"{first[key]!r} and {name!r} are typed differently, so are two {things}")
            return


def _tidied(text: str) -> str:
    text = plain_minus(text).strip()
    if text[-1:] == "*" and text.rstrip("*")[-1:].isdigit():  # stars of significance
        text = text.rstrip("*")
    if text[:1] == "(" and text[-1:] == ")":  # as accountants write
        text = "-" + text[1:-1]
    elif text[-1:] == "-" and text[:1].isdigit():
        text = "-" + text[:-1]
    return _SPACERS.sub("", text)


def _with_point(text: str, decimal: str) -> str:
    grouping = "," if decimal == "." else "."
    if _GROUPED[decimal].fullmatch(text):
        text = text.replace(grouping, "")
    return "" if grouping in text else text.replace(",", ".")


def own_words(signs: Mapping[Any, Any] | None) -> dict[str | float, float | None]:
    """The user's ``signs=``, by `cell_key`."""
    given = (signs or {}).items()
    return {cell_key(word): None if value is None else as_number(value) for word, value in given}


def rough_number(cell: str) -> float:
    """A cell's number, well enough to tell what its column is; NaN if it has none."""
    if _WHOLE.fullmatch(cell):
        return float(cell)
    if cell[:1].isalpha():
        return math.nan
    text = _tidied(cell)
    readings = (as_number(_with_point(text, decimal)) for decimal in ".,")
    return next(filter(math.isfinite, readings), math.nan)


def is_value(cell: str) -> bool:
    """Whether a cell is a number or a word for a sign."""
    return math.isfinite(rough_number(cell)) or math.isfinite(as_sign(cell))


def numbers(
    cells: Sequence[str], lines: Sequence[int], decimal: str | None, usual: str = "."
) -> list[Any]:
    """Floats for cells of numbers or signs. A cell that is neither stays text; a blank is None.

    Without `decimal` the cells themselves show the decimal mark. If they do not, `usual` is
    what files like this one have, and a cell that would then be in thousands is an error.
    It is empty for a workbook, whose numeric cells come with a point whatever its text cells have.
    """
    if decimal != "," and (decimal or usual != ","):
        with suppress(ValueError):
            values = list(map(float, cells))
            if np.isfinite(values).all():
                return values
    tidy = {cell: _tidied(cell) for cell in dict.fromkeys(cells)}
    read: dict[str, Any] = {}
    if not usual:
        read = {cell: float(tidy.pop(cell)) for cell in list(tidy) if _STORED.fullmatch(cell)}
    decimal = decimal or _decimal_mark(tidy, cells, lines, usual or ".")
    for cell, text in tidy.items():
        value = as_sign(_with_point(text, decimal))
        read[cell] = value if math.isfinite(value) else cell or None
    return list(map(read.__getitem__, cells))


def _decimal_mark(
    tidy: dict[str, str], cells: Sequence[str], lines: Sequence[int], usual: str
) -> str:
    marked = {cell: text for cell, text in tidy.items() if "," in text or "." in text}
    for text in marked.values():
        if not _EITHER_WAY.fullmatch(text):
            fitting = [mark for mark in ".," if math.isfinite(as_number(_with_point(text, mark)))]
            if len(fitting) == 1:
                return fitting[0]
    for cell, text in marked.items():
        if usual not in text and _EITHER_WAY.fullmatch(text):
            raise BadFile(
                f"{shown(cell)} could be thousands or a decimal: pass {argument('decimal', '.')} "
                f"or {argument('decimal', ',')}",
                lines[cells.index(cell)],
            )
    return usual


def typed(cells: Sequence[str], decimal: str) -> list[Any]:
    """An extra column: numbers if all are plainly so, else text as typed. A blank is None."""
    if all(map(_WHOLE.fullmatch, cells)):
        return list(map(int, cells))
    plain = {cell: plain_minus(cell) for cell in set(cells) if cell}
    read: dict[str, Any]
    if all(map(_WHOLE.fullmatch, plain.values())):
        read = {cell: int(text) for cell, text in plain.items()}
    elif all(
        _DECIMAL.fullmatch(text) and ("," not in text or decimal == ",") for text in plain.values()
    ):
        read = {cell: float(text.replace(",", ".")) for cell, text in plain.items()}
    else:
        read = {cell: cell for cell in plain}
    return list(map(read.get, cells))
