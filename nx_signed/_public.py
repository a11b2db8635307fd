"""Every public name. The package imports this when one of them is first used."""

import inspect

from nx_signed._balance.frustration import frustration_index, frustration_partition
from nx_signed._balance.proof import balance_proof, is_balanced
from nx_signed._balance.scores import signed_triangles, triangle_balance, walk_balance
from nx_signed._blockmodels.fitting import signed_blockmodel
from nx_signed._clustering.classification import classify_nodes
from nx_signed._clustering.communities import signed_communities
from nx_signed._clustering.levels import community_levels
from nx_signed._clustering.modularity import signed_modularity
from nx_signed._clustering.partitions import adjusted_rand_index
from nx_signed._clustering.summary import community_confidence, community_summary
from nx_signed._datasets.block_model import signed_sbm
from nx_signed._datasets.ethnographies import highland_tribes_graph, sampson_monastery_graph
from nx_signed._display.annotation import annotate
from nx_signed._display.drawing import (
    draw_node_similarity,
    draw_signed_network,
    draw_transition_graph,
)
from nx_signed._display.heat_maps import draw_signed_matrix, draw_similarity_matrix
from nx_signed._embedding.coordinates import walk_embedding
from nx_signed._files.gexf.writing import write_gexf
from nx_signed._files.in_memory import as_signed_graph, taking_tables
from nx_signed._files.reading import read_graph
from nx_signed._measures.census import signed_triad_census
from nx_signed._measures.centrality import pn_centrality, signed_eigenvector_centrality
from nx_signed._measures.degree import signed_degree
from nx_signed._measures.matrices import (
    repelling_laplacian_matrix,
    signed_adjacency_matrix,
    signed_laplacian_matrix,
)
from nx_signed._measures.reputation import fairness_goodness
from nx_signed._measures.triangles import node_balance, signed_clustering
from nx_signed._nulls.randomising import rewire_signed, shuffle_signs
from nx_signed._nulls.significance import significance
from nx_signed._polarity.groups import polarity, polarized_communities
from nx_signed._prediction.signs import predict_signs
from nx_signed._projection.votes import signed_projection
from nx_signed._report.writing import write_report
from nx_signed._runtime.messages import SignedGraphWarning
from nx_signed._similarity.api import (
    restart_kernel,
    srwr_similarity,
    strong_walk_similarity,
    weak_walk_similarity,
)
from nx_signed._similarity.arrays import similarity_matrix
from nx_signed._walks.inspection import expected_walk_length, transition_graph, transition_matrix
from nx_signed._walks.models import SRWR, StrongWalk, WeakWalk
from nx_signed._walks.sampling import sample_walks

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
