"""Degrees of balance: by triangles, and by closed walks."""

import math
from collections.abc import Hashable, Mapping

import numpy as np
from scipy import sparse

from nx_signed._core.arguments import choice, generator, number
from nx_signed._core.network import GraphLike, Ties, graph_from, read_network
from nx_signed._core.options import BALANCE_KINDS, BalanceKind
from nx_signed._core.sparse_ops import with_values
from nx_signed._core.types import Seed
from nx_signed._linalg.exponential import log_trace_exp

_PATTERNS = "+++", "++-", "+--", "---"
_PATHS_AT_ONCE = 5_000_000


def signed_triangles(
    G: GraphLike, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> dict[str, int]:
    """The number of triangles with each pattern of signs.

    Direction, strength and loops are ignored. A pair with ties of both signs counts once as each.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        The counts under the keys ``"+++"``, ``"++-"``, ``"+--"`` and ``"---"``.

    See Also
    --------
    triangle_balance, signed_triad_census, node_balance

    References
    ----------
    D. Cartwright and F. Harary, Psychological Review 63, 277 (1956).

    Examples
    --------
    >>> import nx_signed
    >>> nx_signed.signed_triangles(nx_signed.highland_tribes_graph())
    {'+++': 19, '++-': 2, '+--': 40, '---': 7}
    """
    G, sign, weight = graph_from(G, sign, weight)
    return triangle_counts(read_network(G, sign, weight).ties)


def triangle_counts(ties: Ties) -> dict[str, int]:
    ties = ties.undirected()
    # With each edge pointing at its busier end, hubs start no paths.
    ties = ties.among(np.argsort(ties.neighbours, kind="stable"))
    upward = (sparse.csr_array(sparse.triu(part, 1)) for part in (ties.positive, ties.negative))
    sides = [with_values(part, np.ones(part.nnz, np.int64)) for part in upward]
    either = sides[0] + sides[1]
    batch = np.cumsum(either @ np.diff(either.indptr)) // _PATHS_AT_ONCE
    starts = [0, *(np.flatnonzero(np.diff(batch)) + 1)]
    counts = [0] * 4
    for rows in map(slice, starts, [*starts[1:], ties.size]):
        for first, second in np.ndindex(2, 2):
            paths = sides[first][rows] @ sides[second]
            for third in (0, 1):
                counts[first + second + third] += int(paths.multiply(sides[third][rows]).sum())
    return dict(zip(_PATTERNS, counts))


def triangle_balance(
    G: GraphLike,
    kind: BalanceKind = "strong",
    *,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> float:
    """The share of `signed_triangles` that are balanced; NaN if there is no triangle.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    kind : "strong" or "weak"
        Weak balance also allows three mutual foes.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    signed_triangles, node_balance, significance

    References
    ----------
    D. Cartwright and F. Harary, Psychological Review 63, 277 (1956).

    Examples
    --------
    >>> import nx_signed
    >>> round(nx_signed.triangle_balance(nx_signed.highland_tribes_graph()), 4)
    0.8676
    """
    G, sign, weight = graph_from(G, sign, weight)
    kind = choice("kind", kind, BALANCE_KINDS)
    return balanced_share(signed_triangles(G, sign=sign, weight=weight), kind)


def triangles_by_chance(ties: Ties, triangles: int) -> dict[str, float]:
    """The mean count of each pattern among so many triangles, if the signs are shuffled."""
    pairs = ties.undirected().loopless()
    friendly, hostile = pairs.positive.nnz // 2, pairs.negative.nnz // 2
    ways = [math.comb(friendly, 3 - n) * math.comb(hostile, n) for n in range(4)]
    return {name: triangles * way / (sum(ways) or 1) for name, way in zip(_PATTERNS, ways)}


def balanced_share(counts: Mapping[str, float], kind: str) -> float:
    balanced = counts["+++"] + counts["+--"] + (counts["---"] if kind == "weak" else 0)
    return balanced / sum(counts.values()) if any(counts.values()) else math.nan


def walk_balance(
    G: GraphLike,
    *,
    tol: float | None = None,
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> float:
    """``trace exp(A) / trace exp(|A|)``: 1 if every closed walk is positive, else less.

    Direction is ignored. The score depends on the unit of the weights; ``weight=None`` gives
    the usual one, on the signs alone.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    tol : float, optional
        Estimate by random probes, to this relative standard error. Without it the score is
        exact, and may take time in proportion to nodes × edges.
    seed : int or random generator, optional
        For `tol`.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    float
        From 0 to 1.

    See Also
    --------
    triangle_balance, frustration_index

    References
    ----------
    E. Estrada and M. Benzi, Physical Review E 90, 042802 (2014).

    Examples
    --------
    >>> import nx_signed
    >>> round(nx_signed.walk_balance(nx_signed.highland_tribes_graph()), 4)
    0.3576
    """
    G, sign, weight = graph_from(G, sign, weight)
    error = 0.0 if tol is None else number("tol", tol, ends="()") / math.sqrt(2)
    ties = read_network(G, sign, weight).ties.undirected()
    rng = generator(seed)
    if not ties.negative.nnz:
        return 1.0
    signed, unsigned = (log_trace_exp(ties.mixed(1, side), error, rng) for side in (-1, 1))
    return math.exp(min(signed - unsigned, 0))
