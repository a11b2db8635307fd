"""What stands out from the noise in a dense symmetric table."""

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform
from scipy.special import ndtri

from nx_signed._core.sparse_ops import group_sums
from nx_signed._core.types import Floats, Ints

# The edge is a limit for large matrices. The largest of n noise eigenvalues overshoots it by
# chance, and is a pattern only past (_EDGE_MARGIN + _EDGE_MARGIN_IF_FEW / n) times the edge.
_EDGE_MARGIN, _EDGE_MARGIN_IF_FEW = 1.25, 6.0
_FLOOR_TOLERANCE = 0.02  # how near to the lowest eigenvalue rounding leaves those that equal it
_ROUND_OFF = 1e-9
_MAX_NEGATIVE_MASS = 0.02  # of the trace; missing values and rounding give correlations this much
_MIN_NOISE_VALUES = 6  # eigenvalues, from which an edge can be told
SMALL_TABLE = 60  # nodes, past which the spectrum shows all the blocks that matter
# In 99 of 100 tables of pure noise, the margin of the best blocks is under
# (_MIN_MARGIN + _MIN_MARGIN_IF_FEW / N) times the scatter of the ties.
_MIN_MARGIN, _MIN_MARGIN_IF_FEW = 1.3, 18.0

# A table that cannot be of correlations, or is too small, does not tell its error. It is given
# that of 400 observations, which is about the roll calls of one parliament.
_DEFAULT_ERROR = 0.05
_ROUNDING = 0.006  # times √N, what two decimals can take from the lowest eigenvalue
_FACTOR_STEPS, _MAX_COMMUNALITY = 20, 0.995  # as is usual in factor analysis


def count_patterns(values: Floats) -> int:
    """How many of the eigenvalues, given from the largest down, lie past the edge of the noise.

    The table has an empty diagonal. The count is the largest m for which the m-th eigenvalue
    clears the edge that all later ones imply. At least two thirds of the spectrum is taken to be
    noise, not counting the floor of equal eigenvalues that correlations have when there were fewer
    observations than variables.
    """
    above_floor = int(np.count_nonzero(values > values[-1] + _FLOOR_TOLERANCE * abs(values[-1])))
    most = min(above_floor // 3, len(values) - _MIN_NOISE_VALUES)
    for count in range(max(most, 1), 0, -1):
        # Hostility between all groups makes one very low eigenvalue, which is not noise.
        noise, least = values[count : max(len(values) - 1, count + 1)], values[count - 1]
        edge = noise.mean() + (_EDGE_MARGIN + _EDGE_MARGIN_IF_FEW / (len(values) - count)) * _reach(
            noise
        )
        if least - max(edge, 0) > _ROUND_OFF * values[0]:
            return count
    return 0


def _reach(noise: Floats) -> float:
    """How far above their mean the eigenvalues of noise end.

    For N variables of variance s observed T times, with q = N / T, the Marchenko-Pastur law
    ends ``s (2√q + q)`` above its mean. Its variance is s²q and its third moment s³q², so the
    edge follows from the eigenvalues alone and T need not be known. Noise that is independent
    for each pair has no skew, and the same formula gives the edge of Wigner's semicircle.
    """
    centred = noise - noise.mean()
    variance, third = np.mean(centred**2), np.mean(centred**3)
    return float(2 * np.sqrt(variance) + max(third, 0) / variance) if variance else 0.0


def plain_blocks(table: Floats) -> Ints | None:
    """The blocks that a small table plainly has, if any. Its spectrum is too short to tell.

    A node's *margin* is its mean tie to its own block, less that to the next best. Blocks are
    plain if the margins are far wider than the ties scatter.
    """
    size, strongest = len(table), abs(table).max(axis=1)
    if not 4 <= size <= SMALL_TABLE:
        return None
    scale = np.sqrt(np.maximum(strongest, 1e-9))
    even = table / np.outer(scale, scale)
    tree = linkage(squareform(even.max() - even, checks=False), "average")
    best, widest = None, _ROUND_OFF
    for k in range(2, size // 2 + 1):
        labels = fcluster(tree, k, "maxclust") - 1
        sizes, own = np.bincount(labels), (np.arange(size), labels)
        real = np.flatnonzero(sizes > 1)
        if len(real) < 2:
            continue
        means = group_sums(labels, len(sizes), table).T
        home, means[own] = means[own] / np.maximum(sizes[labels] - 1, 1), -np.inf
        margin = np.mean((sizes[labels] > 1) * (home - (means / sizes).max(axis=1)))
        if margin > max(
            (_MIN_MARGIN + _MIN_MARGIN_IF_FEW / size) * _scatter(table, labels), widest
        ):
            best, widest = labels, float(margin)
    return best


def _scatter(table: Floats, labels: Ints) -> float:
    """The standard deviation of the ties between groups, less each end's mean tie to the other's
    group. That leaves only the noise of each pair on its own.
    """
    sizes = np.bincount(labels)
    means = np.eye(len(sizes))[labels].T / sizes[:, None]
    left = table - (means @ table)[labels]
    left = left - (means @ left.T)[labels].T
    free = (sizes - 1).sum() ** 2 - ((sizes - 1) ** 2).sum()
    return float(np.sqrt((left[labels[:, None] != labels] ** 2).sum() / free)) if free else np.inf


def resembles_correlations(table: Floats) -> bool:
    """Whether a table with an empty diagonal could hold correlations.

    With a diagonal of 1, such a table has hardly a negative eigenvalue. Sums of ratings, whose
    noise is each pair's own, have many.
    """
    if abs(table).max() > 1 + _ROUND_OFF:
        return False
    values = np.linalg.eigvalsh(table) + 1
    return bool(-values[values < 0].sum() < _MAX_NEGATIVE_MASS * len(table))


def sampling_error(table: Floats, values: Floats, vectors: Floats, patterns: int) -> float:
    """How far from 0 the correlation of two independent signals strays in this table's sample.

    All the ties between the followers of two signals share that one error, which is 1/√T for T
    observations. The same error scatters the single ties around the patterns, once each is divided
    by what its two ends do not share with the patterns. So T need not be known. The diagonal is
    ignored, and `values` and `vectors` are those of the table with an empty one.
    """
    if abs(table).max() > 1 + 1e-9 or values[-1] < -1 - _ROUNDING * np.sqrt(len(table)):
        return _DEFAULT_ERROR
    empty, basis = table - np.diag(table.diagonal()), vectors[:, :patterns]
    shared = abs(empty).max(axis=1)
    for _ in range(_FACTOR_STEPS):  # principal-axis factoring
        basis = np.linalg.qr(empty @ basis + (shared[:, None] + 1) * basis)[0]
        strengths, turn = np.linalg.eigh(basis.T @ (empty @ basis + shared[:, None] * basis))
        loadings = basis @ turn * np.sqrt(strengths.clip(0))
        shared = (loadings**2).sum(axis=1).clip(0, _MAX_COMMUNALITY)
    left = (empty - loadings @ loadings.T) / np.sqrt(np.outer(1 - shared, 1 - shared))
    size = len(table)
    free = ((size - patterns) ** 2 - size - patterns) / (size * (size - 1))
    if free * size * (size - 1) < 2 * _MIN_NOISE_VALUES:
        return _DEFAULT_ERROR
    return float(np.median(abs(left[np.triu_indices(size, 1)])) / ndtri(0.75) / np.sqrt(free))
