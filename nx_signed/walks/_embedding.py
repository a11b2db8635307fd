"""Coordinates for nodes, from the kernel of a walk."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from nx_signed._core.arguments import count
from nx_signed._core.memory import require_memory
from nx_signed._core.network import GraphLike, Ties, graph_from, read_network
from nx_signed._core.options import WalkName
from nx_signed._core.sparse_ops import row_of_entry, row_sums, with_values
from nx_signed._core.types import Floats
from nx_signed._linalg.eigen import DENSE, Operator, top_eigenpairs, unit_rows
from nx_signed.walks._long_run import LongRun
from nx_signed.walks._rules import Walk, as_walk

_ACCURACY = 0.02  # of an eigenvector's residual, against a typical eigenvalue
_ROUNDS = 20


def walk_embedding(
    G: GraphLike,
    dim: int = 2,
    *,
    walk: Walk | WalkName | None = "weak",
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[Hashable, Floats]:
    """Coordinates in which allies lie close and foes far apart.

    The top eigenvectors of the centred kernel ``S + Sᵀ`` give each node a direction, and these
    are projected on their `dim` principal axes. A short relaxation then draws friends together
    and parts foes that lie close. On a large graph the kernel is only ever an operator. The same
    input gives the same result. Direction is ignored.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    dim : int
        Less than the number of nodes, or 2. To tell k factions apart, take k - 1.
    walk : "weak", "strong", "srwr", a walk object or None
        None embeds the adjacency itself.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        An array for each node, within the unit ball; 0 for a node without ties. In two
        dimensions it serves as ``pos=`` wherever NetworkX draws.

    See Also
    --------
    weak_walk_similarity, draw_signed_network

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import nx_signed
    >>> where = nx_signed.walk_embedding(nx_signed.highland_tribes_graph())
    >>> bool(where["Gavev"] @ where["Gama"] > 0 > where["Gavev"] @ where["Gahuk"])
    True
    """
    G, sign, weight = graph_from(G, sign, weight)
    model = None if walk is None else as_walk(walk)
    network = read_network(G, sign, weight)
    dim = count("dim", dim, 1, max(len(network.nodes) - 1, 2))
    return dict(zip(network.nodes, coordinates(network.ties, model, dim)))


def coordinates(ties: Ties, walk: Walk | None, dim: int) -> Floats:
    """A row of coordinates for each node."""
    ties = ties.undirected().loopless()
    tied, vectors = np.flatnonzero(ties.degree), 2 * dim + 2
    what = f"an embedding of {ties.size:,} nodes in {dim:,} dimensions"
    require_memory(8.0 * 25 * ties.size * min(vectors, ties.size), what, "Ask for a smaller dim.")
    points = np.zeros((ties.size, dim))
    if len(tied):
        core = ties if len(tied) == ties.size else ties.among(tied)
        kernel = kernel_operator(core, walk, _ACCURACY / 10)
        spectrum = centred_spectrum(kernel, core.size, vectors + 1, _ACCURACY, insist=True)
        directions = spectrum.directions(vectors)
        axes = np.linalg.svd(directions, full_matrices=False)[2][:dim]
        found = directions @ axes.T
        found *= np.where(found[abs(found).argmax(axis=0), range(len(axes))] < 0, -1, 1)
        # The spectral share keeps the members of one clique from landing on one spot.
        points[tied, : len(axes)] = 0.7 * _relaxed(core, unit_rows(found)) + 0.3 * found
    return points


def _relaxed(ties: Ties, points: Floats) -> Floats:
    """Move unit points so that friends draw together, and foes part until at right angles.

    A spectrum wants foes opposite, which three or more factions cannot all be.
    """
    tails, heads = row_of_entry(ties.negative), ties.negative.indices
    inertia = ties.degree / ties.neighbours
    for _ in range(_ROUNDS):
        closeness = np.maximum(sum(axis[tails] * axis[heads] for axis in points.T.copy()), 0)
        push = with_values(ties.negative, 2 * closeness * ties.negative.data)
        force = ties.positive @ points - push @ points
        force -= np.einsum("ij,ij->i", force, points)[:, None] * points
        stiffness = ties.positive_degree + row_sums(push) + inertia
        points = unit_rows(points + force / stiffness[:, None])
    return points


class Spectrum(NamedTuple):
    """Eigenvalues from the largest down, and their vectors as columns."""

    values: Floats
    vectors: Floats

    def directions(self, count: int) -> Floats:
        """Unit points from the top vectors, each weighted by its lead over the first left out."""
        count = min(count, len(self.values) - 1)
        lead = np.sqrt(self.values[:count] - self.values[count])
        return unit_rows(self.vectors[:, :count] * (lead if lead.any() else 1))


def kernel_operator(ties: Ties, walk: Walk | None, tolerance: float) -> Operator:
    """The kernel of an undirected graph, less the walker's start; the adjacency for no walk.

    Nodes with few ties count for less, or each dangling pair would claim an eigenvector.
    """
    ties = ties.rescaled()
    neighbours = ties.neighbours
    trust = np.sqrt(neighbours / (neighbours + max(neighbours.mean(), 1)))[:, None]
    if walk is None:
        adjacency, scale = ties.mixed(1, -1), trust / np.sqrt(ties.divisor)[:, None]
        return lambda columns: scale * (adjacency @ (scale * columns))

    small = ties.size <= DENSE
    # Up to some size, preparing for many columns pays: real networks shrink to a small core.
    state = LongRun(ties, walk, ties.size if small else 500 if ties.size <= 20_000 else 1)
    start = 2 / state.lengths[:, None]
    if small:
        S = state.matrix(np.arange(ties.size))
        kernel = trust * (S + S.T - np.diagflat(start)) * trust.T
        return lambda columns: kernel @ columns

    def apply(columns: Floats) -> Floats:
        columns = trust * columns
        return trust * (state.mutual_times(columns, tolerance) - start * columns)

    return apply


def centred_spectrum(
    kernel: Operator, size: int, count: int, tolerance: float, *, insist: bool
) -> Spectrum:
    """The top of the spectrum once the mean of every row and column is taken out."""

    def centred(columns: Floats) -> Floats:
        image = kernel(columns - columns.mean(axis=0))
        return image - image.mean(axis=0)

    return Spectrum(*top_eigenpairs(centred, size, min(count, size), tolerance, insist=insist))
