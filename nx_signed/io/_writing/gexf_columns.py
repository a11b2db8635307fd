"""Fits attributes of any name and type into GEXF's typed columns."""

import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from typing import Any, NamedTuple

from nx_signed._core.building import Attributes
from nx_signed.io._formats.gexf.exact import stored

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {space: f"&#{ord(space)};" for space in "\t\n\r\x85\u2028\u2029"}
)
_SPELLINGS = {
    "True": "true",
    "False": "false",
    "inf": "Infinity",
    "-inf": "-Infinity",
    "nan": "NaN",
}
_KINDS = {type(None): "none", bool: "boolean", float: "double"}
_BUILT_IN = ("id", "label", "weight", "timeset")  # the ids of Gephi's own columns
_WIDEST_INTEGER = 2**53  # JavaScript rounds larger ones


def legible(value: Any) -> str:
    """A value as text, with the characters that XML forbids written as Python would."""
    return _FORBIDDEN.sub(lambda found: ascii(found[0])[1:-1], str(value))


def quoted(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'


class _Column(NamedTuple):
    id: str  # quoted
    kind: str


class Columns:
    """The columns for the nodes, or for the edges.

    A column never takes a `reserved` title, which would upset some reader. One with a
    `shadowed` title is written twice, since Gephi Lite puts the look of a node in its place.
    """

    def __init__(
        self,
        rows: Iterable[Attributes],
        reserved: Collection[str],
        shadowed: Collection[str],
        beside: "Columns | None" = None,
    ) -> None:
        kinds: dict[Hashable, set[str]] = defaultdict(set)
        for row in rows:
            for name, value in row.items():
                kinds[name].add(_KINDS.get(type(value)) or _kind(value))
        self._taken = {*reserved, *shadowed, *(name for name in kinds if isinstance(name, str))}
        self._columns: dict[Hashable, list[_Column]] = {}
        self._declarations: list[str] = []
        self._ids: set[str] = set(beside._ids if beside else _BUILT_IN)
        for name, found in kinds.items():
            found -= {"none"}
            kind = (
                "double" if found == {"long", "double"} else found.pop() if len(found) == 1 else ""
            )
            usable = name == legible(name) and name not in reserved and name != ""
            title = str(name) if usable else self._free(legible(name))
            exact = "" if usable else stored(name=name)
            self._columns[name] = [self._declare(title, kind or "string", exact)]
            if name in shadowed:
                copy = self._declare(self._free(title), kind or "string", stored(copy=True))
                self._columns[name].append(copy)

    def add_copy(self, title: str, kind: str) -> str:
        """Declare a column that is only for other programs, and return its quoted id."""
        return self._declare(self._free(title), kind, stored(copy=True)).id

    def _free(self, title: str) -> str:
        while title in self._taken or not title:
            title += "_"
        self._taken.add(title)
        return title

    def _declare(self, title: str, kind: str, exact: str) -> _Column:
        key = title  # Gephi heads its exports with the ids, whose letter case it ignores
        while key.lower() in self._ids:
            key += "_"
        self._ids.add(key.lower())
        head = f'<attribute id={quoted(key)} title={quoted(title)} type="{kind}"'
        self._declarations.append(
            f"      {head}>{exact}</attribute>\n" if exact else f"      {head}/>\n"
        )
        return _Column(quoted(key), kind)

    def declarations(self, owner: str, mode: str = "static", more: str = "") -> str:
        if not self._declarations:
            return ""
        body = "".join(self._declarations) + more
        return f'    <attributes class="{owner}" mode="{mode}">\n{body}    </attributes>\n'

    def cells(self, row: Attributes) -> tuple[str, Attributes]:
        """The XML of a row's values, and those values that it does not give back exactly."""
        cells, inexact = self.each_cell(row)
        return f"<attvalue {'/><attvalue '.join(cells)}/>" if cells else "", inexact

    def each_cell(self, row: Attributes) -> tuple[list[str], Attributes]:
        cells: list[str] = []
        inexact: Attributes = {}
        for name, value in row.items():
            if value is None:
                inexact[name] = None
                continue
            columns = self._columns[name]
            if columns[0].kind == "string":
                text = legible(value)
                if text != value:
                    inexact[name] = value
                text = text.translate(_ESCAPES)
            else:
                text = repr(value)
                text = _SPELLINGS.get(text, text)
            for column in columns:
                cells.append(f'for={column.id} value="{text}"')
        return cells, inexact


def _kind(value: Any) -> str:
    return "long" if type(value) is int and abs(value) <= _WIDEST_INTEGER else "string"
