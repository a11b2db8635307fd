"""A graph as GraphML for Gephi and other programs, through NetworkX's writer."""

import io
import os
import re
from collections.abc import Callable
from typing import Any

import networkx as nx

from nx_signed._core.atomic import replacing
from nx_signed._core.building import Attributes
from nx_signed._core.progress import doing
from nx_signed.io._base.listing import distinct_names
from nx_signed.io._formats.gexf import plain
from nx_signed.io._writing.gexf import legible


@doing("writing GraphML")
def write_graphml(G: nx.Graph, path: str | os.PathLike[str]) -> None:
    """Write strengths as weights, and colours and positions under the names that Gephi reads."""
    H = flat_graph(G, _xml_value)
    stream = io.BytesIO()
    nx.write_graphml_xml(H, stream, infer_numeric_types=True)
    text = stream.getvalue()
    # Java, and so Gephi, reads no other spelling of an infinite number.
    for key in re.findall(rb'<key id="(d\d+)"[^>]*attr.type="double"', text):
        text = text.replace(b'key="%s">inf<' % key, b'key="%s">Infinity<' % key)
    with replacing(path) as file:
        file.write(text)


def _xml_value(value: Any) -> Any:
    return value if isinstance(value, bool | int | float) else legible(value)


# A graph with nothing but plain values, for formats that hold no more.


def flat_graph(G: nx.Graph, convert: Callable[[Any], Any]) -> nx.Graph:
    """A copy whose names are text, whose weights are strengths, and whose ``viz`` is spread out.

    `convert` is applied to every name and value. G's edges must have ``sign``.
    """

    def flat(attributes: Attributes) -> Attributes:
        own = plain(attributes)
        viz = own.pop("viz", {})
        looks = {
            key: viz[part][key] for part, keys in _LOOKS.items() if part in viz for key in keys
        }
        looks |= {"size": viz["size"]} if "size" in viz else {}
        own = {f"original_{key}" if key in looks else key: value for key, value in own.items()}
        return {convert(str(k)): convert(v) for k, v in (own | looks).items() if v is not None}

    H = type(G)()
    names = dict(zip(G, distinct_names([convert(str(node)) for node in G])))
    H.add_nodes_from((names[node], flat(own)) for node, own in G.nodes(data=True))
    strengths = (
        (
            names[u],
            names[v],
            flat(tie | ({"weight": abs(tie["weight"])} if "weight" in tie else {})),
        )
        for u, v, tie in G.edges(data=True)
    )
    H.add_edges_from(strengths)
    return H


_LOOKS = {"color": "rgb", "position": "xy"}
