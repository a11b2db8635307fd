"""Every public name. The package imports this when one of them is first used."""

import inspect

from nx_signed._core.messages import SignedGraphWarning
from nx_signed.balance._frustration import frustration_index, frustration_partition
from nx_signed.balance._proof import balance_proof, is_balanced
from nx_signed.balance._scores import signed_triangles, triangle_balance, walk_balance
from nx_signed.community._blockmodel import signed_blockmodel
from nx_signed.community._classification import classify_nodes
from nx_signed.community._communities import signed_communities
from nx_signed.community._levels import community_levels
from nx_signed.community._modularity import signed_modularity
from nx_signed.community._partitions import adjusted_rand_index
from nx_signed.community._polarity import polarity, polarized_communities
from nx_signed.community._summary import community_confidence, community_summary
from nx_signed.drawing._annotation import annotate
from nx_signed.drawing._heat_maps import draw_signed_matrix, draw_similarity_matrix
from nx_signed.drawing._networks import (
    draw_node_similarity,
    draw_signed_network,
    draw_transition_graph,
)
from nx_signed.drawing._report.writing import write_report
from nx_signed.generators._block_model import signed_sbm
from nx_signed.generators._ethnographies import highland_tribes_graph, sampson_monastery_graph
from nx_signed.generators._null_models import rewire_signed, shuffle_signs
from nx_signed.io._files import read_graph
from nx_signed.io._gexf.writing import write_gexf
from nx_signed.io._in_memory import as_signed_graph, taking_tables
from nx_signed.io._projection import signed_projection
from nx_signed.measures._census import signed_triad_census
from nx_signed.measures._centrality import pn_centrality, signed_eigenvector_centrality
from nx_signed.measures._degree import signed_degree
from nx_signed.measures._matrices import (
    repelling_laplacian_matrix,
    signed_adjacency_matrix,
    signed_laplacian_matrix,
)
from nx_signed.measures._prediction import predict_signs
from nx_signed.measures._reputation import fairness_goodness
from nx_signed.measures._significance import significance
from nx_signed.measures._triangles import node_balance, signed_clustering
from nx_signed.walks._embedding import walk_embedding
from nx_signed.walks._rules import SRWR, StrongWalk, WeakWalk
from nx_signed.walks._sampling import sample_walks
from nx_signed.walks._similarity.arrays import similarity_matrix
from nx_signed.walks._similarity.graphs import (
    restart_kernel,
    srwr_similarity,
    strong_walk_similarity,
    weak_walk_similarity,
)
from nx_signed.walks._transitions import expected_walk_length, transition_graph, transition_matrix

__all__ = [
    "SRWR",
    "SignedGraphWarning",
    "StrongWalk",
    "WeakWalk",
    "adjusted_rand_index",
    "annotate",
    "as_signed_graph",
    "balance_proof",
    "classify_nodes",
    "community_confidence",
    "community_levels",
    "community_summary",
    "draw_node_similarity",
    "draw_signed_matrix",
    "draw_signed_network",
    "draw_similarity_matrix",
    "draw_transition_graph",
    "expected_walk_length",
    "fairness_goodness",
    "frustration_index",
    "frustration_partition",
    "highland_tribes_graph",
    "is_balanced",
    "node_balance",
    "pn_centrality",
    "polarity",
    "polarized_communities",
    "predict_signs",
    "read_graph",
    "repelling_laplacian_matrix",
    "restart_kernel",
    "rewire_signed",
    "sample_walks",
    "sampson_monastery_graph",
    "shuffle_signs",
    "signed_adjacency_matrix",
    "signed_blockmodel",
    "signed_clustering",
    "signed_communities",
    "signed_degree",
    "signed_eigenvector_centrality",
    "signed_laplacian_matrix",
    "signed_modularity",
    "signed_projection",
    "signed_sbm",
    "signed_triad_census",
    "signed_triangles",
    "significance",
    "similarity_matrix",
    "srwr_similarity",
    "strong_walk_similarity",
    "transition_graph",
    "transition_matrix",
    "triangle_balance",
    "walk_balance",
    "walk_embedding",
    "weak_walk_similarity",
    "write_gexf",
    "write_report",
]

# Tables are read up here, so that the code below the readers need know only graphs.
for _name in __all__:
    if (
        inspect.isfunction(_found := globals()[_name])
        and "G" in inspect.signature(_found).parameters
    ):
        globals()[_name] = taking_tables(_found)
