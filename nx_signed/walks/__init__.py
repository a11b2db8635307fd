"""Signed random walks, and the similarities between nodes that they give.

This is the method of Babul, Tian and Lambiotte. `_paper.py` has it plainly, beside the equations.
The other modules give the same numbers quickly.
"""

from nx_signed.walks._embedding import walk_embedding
from nx_signed.walks._explanation import Explanation, Route, explain_similarity
from nx_signed.walks._propagation import Propagation, propagate
from nx_signed.walks._rules import SRWR, StrongWalk, Walk, WeakWalk
from nx_signed.walks._sampling import sample_walks
from nx_signed.walks._similarity import (
    allies_and_enemies,
    restart_kernel,
    similarity_matrix,
    srwr_similarity,
    strong_walk_similarity,
    weak_walk_similarity,
)
from nx_signed.walks._transitions import expected_walk_length, transition_graph, transition_matrix

__all__ = [
    "SRWR",
    "Explanation",
    "Propagation",
    "Route",
    "StrongWalk",
    "Walk",
    "WeakWalk",
    "allies_and_enemies",
    "expected_walk_length",
    "explain_similarity",
    "propagate",
    "restart_kernel",
    "sample_walks",
    "similarity_matrix",
    "srwr_similarity",
    "strong_walk_similarity",
    "transition_graph",
    "transition_matrix",
    "walk_embedding",
    "weak_walk_similarity",
]
