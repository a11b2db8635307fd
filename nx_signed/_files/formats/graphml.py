"""GraphML, as NetworkX, igraph, Gephi and yEd write it."""

from nx_signed._files.formats.xml_tree import (
    Element,
    XmlEdge,
    XmlNode,
    check_defaults,
    named_by_label,
    typed_value,
    xml_listing,
)
from nx_signed._files.listing import Listing
from nx_signed._files.options import Options
from nx_signed._files.problems import BadFile, pick, shown
from nx_signed._graph.building import Attributes

_GEPHI_NAMES = {"Edge Label": "label", "Edge Id": "id"}


def read_graphml(root: Element, options: Options, characters: int) -> Listing:
    """One graph of the file, with any graphs nested in its nodes flattened into it."""
    graphs = root.under("graph")
    if not graphs:
        raise BadFile("it has no <graph>")
    graph = graphs[pick([g.get("id", "") for g in graphs], options.network, "graphs")]
    for hyperedge in graph.everywhere("hyperedge"):
        raise BadFile("a hyperedge is not a tie between two nodes", hyperedge.line)

    keys: dict[str, tuple[str, str]] = {}
    defaults: dict[str, Attributes] = {"node": {}, "edge": {}, "graph": {}}
    for key in root.under("key"):
        name, kind = key.get("attr.name", key.need("id")), key.get("attr.type", "string")
        keys[key.need("id")] = name, kind = _GEPHI_NAMES.get(name, name), kind
        for default in key.under("default"):
            for owner, values in defaults.items():
                if key.get("for", "all") in (owner, "all") and default.text:
                    values[name] = typed_value(default.text, kind, default.line)

    def attributes(element: Element) -> Attributes:
        found = dict(defaults[element.tag])
        for data in element.under("data"):
            if data.need("key") not in keys:
                raise BadFile(f"no <key> declares {shown(data.get('key'))}", data.line)
            name, kind = keys[data.get("key")]
            if not data.children:
                found[name] = typed_value(data.text, kind, data.line)
            for label in data.everywhere(f"{element.tag.title()}Label"):  # yEd's graphics
                if label.text.strip():
                    found.setdefault("label", label.text.strip())
        return found

    node_elements, edge_elements = list(graph.everywhere("node")), list(graph.everywhere("edge"))
    elements = len(node_elements) + len(edge_elements)
    check_defaults(sum(map(len, defaults.values())), elements, characters)
    directed = graph.get("edgedefault", "directed").lower() == "directed"
    nodes = [XmlNode(node, node.need("id"), attributes(node)) for node in node_elements]
    for node in nodes:
        if node.attributes.get("label") == node.name:
            del node.attributes["label"]
    edges = [
        XmlEdge(
            e, attributes(e), not typed_value(e.get("directed", str(directed)), "boolean", e.line)
        )
        for e in edge_elements
    ]
    listing = xml_listing(named_by_label(nodes), edges, options)
    listing.directed = None if edges else directed
    listing.graph = attributes(graph)
    return listing
