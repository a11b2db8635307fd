"""XML as a tree that knows its line numbers, and the graph in such a tree."""

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple
from xml.etree import ElementTree
from xml.parsers import expat

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.network import plain_minus
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.problems import BadFile, shown

_DEEPEST = 200
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


class Element(ElementTree.Element):
    """An element that knows its line, and is named without its namespace prefix."""

    __slots__ = ("instructions", "line")
    line: int
    instructions: dict[str, str]  # the text of each <?target ...?> within, by its target

    if TYPE_CHECKING:  # the children are of this class too

        def __iter__(self) -> Iterator[Any]: ...
        def iter(self, tag: str | None = None) -> Any: ...
        def find(self, path: str, namespaces: Any = None) -> Any: ...
        def findall(self, path: str, namespaces: Any = None) -> list[Any]: ...

    def need(self, name: str) -> str:
        if name not in self.attrib:
            raise BadFile(f"this <{self.tag}> has no {name}", self.line)
        return self.attrib[name]


def parse_xml(text: str) -> Any:
    """The root element. Entities, which could expand without bound, are refused.

    Expat feeds ElementTree directly, since `ElementTree.XMLParser` tells no line numbers, and
    stops at a prefix such as ``viz:`` that a file forgot to declare.
    """
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    builder = ElementTree.TreeBuilder(Element)
    open_elements: list[Element] = []
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))

    def start(tag: str, attributes: dict[str, str]) -> None:
        element: Any = builder.start(tag.rpartition(":")[2], attributes)
        element.line, element.instructions = parser.CurrentLineNumber + skipped, {}
        open_elements.append(element)
        if len(open_elements) > _DEEPEST:
            raise BadFile(f"elements are nested past the limit of {_DEEPEST}", element.line)

    def refuse(*declaration: object) -> None:
        line = parser.CurrentLineNumber + skipped
        raise BadFile("it declares an XML entity or default; the limit on expansion is none", line)

    def instruction(target: str, text: str) -> None:
        if open_elements:
            open_elements[-1].instructions[target] = text

    parser.ProcessingInstructionHandler = instruction
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: builder.end(open_elements.pop().tag)
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(body.encode("utf-8", "surrogatepass"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise BadFile(f"the XML is broken: {cause}", error.lineno + skipped) from None
    return builder.close()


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


def xml_listing(nodes: list[XmlNode], edges: list[XmlEdge], form: str) -> Listing:
    """Join edges to their nodes. Their signs are still to be found."""
    index: dict[str, int] = {}
    seen = set()
    for place, (element, name, _) in enumerate(nodes):
        if index.setdefault(element.need("id"), place) != place or name in seen:
            raise BadFile(f"a second node is {shown(name)}", element.line)
        seen.add(name)

    def place_of(element: Element, end: str) -> int:
        if element.need(end) not in index:
            raise BadFile(f"the {end} {shown(element.get(end))} is not a node", element.line)
        return index[element.need(end)]

    tails, heads = (
        np.array([place_of(edge.element, end) for edge in edges], np.int32)
        for end in ("source", "target")
    )
    ties, mutual = [edge.attributes for edge in edges], np.array([e.mutual for e in edges], bool)
    return Listing([node[1:] for node in nodes], tails, heads, ties, mutual, form=form)
