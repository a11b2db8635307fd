"""GML, through NetworkX's parser."""

import re

import networkx as nx
import numpy as np

from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile
from nx_signed.io._formats.edge_attributes import named_by_label, with_signs
from nx_signed.io._formats.format import Format

GML = re.compile(
    r'(?:\s|#.*\n|(?:Creator|Version)[ \t]*(?:"[^"]*"|[^\s"].*?(?=\n|graph\b)))*graph\s*\['
)
# GML wants a point before an exponent. Without one, NetworkX takes 1e-05 for 1 and a key e.
# It also has no word for infinity, which igraph and R write as Inf where NetworkX knows INF.
_TEXT_OR_NUMBER = re.compile(
    r'"[^"]*"|(?<![\w.])(\d+)([eE][-+]?\d+)\b'
    r"|(?<=\w)[ \t]+([-+]?(?i:inf(?:inity)?|nan))(?=\s*[\]\n])"
)


def _respelt(found: re.Match[str]) -> str:
    if found[3]:
        return " NAN" if "nan" in found[3].lower() else " -INF" if "-" in found[3] else " +INF"
    return f"{found[1]}.0{found[2]}" if found[1] else found[0]


def read_gml(text: str, options: Options) -> Listing:
    text = _TEXT_OR_NUMBER.sub(_respelt, text)
    start = GML.match(text)
    assert start is not None
    # Other programs write repeated edges without declaring them, which NetworkX would refuse.
    if not re.search(r"\bmultigraph\s+1\b", text):
        rest = re.sub(r"(?m)^\s*multigraph\s+0\b", "", text[start.end() :], count=1)
        text = f"{start[0]} multigraph 1 {rest}"
    try:
        G = nx.parse_gml(text, label=None)
    except (
        nx.NetworkXError,
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        RecursionError,
    ) as error:
        raise BadFile(f"the GML is broken: {error}") from None
    for attributes in G.nodes.values():
        if "label" in attributes or "name" in attributes:  # igraph keeps its names under "name"
            attributes["label"] = str(attributes.get("label", attributes.get("name")))
    nodes = named_by_label([(str(node), attributes) for node, attributes in G.nodes(data=True)])
    place, edges = {node: i for i, node in enumerate(G)}, list(G.edges(data=True))
    tails, heads = (np.array([place[edge[end]] for edge in edges], np.int32) for end in (0, 1))
    mutual = np.full(len(edges), not G.is_directed())
    ties = [tie for *_, tie in edges]
    listing = Listing(nodes, tails, heads, ties, mutual, G.is_directed(), graph=G.graph, form="GML")
    return with_signs(listing, None, options)


FORMAT = Format(lambda text, *_: GML.match(text, 0, 10_000), read_gml, by_lines=False)
