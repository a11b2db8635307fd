"""A graph with nothing but plain values, for formats that hold no more."""

from collections.abc import Callable
from typing import Any

import networkx as nx

from nx_signed._core.building import Attributes
from nx_signed.io._base.listing import distinct_names
from nx_signed.io._formats.gexf.exact import plain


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
