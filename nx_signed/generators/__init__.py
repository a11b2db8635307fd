"""Graphs to start from: two examples, block models, and random versions of a graph."""

from nx_signed.generators._block_model import signed_sbm
from nx_signed.generators._ethnographies import highland_tribes_graph, sampson_monastery_graph
from nx_signed.generators._null_models import rewire_signed, shuffle_signs

__all__ = [
    "highland_tribes_graph",
    "rewire_signed",
    "sampson_monastery_graph",
    "shuffle_signs",
    "signed_sbm",
]
