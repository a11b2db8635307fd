"""Reads GEXF 1.1 to 1.3, whether Gephi's, NetworkX's or ours, and defines what ours adds to it."""

import datetime
import json
import math
import re
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import by_caller
from nx_signed._core.network import as_number
from nx_signed._core.palette import channels, sign_colour
from nx_signed.io._base.journal import assume
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._formats.edge_attributes import named_by_label, with_signs
from nx_signed.io._formats.xml_tree import (
    Element,
    XmlEdge,
    XmlNode,
    check_defaults,
    typed_value,
    xml_listing,
)

_KEPT = ("label", "start", "end", "timestamp", "timestamps", "intervals", "pid", "kind")
_SIGN_ONLY = {sign: {"color": channels(sign_colour(sign))} for sign in (1, -1)}


def read_gexf(root: Element, options: Options, characters: int) -> Listing:
    """The graph of the file, with any hierarchy flattened."""
    version = version_of(root)
    ours = version is not None
    if ours and version not in [str(number) for number in range(1, VERSION + 1)]:
        raise BadFile(f"a later release wrote it, in format {shown(version)}: upgrade")
    if len(root.findall("graph")) != 1:
        raise BadFile("a GEXF file has exactly one <graph>")
    graph = root.findall("graph")[0]
    node_elements, edge_elements = list(graph.iter("node")), list(graph.iter("edge"))
    exact_graph = fields_of(graph)
    periodic = ours and "periods" in exact_graph
    of_nodes, of_edges = (_Columns(graph, owner, periodic) for owner in ("node", "edge"))
    defaults = len(of_nodes.defaults) + len(of_edges.defaults)
    check_defaults(defaults, len(node_elements) + len(edge_elements), characters)

    nodes = []
    for element in node_elements:
        attributes, exact = of_nodes.read(element), fields_of(element)
        if attributes.get("label") in (element.need("id"), ""):
            del attributes["label"]
        attributes.update(exact.get("values", ()))
        nodes.append(XmlNode(element, exact.get("name", element.get("id")), attributes))

    edges, keys, changes = [], [], []
    usual = graph.get("defaultedgetype", "undirected").lower()
    for element in edge_elements:
        if ours:  # it only tells Gephi to keep friendly and hostile ties apart
            element.attrib.pop("kind", None)
        attributes, exact = of_edges.read(element), fields_of(element)
        if "weight" in element.attrib and (ours or "weight" not in of_edges.dynamic(element)):
            attributes["weight"] = typed_value(element.get("weight"), "double", element.line)
        if ours and attributes.get("viz") in _SIGN_ONLY.values():
            del attributes["viz"]
        attributes.update(exact.get("values", ()))
        edges.append(XmlEdge(element, attributes, element.get("type", usual).lower() != "directed"))
        changes.append(exact.get("changes", {}))
        keys.append(exact.get("key", None if ours else attributes.pop("networkx_key", None)))

    if of_edges.has_changing_weights and options.time is None:
        assume(
            "some weights or signs change over time, and each tie was given its latest. All are "
            "kept in weight_over_time and sign_over_time, from which "
            f"{by_caller('snapshots', 'nx-signed timeline')} takes each period's"
        )
    listing = xml_listing(nodes, edges, "GEXF")
    listing.nodes = listing.nodes if ours else named_by_label(listing.nodes)
    listing.directed = None if edges else usual == "directed"
    listing.keys = keys if exact_graph.get("multigraph") else None
    listing.graph = {"name": graph.get("name")} if graph.get("name") else {}
    listing.graph.update(exact_graph.get("values", ()))
    if periodic:
        return with_signs(by_period(listing, exact_graph, changes), None, options)
    return with_signs(listing, [edge.line for edge in edge_elements], options)


def _times(element: Element) -> tuple[str | None, str | None]:
    """When a value or a spell starts and ends."""
    start, end = (element.get(side) or element.get(f"{side}open") for side in ("start", "end"))
    return start or element.get("timestamp"), end or element.get("timestamp")


def _moment(time: str | None) -> tuple[float, str]:
    """A key that sorts times, whether they are numbers or dates."""
    number = as_number(time)
    return (number, "") if math.isfinite(number) else (-math.inf, time or "")


class _Columns:
    """The attributes that a file declares for its nodes, or for its edges."""

    def __init__(self, graph: Element, owner: str, periodic: bool) -> None:
        self._periodic = periodic
        self._declared: dict[str, tuple[Hashable, str]] = {"weight": ("weight", "double")}
        self._hidden, self._dynamic, self.has_changing_weights = set(), set(), False
        self.defaults: Attributes = {}
        for group in graph.findall("attributes"):
            for column in group.findall("attribute") if group.get("class") == owner else ():
                number, kind, exact = column.need("id"), column.get("type", ""), fields_of(column)
                name = exact.get("name", column.get("title", number))
                if group.get("mode") == "dynamic":
                    self._dynamic.add(number)
                    name = "weight" if number == "weight" and owner == "edge" else name
                self._declared[number] = name, kind
                if exact.get("copy"):
                    self._hidden.add(number)
                for default in column.findall("default"):
                    self.defaults[name] = typed_value(default.text or "", kind, default.line)

    def dynamic(self, element: Element) -> set[Hashable]:
        """The attributes that the element has values of over time. They override static ones."""
        return {
            self._declared[number][0]
            for entry in element.findall("attvalues/attvalue")
            if (number := entry.get("for") or entry.need("id")) in self._dynamic
            or any(_times(entry))
        }

    def read(self, element: Element) -> Attributes:
        found: Attributes = {name: element.get(name) for name in _KEPT if name in element.attrib}
        given: dict[Hashable, list] = {}
        for entry in element.findall("attvalues/attvalue"):
            number = entry.get("for") or entry.need("id")
            if number not in self._declared:
                raise BadFile(f"no <attribute> declares {shown(number)}", entry.line)
            if number not in self._hidden:
                name, kind = self._declared[number]
                value = typed_value(entry.need("value"), kind, entry.line)
                given.setdefault(name, []).append((value, *_times(entry)))
        found.update(self.defaults)
        if self._periodic:
            found["over time"] = {n: given.pop(n) for n in list(given) if given[n][0][1]}
        # An attribute that changes over time becomes a list of (value, start, end).
        for name, values in given.items():
            found[name] = values[0][0] if len(values) == 1 else values
            if (len(values) == 1 or name in ("sign", "weight")) and any(any(v[1:]) for v in values):
                found[f"{name}_over_time"] = values
        for name in ("sign", "weight"):
            if len(values := given.get(name, [])) > 1:
                found[name] = max(values[::-1], key=lambda entry: _moment(entry[1]))[0]
                self.has_changing_weights |= len({value for value, *_ in values}) > 1
        if spells := element.findall("spells/spell"):
            found["spells"] = list(map(_times, spells))
        if viz := read_viz(element):
            found["viz"] = viz
        return found


# The dynamic GEXF that `write_gexf` makes of a timeline, which is version 3 of the stored format.
#
# The graph's stored ``periods`` are (name, start, end). Its ``signed_weights`` says whether a
# hostile tie's weight is negative. An edge's ``changes`` restore its values in single periods.


def by_period(listing: Listing, stored: dict[str, Any], changes: list[Any]) -> Listing:
    """An edge for each period of each tie, with that period as its ``time``."""
    try:
        return _by_period(listing, stored, changes)
    except (LookupError, TypeError, ValueError, AttributeError):
        raise BadFile("its spells do not fit the periods that are stored in it") from None


def _by_period(listing: Listing, stored: dict[str, Any], changes: list[Any]) -> Listing:
    names, starts, ends = zip(*stored["periods"])
    first, last = ({time: place for place, time in enumerate(own)} for own in (starts, ends))

    def places(start: str, end: str) -> range:
        return range(first[start], last[end] + 1)

    def changing(attributes: Attributes) -> Iterator[tuple[Any, dict[int, Any]]]:
        for name, values in attributes.pop("over time", {}).items():
            yield name, {at: value for value, *span in values for at in places(*span)}

    for _, own in listing.nodes:
        own |= {name: {names[at]: by[at] for at in by} for name, by in changing(own)}
        own["periods"] = [names[at] for span in own.pop("spells", ()) for at in places(*span)]
    rows, ties = [], []
    for row, (tie, exact) in enumerate(zip(listing.ties, changes)):
        values = dict(changing(tie))
        for place in (at for span in tie["spells"] for at in places(*span)):
            now = {name: by[place] for name, by in values.items() if place in by}
            if stored["signed_weights"] and "weight" in now:
                now["weight"] *= now["sign"]
            rows.append(row)
            ties.append(now | exact.get(place, {}) | {"time": names[place]})
    listing.graph["periods"] = list(names)
    mutual = None if listing.mutual is None else listing.mutual[np.array(rows, int)]
    ends_now = listing.tails[np.array(rows, int)], listing.heads[np.array(rows, int)]
    return replace(listing, tails=ends_now[0], heads=ends_now[1], ties=ties, mutual=mutual)


# GEXF's colours, sizes and positions, and the ``viz`` dict in which NetworkX keeps them.


_SINGLE = {"size": "double", "thickness": "double", "shape": "string"}
_SHAPES = {
    "node": ("disc", "square", "triangle", "diamond"),
    "edge": ("solid", "dotted", "dashed", "double"),
}
_EXTENT = {"node": "size", "edge": "thickness"}


def read_viz(element: Element) -> Attributes:
    viz: Attributes = {}
    for child in element:
        if child.tag in _SINGLE:
            viz[child.tag] = typed_value(child.need("value"), _SINGLE[child.tag], child.line)
        elif child.tag in ("color", "position"):
            part = viz[child.tag] = {
                name: typed_value(text, "int" if name in "rgb" else "double", child.line)
                for name, text in child.attrib.items()
                if name in tuple("rgbaxyz")
            }
            if re.fullmatch("#[0-9a-fA-F]{6}", child.get("hex", "")):
                part.update(channels(child.get("hex")))
    return viz


def writable_viz(viz: Any, owner: str) -> Attributes:
    """The parts of a plain ``viz`` value that GEXF's schema allows on a node, or on an edge."""

    def real(value: Any) -> bool:
        return type(value) in (int, float) and abs(value) < 1e38

    def complete(part: Any, needed: str, optional: str) -> bool:
        fits = isinstance(part, dict) and set(needed) <= part.keys() <= {*needed, optional}
        return fits and all(map(real, part.values()))

    found: Attributes = {}
    for tag, part in viz.items() if isinstance(viz, dict) else ():
        sized = tag == _EXTENT[owner] and real(part) and part >= 0
        if sized or (tag == "shape" and part in _SHAPES[owner]):
            found[tag] = part
        elif tag == "position" and owner == "node" and complete(part, "xy", "z"):
            found[tag] = part | {"z": part.get("z", 0.0)}
        elif tag == "color" and complete(part, "rgb", "a"):
            found[tag] = {
                name: min(max(value, 0), 1) if name == "a" else min(max(round(value), 0), 255)
                for name, value in part.items()
            }
    return found


def viz_elements(viz: Attributes) -> str:
    """The XML for what `writable_viz` gave. Gephi Lite drops a colour that has an opacity."""
    elements = []
    for tag, part in viz.items():
        values = part if isinstance(part, dict) else {"value": part}
        attributes = " ".join(f'{name}="{value}"' for name, value in values.items() if name != "a")
        elements.append(f"<viz:{tag} {attributes}/>")
    return "".join(elements)


# Python values that GEXF has no type for, as JSON that other programs skip.
#
# This is a stored format: what one release writes, every later one must read. Version 2 keeps
# the JSON in a processing instruction, which GEXF's schema allows anywhere. Version 1 kept it in
# an attribute, which the schema does not. Version 3 adds periods.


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
