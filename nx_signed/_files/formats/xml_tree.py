"""XML as a tree that knows its line numbers, and the graph in such a tree."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from xml.parsers import expat

import numpy as np

from nx_signed._files.listing import Listing, checked_signs, edge_namer
from nx_signed._files.options import Options
from nx_signed._files.problems import BadFile, shown
from nx_signed._files.tables.roles import sign_and_weight
from nx_signed._graph.building import Attributes
from nx_signed._graph.edge_values import as_number, as_sign, plain_minus

_DEEPEST = 200
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


@dataclass(slots=True)
class Element:
    """An element, named without its namespace prefix."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "".join(self.pieces)

    def get(self, name: str, default: Any = None) -> Any:
        return self.attributes.get(name, default)

    def need(self, name: str) -> str:
        if name not in self.attributes:
            raise BadFile(f"this <{self.tag}> has no {name}", self.line)
        return self.attributes[name]

    def under(self, *path: str) -> list["Element"]:
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def everywhere(self, tag: str) -> Iterator["Element"]:
        for child in self.children:
            if child.tag == tag:
                yield child
            if child.children:
                yield from child.everywhere(tag)


def parse_xml(text: str) -> Element:
    """The root element. Entities, which could expand without bound, are refused."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack = [Element("", {}, 0)]
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber + skipped)
        if len(stack) > _DEEPEST:
            raise BadFile(f"elements are nested past the limit of {_DEEPEST}", element.line)
        stack[-1].children.append(element)
        stack.append(element)

    def refuse(*declaration: object) -> None:
        line = parser.CurrentLineNumber + skipped
        raise BadFile("it declares an XML entity or default; the limit on expansion is none", line)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: stack.pop()
    parser.CharacterDataHandler = lambda piece: stack[-1].pieces.append(piece)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(body.encode("utf-8", "surrogatepass"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise BadFile(f"the XML is broken: {cause}", error.lineno + skipped) from None
    return stack[0].children[0]


def typed_value(text: str, kind: str, line: int) -> Any:
    """The value of an attribute of one of the types that GEXF and GraphML share."""
    kind = kind.lower()
    try:
        if kind in ("int", "integer", "long", "short", "byte", "biginteger"):
            return int(plain_minus(text))
        if kind in ("float", "double", "bigdecimal"):
            return float(plain_minus(text))
        return _TRUTHS[text.strip().lower()] if kind == "boolean" else text
    except (ValueError, KeyError):
        if not text.strip():
            return None
        raise BadFile(f"{shown(text)} is not of the declared type {kind}", line) from None


def check_defaults(defaults: int, elements: int, characters: int) -> None:
    if defaults * elements > 1_000_000 + characters:
        raise BadFile(f"{defaults:,} default values on {elements:,} elements are past the limit")


class XmlNode(NamedTuple):
    element: Element
    name: Hashable
    attributes: Attributes


class XmlEdge(NamedTuple):
    element: Element
    attributes: Attributes
    mutual: bool


def xml_listing(nodes: list[XmlNode], edges: list[XmlEdge], options: Options) -> Listing:
    """Join edges to their nodes, and find their signs."""
    index: dict[str, int] = {}
    seen = set()
    for place, (element, name, _) in enumerate(nodes):
        if index.setdefault(element.need("id"), place) != place or name in seen:
            raise BadFile(f"a second node is {shown(name)}", element.line)
        seen.add(name)

    def place_of(element: Element, end: str) -> int:
        if element.need(end) not in index:
            raise BadFile(f"the {end} {shown(element.get(end))} is not a node", element.line)
        return index[element.get(end)]

    tails, heads = (
        np.array([place_of(edge.element, end) for edge in edges], np.int32)
        for end in ("source", "target")
    )
    ties = [edge.attributes for edge in edges]
    if ties:
        lines = [edge.element.line for edge in edges]
        _add_signs(ties, options, edge_namer([node.name for node in nodes], tails, heads, lines))
    mutual = np.array([edge.mutual for edge in edges], bool)
    return Listing([node[1:] for node in nodes], tails, heads, ties, mutual)


def _add_signs(ties: list[Attributes], options: Options, name: Any) -> None:
    uses = Counter(key for tie in ties for key in tie if key not in ("viz", "id"))
    asked = {str(role).lower() for role in (options.sign, options.weight)}
    columns = {
        key: [tie.get(key) for tie in ties]
        for key, count in uses.items()
        if 2 * count >= len(ties) or str(key).lower() in asked
    }
    sign: Any
    if options.sign == "sign" and options.weight == "weight" and "sign" in columns:
        sign, weight = "sign", next((key for key in columns if str(key).lower() == "weight"), None)
    else:
        sign, weight = sign_and_weight(columns, list(columns), options)
    if weight is None and sign not in (None, "sign"):
        sizes = {abs(as_sign(value)) for value in columns[sign]}
        if options.weight and all(size >= 0 for size in sizes) and sizes - {0, 1}:
            sign, weight = None, sign  # a lone attribute of signed strengths
    weights = [1.0 if w is None else w for w in columns.get(weight, [None] * len(ties))]
    for tie, found in zip(ties, checked_signs(columns.get(sign), weights, name)):
        if weight != "weight" and "weight" in tie:
            tie["original_weight"] = tie.pop("weight")
        if tie.get(weight) is not None and (weight != "weight" or isinstance(tie[weight], str)):
            tie["weight"] = as_number(tie[weight])
        tie["sign"] = found


def named_by_label(nodes: list[XmlNode]) -> list[XmlNode]:
    """Where ids are only serial numbers and each node has a label of its own, use the labels."""
    labels = [node.attributes.get("label", node.name) for node in nodes]
    serial = all(str(node.name).removeprefix("n").removesuffix(".0").isdigit() for node in nodes)
    usable = all(isinstance(label, str) and label for label in labels)
    if not (serial and usable and len(set(labels)) == len(labels)):
        return nodes
    for node in nodes:
        if node.attributes.pop("label", node.name) != node.name:
            node.attributes.setdefault("id", node.name)
    return [node._replace(name=label) for node, label in zip(nodes, labels)]
