"""Similarity as a NumPy or SciPy array."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from scipy import sparse

from nx_signed._core.arguments import choice
from nx_signed._core.network import read_matrix, read_network
from nx_signed._core.options import Part, WalkName
from nx_signed._core.sparse_ops import from_entries
from nx_signed._core.workers import Executor
from nx_signed.io._loading.in_memory import GraphLike, graph_from
from nx_signed.walks._chain import PARTS
from nx_signed.walks._horizon import horizon_of
from nx_signed.walks._rules import Walk, as_walk
from nx_signed.walks._similarity.kernels import (
    require_room_for_lists,
    state_rows,
)
from nx_signed.walks._similarity.pairs import BYTES_PER_PAIR
from nx_signed.walks._similarity.request import Request
from nx_signed.walks._similarity.strongest import Wanted, strongest
from nx_signed.walks._trap_rules import warn_of_traps


def similarity_matrix(
    G: GraphLike,
    walk: Walk | WalkName = "weak",
    *,
    sources: Iterable[Hashable] | None = None,
    nodelist: Iterable[Hashable] | None = None,
    part: Part = "net",
    steps: int | None = None,
    time: float | None = None,
    top_k: int | None = None,
    tol: float | None = None,
    executor: Executor = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Any:
    """The matrix S, whose row i is the state of the walk from source i. It is not symmetrised.

    Parameters
    ----------
    G : NetworkX graph, a DataFrame, or a signed NumPy or SciPy adjacency
        The nodes of an adjacency are its row numbers.
    walk : "weak", "strong", "srwr" or a walk object
    sources : iterable of nodes, optional
        The rows to give. By default all, in the order of the columns.
    nodelist : list, optional
        The order of the columns; it names each node once. By default G's.
    part : "net", "positive" or "negative"
        The density of positive walkers, of negative walkers, or the first minus the second.
    top_k : int, optional
        Keep only the k most positive and k most negative entries of each row, apart from the
        source's own. With an adjacency as input, no NetworkX graph is built at either end.
    steps, time, tol, executor, progress, sign, weight
        As in `weak_walk_similarity`.

    Returns
    -------
    numpy.ndarray, or with `top_k` a scipy.sparse.csr_array

    See Also
    --------
    weak_walk_similarity, draw_similarity_matrix

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import numpy as np, nx_signed
    >>> nx_signed.similarity_matrix(np.array([[0, -1], [-1, 0]]))
    array([[ 0.5, -0.5],
           [-0.5,  0.5]])
    """
    walk, part = as_walk(walk), choice("part", part, PARTS)
    how = Request(horizon_of(steps, time), top_k, tol, executor, progress)
    if isinstance(G, np.ndarray) or sparse.issparse(G):
        network = read_matrix(G, sign, weight, nodelist)
    else:
        network = read_network(*graph_from(G, sign, weight), nodelist)
    starts = network.positions(sources)
    warn_of_traps(network.ties, walk, starts, how.steps)
    with how.plan(len(starts)) as plan:
        if top_k is None:
            return state_rows(network.ties, walk, starts, part, how.steps, plan)
        require_room_for_lists(len(starts), top_k, BYTES_PER_PAIR)
        pairs = strongest(network.ties, walk, Wanted(top_k, how.steps, part, starts), plan).pairs
    size = network.ties.size
    return from_entries(pairs.values, pairs.rows, pairs.columns, (size, size))[starts]
