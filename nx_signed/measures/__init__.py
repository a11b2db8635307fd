"""Measures of nodes, tests against chance, and the prediction of signs."""

from nx_signed.measures._centrality import (
    pn_centrality,
    signed_degree,
    signed_eigenvector_centrality,
)
from nx_signed.measures._matrices import (
    repelling_laplacian_matrix,
    signed_adjacency_matrix,
    signed_laplacian_matrix,
)
from nx_signed.measures._node_table import node_table
from nx_signed.measures._prediction import pair_features, predict_signs
from nx_signed.measures._reputation import Reputation, fairness_goodness
from nx_signed.measures._significance import Significance, significance
from nx_signed.measures._triangles import node_balance, signed_clustering, signed_triad_census

__all__ = [
    "Reputation",
    "Significance",
    "fairness_goodness",
    "node_balance",
    "node_table",
    "pair_features",
    "pn_centrality",
    "predict_signs",
    "repelling_laplacian_matrix",
    "signed_adjacency_matrix",
    "signed_clustering",
    "signed_degree",
    "signed_eigenvector_centrality",
    "signed_laplacian_matrix",
    "signed_triad_census",
    "significance",
]
