"""The chain of a walk on 2N states: the positive copies of the nodes, then the negative."""

import numpy as np
from scipy import sparse

from nx_signed._core.sparse_ops import from_entries, off_diagonal, row_of_entry, with_values
from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats, Sparse
from nx_signed._linalg.system import System
from nx_signed.walks._rules import Walk

# How much the positive and the negative density count in each part of a state.
PARTS = {"net": (1.0, -1.0), "positive": (1.0, 0.0), "negative": (0.0, 1.0)}


def _enlarged(table: Floats, edges: Sparse) -> Sparse:
    """The Kronecker product ``table ⊗ edges``."""
    product = sparse.kron(sparse.coo_array(table), edges, format="coo")
    return from_entries(product.data.astype(float), product.row, product.col, product.shape)


def moves(ties: Ties, walk: Walk) -> tuple[Sparse, Sparse]:
    """C₊ ⊗ T₊ and C₋ ⊗ T₋, which add up to the paper's T."""
    positive, negative = (
        _enlarged(table, with_values(edges, edges.data / ties.divisor[row_of_entry(edges)]))
        for table, edges in zip(walk._tables(), (ties.positive, ties.negative))
    )
    return positive, negative


def step_matrix(ties: Ties, walk: Walk) -> Sparse:
    """pT: the chances to go on."""
    positive, negative = moves(ties, walk)
    return walk.p * (positive + negative)


def restart_chance(ties: Ties, walk: Walk) -> Floats:
    """What each row of pT lacks of 1, as a sum of its causes so that a tiny chance survives."""
    ends = np.tile(ties.degree == 0, 2).astype(float)
    for table, degree in zip(walk._tables(), (ties.positive_degree, ties.negative_degree)):
        ends += np.kron(1 - table.sum(axis=1), degree / ties.divisor)
    return (1 - walk.p) + walk.p * ends


def chain_system(ties: Ties, walk: Walk) -> System:
    """K (I - pT) on all 2N states."""
    on_positive, on_negative = tables = walk._tables()
    links = _enlarged(on_positive, ties.positive) + _enlarged(on_negative, ties.negative)
    leak = restart_chance(ties, walk) * np.tile(ties.divisor, 2)
    symmetric = not ties.directed and all((table == table.T).all() for table in tables)
    return System(off_diagonal(walk.p * links), leak, symmetric)
