"""Where each node stands: near its friends, and far from its enemies.

The start s is given by the top eigenvectors of the signed modularity matrix. The positions x then
move to lower

    Σ (log(1 + exp(z)) - y z) + Σ |x[u] - s[u]|² / 2,    with z = a + b |x[u] - x[v]|

The first sum is over the ties, and y says how friendly a tie is, from 0 to 1. The intercept a and
the slope b come from a logistic regression on the distances at the start.

Reference: P. D. Hoff, A. E. Raftery and M. S. Handcock, Journal of the American Statistical
Association 97, 1090 (2002), for latent distances.
"""

from collections.abc import Hashable

import numpy as np
from scipy import sparse
from scipy.optimize import minimize
from scipy.special import expit

from nx_signed._core.arguments import choice, count
from nx_signed._core.network import GraphLike, Ties, graph_from, read_network
from nx_signed._core.options import POSITION_METHODS, PositionMethod
from nx_signed._core.sparse_ops import items_of_each, row_sums
from nx_signed._core.types import Floats
from nx_signed._linalg.eigen import Operator, largest_eigenpairs
from nx_signed._linalg.logistic import Logistic

# Rare hostility counts for more, but one quarrel is not the main conflict.
_MAX_HOSTILE_WEIGHT = 4.0
_SMOOTHING = 0.05  # added to squared distances, so that the distance has a slope everywhere
_REFIT_STEPS = 25


def signed_positions(
    G: GraphLike,
    dim: int = 1,
    *,
    method: PositionMethod = "auto",
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[Hashable, Floats]:
    """Where each node stands, with friends near each other and enemies far apart.

    The first axis is the main conflict, and it orders each side from its moderates to its
    diehards. The origin is the middle of the network, and a node's *extremism* is its distance from
    there. An axis may point either way, but the same input gives the same result. Direction is
    ignored. Every network has positions, so ask `community_levels` whether it has sides.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    dim : int
        The number of axes. It is less than the number of nodes, or 1.
    method : "auto" or "sheep"
        "sheep" gives the lowest eigenvectors of the repelling Laplacian ``D - A``, where A is the
        signed adjacency and D holds its row sums, leaving out the constant one. On a sparse
        network with hubs they stick to a few nodes. "auto" starts from the top eigenvectors of the
        signed modularity matrix, scaled by each node's degree plus the mean degree. It then refits
        every node to its own ties, in a model in which a tie is more often hostile the further
        apart its ends are.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        An array of `dim` numbers for each node. The first axis has a standard deviation of 1. Each
        connected component has its own axes, and one without a hostile tie stands at the origin,
        unless it is the largest.

    See Also
    --------
    walk_embedding, community_summary, node_table

    References
    ----------
    S. A. Babul and R. Lambiotte, "SHEEP, a Signed Hamiltonian Eigenvector Embedding for
    Proximity", Communications Physics 7, 8 (2024); T. Qin and K. Rohe, NeurIPS (2013), for the
    scaling by degree.

    Examples
    --------
    >>> import nx_signed
    >>> where = nx_signed.signed_positions(nx_signed.highland_tribes_graph())
    >>> bool(abs(where["Gavev"] - where["Gama"]) < abs(where["Gavev"] - where["Gahuk"]))
    True
    """
    G, sign, weight = graph_from(G, sign, weight)
    network, method = read_network(G, sign, weight), choice("method", method, POSITION_METHODS)
    dim = count("dim", dim, 1, max(len(network.nodes) - 1, 1))
    order, ties = network.in_name_order()
    return dict(zip(network.nodes, positions_of(ties, dim, method)[np.argsort(order)]))


def positions_of(ties: Ties, dim: int = 1, method: str = "auto") -> Floats:
    ties, points = ties.undirected().loopless(), np.zeros((ties.size, dim))
    parts = sorted(items_of_each(ties.components()), key=len, reverse=True) if ties.size else []
    for members in parts:
        if len(members) > 1 and (members is parts[0] or ties.negative_degree[members].any()):
            part = (ties if len(members) == ties.size else ties.among(members)).rescaled()
            axes = min(dim, part.size - 1)
            found = (
                _sheep(part, axes)
                if method == "sheep"
                else _refitted(part, _spectral_start(part, axes))
            )
            found = _standardised(found)
            points[members, :axes] = found * np.where(
                found[abs(found).argmax(0), range(axes)] < 0, -1, 1
            )
    return points


def _standardised(points: Floats) -> Floats:
    centred = points - points.mean(axis=0)
    return centred / (centred[:, 0].std() or 1)


def _top_eigenpairs_without(
    operator: Operator, excluded: Floats, bound: float, dim: int
) -> tuple[Floats, Floats]:
    """The top eigenpairs of an operator, but for its eigenvector `excluded`."""
    unit = excluded[:, None] / np.linalg.norm(excluded)
    return largest_eigenpairs(
        lambda x: operator(x) - 2 * bound * unit * (unit.T @ x), len(unit), dim
    )


def _sheep(ties: Ties, dim: int) -> Floats:
    net = ties.mixed(1, -1)
    opposite = net - sparse.diags(row_sums(net))
    return _top_eigenpairs_without(
        opposite.__matmul__, np.ones(ties.size), 2 * ties.degree.max(), dim
    )[1]


def _spectral_start(ties: Ties, dim: int) -> Floats:
    """The top eigenvectors of the signed modularity matrix, each as long as its eigenvalue says."""
    friendly, hostile = ties.positive_degree, ties.negative_degree
    boost = np.clip(friendly.sum() / (hostile.sum() or 1), 1, _MAX_HOSTILE_WEIGHT)
    net, degree = ties.mixed(1, -boost), friendly + boost * hostile
    scale = 1 / np.sqrt(degree + degree.mean())[:, None]

    def modularity(points: Floats) -> Floats:
        points = scale * points
        chance = [np.outer(own, own @ points) / (own.sum() or 1) for own in (friendly, hostile)]
        return scale * (net @ points - chance[0] + boost * chance[1])

    values, vectors = _top_eigenpairs_without(modularity, 1 / scale[:, 0], 2, dim)
    lengths = np.sqrt(values.clip(0) / values[0]) if values[0] > 1e-9 else 1
    return _standardised(scale * vectors * lengths)


def _refitted(ties: Ties, start: Floats) -> Floats:
    """The likeliest places if the log-odds of friendship fall in step with distance.

    The strongest tenth of the ties count as wholly friendly or hostile, and weaker ones as in
    between. Each node is held loosely at its `start`, which decides what its own ties do not.
    """
    tails, heads, friendly, hostile = ties.pairs
    net = friendly - hostile
    full = np.quantile(abs(net), 0.9, method="higher") or 1
    friendliness = (1 + (net / full).clip(-1, 1)) / 2
    rows = np.tile(np.arange(len(net)), 2)
    ends = sparse.csr_array((np.repeat([1.0, -1.0], len(net)), (rows, np.r_[tails, heads])))

    def distances(gaps: Floats) -> Floats:
        return np.sqrt(np.einsum("ij,ij->i", gaps, gaps) + _SMOOTHING)

    first = distances(ends @ start)
    span = np.array([first.min(), first.max()])
    near, far = Logistic(first[:, None], friendliness).log_odds(span[:, None])
    if near <= far:  # as when no tie is hostile
        return start
    slope = (far - near) / (span[1] - span[0])
    intercept = near - slope * span[0]

    def cost(flat: Floats) -> tuple[float, Floats]:
        points = flat.reshape(start.shape)
        apart = distances(gaps := ends @ points)
        odds, shift = intercept + slope * apart, points - start
        pull = ends.T @ (gaps * (slope * (expit(odds) - friendliness) / apart)[:, None])
        misfit = (np.logaddexp(0, odds) - friendliness * odds).sum()
        return misfit + (shift**2).sum() / 2, (pull + shift).ravel()

    limit = {"maxiter": _REFIT_STEPS}
    found = minimize(cost, start.ravel(), jac=True, method="L-BFGS-B", options=limit).x
    centred = found.reshape(start.shape) - found.reshape(start.shape).mean(axis=0)
    return centred @ np.linalg.svd(centred, full_matrices=False)[2].T  # the widest axis first
