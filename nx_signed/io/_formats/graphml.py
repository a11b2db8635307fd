"""GraphML, as NetworkX, igraph, Gephi and yEd write it."""

from collections.abc import Iterator

from nx_signed._core.building import Attributes
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, pick, shown
from nx_signed.io._formats.edge_attributes import named_by_label, with_signs
from nx_signed.io._formats.xml_tree import (
    Element,
    XmlEdge,
    XmlNode,
    check_defaults,
    typed_value,
    xml_listing,
)

_GEPHI_NAMES = {"Edge Label": "label", "Edge Id": "id"}


def read_graphml(root: Element, options: Options, characters: int) -> Listing:
    """One graph of the file, with any graphs nested in its nodes flattened into it."""
    graphs = root.findall("graph")
    if not graphs:
        raise BadFile("it has no <graph>")
    graph = graphs[pick([g.get("id", "") for g in graphs], options.network, "graphs")]
    if (hyperedge := graph.find(".//hyperedge")) is not None:
        raise BadFile("a hyperedge is not a tie between two nodes", hyperedge.line)

    keys: dict[tuple[str, str], tuple[str, str]] = {}  # by what they are for, and their id
    defaults: dict[str, Attributes] = {"node": {}, "edge": {}, "graph": {}}
    for key in root.findall("key"):
        name, kind = key.get("attr.name", key.need("id")), key.get("attr.type", "string")
        name = _GEPHI_NAMES.get(name, name)
        keys[key.get("for", "all"), key.need("id")] = name, kind
        keys.setdefault(("other", key.need("id")), (name, kind))
        for default in key.findall("default"):
            for owner, values in defaults.items():
                if key.get("for", "all") in (owner, "all") and default.text:
                    values[name] = typed_value(default.text or "", kind, default.line)

    def attributes(element: Element) -> Attributes:
        found = dict(defaults[element.tag])
        for data in element.findall("data"):
            places = ((owner, data.need("key")) for owner in (element.tag, "all", "other"))
            declared = next((keys[place] for place in places if place in keys), None)
            if declared is None:
                raise BadFile(f"no <key> declares {shown(data.get('key'))}", data.line)
            name, kind = declared
            if len(data) == 0:
                found[name] = typed_value(data.text or "", kind, data.line)
            for label in data.iter(f"{element.tag.title()}Label"):  # yEd's graphics
                if label.text and label.text.strip():
                    found.setdefault("label", label.text.strip())
        return found

    node_elements, edge_elements = list(graph.iter("node")), list(graph.iter("edge"))
    elements = len(node_elements) + len(edge_elements)
    check_defaults(sum(map(len, defaults.values())), elements, characters)
    directed = graph.get("edgedefault", "directed").lower() == "directed"
    nodes = [XmlNode(node, node.need("id"), attributes(node)) for node in node_elements]
    for node in nodes:
        if node.attributes.get("label") == node.name:
            del node.attributes["label"]
    usual = dict(_edge_defaults(graph, directed))
    edges = [
        XmlEdge(
            e, attributes(e), not typed_value(e.get("directed", usual[id(e)]), "boolean", e.line)
        )
        for e in edge_elements
    ]
    listing = xml_listing(nodes, edges, "GraphML")
    listing.nodes, listing.graph = named_by_label(listing.nodes), attributes(graph)
    listing.directed = None if edges else directed
    return with_signs(listing, [edge.line for edge in edge_elements], options)


def _edge_defaults(element: Element, directed: bool) -> Iterator[tuple[int, str]]:
    """For each edge, by its identity, whether the nearest graph around it is directed."""
    if element.tag == "graph" and "edgedefault" in element.attrib:
        directed = element.need("edgedefault").lower() == "directed"
    for child in element:
        if child.tag == "edge":
            yield id(child), str(directed)
        if len(child):
            yield from _edge_defaults(child, directed)
