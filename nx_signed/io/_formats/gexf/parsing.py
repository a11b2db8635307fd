"""GEXF 1.1 to 1.3: Gephi's, NetworkX's and ours."""

import math
from collections.abc import Hashable

from nx_signed._core.building import Attributes
from nx_signed._core.messages import by_caller
from nx_signed._core.network import as_number
from nx_signed._core.palette import channels, sign_colour
from nx_signed.io._base.journal import assume
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._formats.edge_attributes import named_by_label, with_signs
from nx_signed.io._formats.gexf.exact import VERSION, fields_of, version_of
from nx_signed.io._formats.gexf.periods import by_period
from nx_signed.io._formats.gexf.viz import read_viz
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
