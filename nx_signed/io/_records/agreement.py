"""The network of how often every two actors vote alike."""

import networkx as nx
import numpy as np

from nx_signed._core.building import BYTES_PER_EDGE, signed_attributes
from nx_signed._core.memory import require_memory
from nx_signed._core.messages import warn
from nx_signed._core.sparse_ops import with_values
from nx_signed._core.types import Floats, Sparse
from nx_signed.io._records.votes import Votes


def agreement_of(votes: Votes, method: str) -> nx.Graph:
    cast = with_values(votes.table, np.sign(votes.table.data))
    actors, items = cast.shape
    advice = "Keep only the ties that are beyond chance, as the projection does."
    require_memory(BYTES_PER_EDGE * actors**2 / 2, f"tying all pairs of {actors:,} actors", advice)
    agreements = _products(cast)  # whole numbers, so all that follows is exact up to one rounding
    if method == "share":
        table = agreements / np.maximum(_products(abs(cast)), 1)
    else:
        totals = cast @ np.ones(items)
        table = items * agreements - np.outer(totals, totals)
        spread = np.sqrt(table.diagonal())
        if constant := [votes.actors[row][0] for row in np.flatnonzero(spread == 0)]:
            warn(
                f"the votes of {len(constant):,} of {actors:,} actors, such as {constant[0]!r}, "
                "never vary, so they have no correlation and no ties"
            )
        table = (table / np.maximum(np.outer(spread, spread), 1e-300)).clip(-1, 1)
    one, other = np.nonzero(np.triu(table, 1))
    return votes.graph(one, other, signed_attributes(table[one, other]))


def _products(table: Sparse) -> Floats:
    if table.nnz < 0.05 * table.shape[0] * table.shape[1]:
        return (table @ table.T).toarray()
    dense = table.toarray()
    return dense @ dense.T
