"""The network of how often every two actors vote alike."""

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from nx_signed._core.building import BYTES_PER_EDGE, signed_attributes
from nx_signed._core.memory import require_memory
from nx_signed._core.messages import argument, warn
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import with_values
from nx_signed._core.types import Floats, Sparse
from nx_signed.io._records.absences import are_absent_together, expected_votes
from nx_signed.io._records.votes import Votes

MAX_ACTORS_FOR_ALL_PAIRS = 2000  # whose pairs make two million ties
_MIN_SHARED_VOTES = 10  # with fewer, two actors' share of agreement is mostly chance
_BYTES_PER_CELL = 48  # for the dense tables in which missed votes are filled
_MAX_CELLS_TO_CHECK = 20_000_000  # for a pattern of absences, which is only a warning


@doing("comparing votes")
def agreement_of(votes: Votes, method: str, absences: str) -> nx.Graph:
    table = agreement_table(votes, method, absences)
    one, other = np.nonzero(np.triu(table, 1))
    return votes.graph(one, other, signed_attributes(table[one, other]))


def agreement_table(votes: Votes, method: str, absences: str) -> Floats:
    cast = with_values(votes.table, np.sign(votes.table.data))
    actors = cast.shape[0]
    advice = "Keep only the ties that are beyond chance, as the projection does."
    require_memory(BYTES_PER_EDGE * actors**2 / 2, f"tying all pairs of {actors:,} actors", advice)
    if absences == "unknown":
        return _despite_absences(votes, cast[:, np.unique(cast.indices)], method)
    agreements = _products(cast)  # whole numbers, so all that follows is exact up to one rounding
    if method == "share":
        return agreements / np.maximum(_products(abs(cast)), 1)
    return _correlations(votes, agreements, cast @ np.ones(cast.shape[1]), cast.shape[1])


def warn_of_absences(votes: Votes) -> None:
    size = votes.table.shape[0] * votes.table.shape[1]
    if 0 < size <= _MAX_CELLS_TO_CHECK and are_absent_together(votes.table.toarray() != 0):
        warn(
            "many actors missed the same votes, as those do who serve only a part of the term. "
            "That makes them alike, and can make groups of them: pass "
            f"{argument('absences', 'unknown')}, by which a missed vote says nothing"
        )


def _despite_absences(votes: Votes, cast: Sparse, method: str) -> Floats:
    """The agreement that is to be expected if every actor had cast every vote."""
    actors, items = cast.shape
    advice = f"Pass {argument('absences', 'neutral')}."
    require_memory(_BYTES_PER_CELL * actors * items, f"a table of {actors * items:,} votes", advice)
    filled = expected_votes(cast.toarray())
    voted = np.diff(cast.indptr) > 0
    filled[~voted] = 0
    agreements, shared = filled @ filled.T, _products(abs(cast))
    # A vote is +1 or -1 whether we know it or not, so a guess does not lessen an actor's variance.
    np.fill_diagonal(agreements, items * voted)
    table: Floats
    if method == "share":
        enough = shared >= _MIN_SHARED_VOTES
        table = np.where(enough, _products(cast), agreements) / np.where(enough, shared, items or 1)
    else:
        table = _correlations(votes, agreements, filled.sum(axis=1), items)
    # Nothing is known of two actors whom no chain of shared votes joins.
    part = connected_components(sparse.csr_array(shared), directed=False)[1]
    return table * (part[:, None] == part)


def _correlations(votes: Votes, agreements: Floats, totals: Floats, items: int) -> Floats:
    table = items * agreements - np.outer(totals, totals)
    spread = np.sqrt(table.diagonal().clip(0))
    if constant := [votes.actors[row][0] for row in np.flatnonzero(spread == 0)]:
        warn(
            f"the votes of {len(constant):,} of {len(table):,} actors, such as {constant[0]!r}, "
            "never vary, so they have no correlation and no ties"
        )
    scale = np.outer(spread, spread)
    return (table / np.where(scale > 0, scale, np.inf)).clip(-1, 1)


def _products(table: Sparse) -> Floats:
    if table.nnz < 0.05 * table.shape[0] * table.shape[1]:
        return (table @ table.T).toarray()
    dense = table.toarray()
    return dense @ dense.T
