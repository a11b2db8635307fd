"""Python values that GEXF has no type for, as JSON that other programs skip.

This is a stored format: what one release writes, every later one must read. Version 2 keeps
the JSON in a processing instruction, which GEXF's schema allows anywhere. Version 1 kept it in
an attribute, which the schema does not. Version 3 adds periods.
"""

import datetime
import json
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from nx_signed.io._base.problems import BadFile
from nx_signed.io._formats.xml_tree import Element

VERSION, STATIC_VERSION = 3, 2  # a graph without periods needs nothing from version 3
_TARGET = "nx-signed"
_EXACT_1, _FORMAT_1 = "nxs:exact", "nxs:format"

_PLAIN = frozenset([type(None), str, int, float, bool])
_COLLECTIONS: dict[str, Any] = {"tuple": tuple, "list": list, "set": set, "frozenset": frozenset}
_AS_TEXT: dict[str, tuple[type, Callable[[Any], str], Callable[[str], Any]]] = {
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "datetime": (datetime.datetime, datetime.datetime.isoformat, datetime.datetime.fromisoformat),
    "date": (datetime.date, datetime.date.isoformat, datetime.date.fromisoformat),
    "complex": (complex, str, complex),
    "decimal": (Decimal, str, Decimal),
    "fraction": (Fraction, str, lambda text: Fraction(*map(int, text.split("/")))),
}


def plain(value: Any) -> Any:
    """NumPy values as Python's own, at any depth. A value of an unknown type becomes its text."""
    if type(value) in _PLAIN:
        return value
    if type(value) is dict:  # nearly every value is one of these two, so they skip the other tests
        return {
            key if type(key) is str else plain(key): item if type(item) in _PLAIN else plain(item)
            for key, item in value.items()
        }
    if isinstance(value, np.floating):
        return float(value)
    if isinstance(value, np.datetime64 | np.timedelta64):
        return str(value)
    if isinstance(value, np.generic | np.ndarray):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return plain(dict(value.items()))
    for kind in _COLLECTIONS.values():
        if isinstance(value, kind):
            return kind(map(plain, value))
    if isinstance(value, int | float):
        return int(value) if isinstance(value, int) else float(value)
    return value if isinstance(value, tuple(t for t, *_ in _AS_TEXT.values())) else str(value)


def stored(**fields: Any) -> str:
    """The XML that restores these named, plain values; nothing if there is nothing to restore."""
    tagged = {name: _tagged(v) for name, v in fields.items() if (name, v) != ("values", {})}
    if not tagged:
        return ""
    text = json.dumps(tagged, separators=(",", ":")).replace(">", "\\u003e").replace("<", "\\u003c")
    return f"<?{_TARGET} {text}?>"


def fields_of(element: Element) -> dict[str, Any]:
    """The values that were `stored` in an element."""
    text = element.instructions.get(_TARGET, element.get(_EXACT_1))
    if text is None:
        return {}
    try:
        fields = {name: _untagged(v) for name, v in json.loads(text).items()}
        hash((fields.get("name"), fields.get("key")))
        fields["values"] = dict(fields.get("values", {}))
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError):
        raise BadFile(f"the values that {_TARGET} stored here are damaged", element.line) from None
    return fields


def version_of(root: Element) -> str | None:
    """The version of the stored format; None for a file that another program wrote."""
    version = fields_of(root).get("format", root.get(_FORMAT_1))
    return None if version is None else str(version)


def _tagged(value: Any) -> Any:
    if isinstance(value, dict):
        return ["dict", [[_tagged(key), _tagged(item)] for key, item in value.items()]]
    for tag, kind in _COLLECTIONS.items():
        if isinstance(value, kind):
            return [tag, list(map(_tagged, value))]
    for tag, (kind, write, _) in _AS_TEXT.items():
        if isinstance(value, kind):
            return [tag, write(value)]
    return value


def _untagged(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    tag, body = value
    if tag == "dict":
        return {_untagged(key): _untagged(item) for key, item in body}
    if tag in _COLLECTIONS:
        return _COLLECTIONS[tag](map(_untagged, body))
    return _AS_TEXT[tag][2](body)
