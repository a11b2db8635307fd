"""Signed networks for NetworkX: weak and strong random walks, and what they reveal."""

from nx_signed._clustering.classification import classify_nodes
from nx_signed._clustering.communities import signed_communities
from nx_signed._clustering.modularity import signed_modularity
from nx_signed._clustering.partitions import adjusted_rand_index
from nx_signed._datasets.block_model import signed_sbm
from nx_signed._datasets.ethnographies import highland_tribes_graph, sampson_monastery_graph
from nx_signed._files.gexf_writing import write_gexf
from nx_signed._files.reading import read_graph
from nx_signed._similarity.api import (
    restart_kernel,
    similarity_matrix,
    srwr_similarity,
    strong_walk_similarity,
    weak_walk_similarity,
)
from nx_signed._walks.inspection import expected_walk_length, transition_graph, transition_matrix
from nx_signed._walks.models import SRWR, StrongWalk, WeakWalk
from nx_signed._walks.sampling import sample_walks

__version__ = "0.1.0"

__all__ = [
    "SRWR",
    "StrongWalk",
    "WeakWalk",
    "adjusted_rand_index",
    "classify_nodes",
    "expected_walk_length",
    "highland_tribes_graph",
    "read_graph",
    "restart_kernel",
    "sample_walks",
    "sampson_monastery_graph",
    "signed_communities",
    "signed_modularity",
    "signed_sbm",
    "similarity_matrix",
    "srwr_similarity",
    "strong_walk_similarity",
    "transition_graph",
    "transition_matrix",
    "weak_walk_similarity",
    "write_gexf",
]
