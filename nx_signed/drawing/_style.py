"""The keywords of `networkx.draw_networkx` that the pictures of networks take."""

from collections.abc import Hashable, Mapping
from typing import Any, TypedDict

import numpy as np

from nx_signed._core.arguments import InputError


class Style(TypedDict, total=False):
    """Each of the first four is one value, a list in the order of the nodes, or a dict by node."""

    node_size: Any
    node_color: Any
    edgecolors: Any
    linewidths: Any
    node_shape: str
    alpha: float
    cmap: Any
    vmin: float
    vmax: float
    width: float  # of a tie of average strength
    edge_color: Any  # one colour, or (friendly, hostile)
    arrows: bool
    arrowsize: float
    labels: Mapping[Any, object]
    font_size: float
    font_color: Any
    font_family: str
    font_weight: str | int


_BY_NODE = "node_size", "node_color", "edgecolors", "linewidths"


def checked_style(given: Mapping[str, Any], nodes: list[Hashable]) -> dict[str, Any]:
    """The keywords, with any dict by node as a list."""
    style = {key: value for key, value in given.items() if value is not None}
    for key in style.keys() - Style.__annotations__.keys():
        raise TypeError(f"unknown keyword {key!r}: use one of {', '.join(Style.__annotations__)}")
    for key in style.keys() & _BY_NODE:
        if isinstance(style[key], Mapping):
            for node in (node for node in nodes if node not in style[key]):
                raise InputError(f"{key} has no value for node {node!r}")
            style[key] = [style[key][node] for node in nodes]
    if np.ndim(style.get("node_size", 0)) and len(style["node_size"]) != len(nodes):
        raise InputError(
            f"node_size must be one number, or one for each of the {len(nodes):,} nodes"
        )
    if np.ndim(style.get("width", 0)):
        raise InputError("width must be one number; each tie is drawn wider the stronger it is")
    return style
