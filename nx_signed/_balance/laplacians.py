"""The two Laplacians of a signed graph."""

from collections.abc import Hashable, Iterable

import networkx as nx

from nx_signed._graph.reading import read_network
from nx_signed._linalg.sparse_ops import diagonal_array
from nx_signed._types import Sparse


def signed_laplacian_matrix(
    G: nx.Graph,
    *,
    nodelist: Iterable[Hashable] | None = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Sparse:
    """``K - A``, where K holds the unsigned degrees; on a DiGraph, those out.

    On an undirected graph it is positive semidefinite, with an eigenvalue 0 for each strongly
    balanced component.

    Parameters
    ----------
    G : NetworkX graph
    nodelist : list, optional
        The order of the nodes; it names each once.
    sign, weight : str or None
        The edge attributes to read.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> nx_signed.signed_laplacian_matrix(nx.Graph([(0, 1, {"sign": -1})])).toarray()
    array([[1., 1.],
           [1., 1.]])
    """
    ties = read_network(G, sign, weight, nodelist).ties
    return diagonal_array(ties.degree) - ties.mixed(1, -1)


def repelling_laplacian_matrix(
    G: nx.Graph,
    *,
    nodelist: Iterable[Hashable] | None = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Sparse:
    """``K₊ - K₋ - A``: the Laplacian of the friendly ties minus that of the hostile.

    Its rows sum to 0. Parameters are those of `signed_laplacian_matrix`.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> nx_signed.repelling_laplacian_matrix(nx.Graph([(0, 1, {"sign": -1})])).toarray()
    array([[-1.,  1.],
           [ 1., -1.]])
    """
    ties = read_network(G, sign, weight, nodelist).ties
    return diagonal_array(ties.positive_degree - ties.negative_degree) - ties.mixed(1, -1)
