"""The adjacency matrix and the Laplacians of a signed graph."""

from collections.abc import Hashable, Iterable

from nx_signed._core.network import GraphLike, Ties, graph_from, read_network
from nx_signed._core.sparse_ops import diagonal_array, scaled
from nx_signed._core.types import Floats, Sparse


def signed_adjacency_matrix(
    G: GraphLike,
    nodelist: Iterable[Hashable] | None = None,
    *,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Sparse:
    """The matrix A whose entry for two nodes is their friendly strength less their hostile.

    Unlike `networkx.adjacency_matrix`, it takes the signs into account wherever they are kept.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    nodelist : list, optional
        The order of the nodes; it names each once.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    scipy.sparse.csr_array

    See Also
    --------
    as_signed_graph, signed_laplacian_matrix

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.Graph([(0, 1, {"sign": "hostile", "weight": 2})])
    >>> nx_signed.signed_adjacency_matrix(G).toarray()
    array([[ 0., -2.],
           [-2.,  0.]])
    """
    G, sign, weight = graph_from(G, sign, weight)
    return read_network(G, sign, weight, nodelist).ties.mixed(1, -1)


def signed_laplacian_matrix(
    G: GraphLike,
    *,
    nodelist: Iterable[Hashable] | None = None,
    normalized: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Sparse:
    """``K - A``, where K holds the unsigned degrees; on a DiGraph, those out.

    On an undirected graph it is positive semidefinite, with an eigenvalue 0 for each strongly
    balanced component.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    nodelist : list, optional
        The order of the nodes; it names each once.
    normalized : bool
        Give ``K^(-1/2) L K^(-1/2)`` for the Laplacian L. A node without ties keeps a row of 0.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    SciPy sparse array

    See Also
    --------
    repelling_laplacian_matrix, signed_adjacency_matrix

    References
    ----------
    J. Kunegis and others, "Spectral Analysis of Signed Graphs for Clustering, Prediction and
    Visualization", SDM (2010).

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> nx_signed.signed_laplacian_matrix(nx.Graph([(0, 1, {"sign": -1})])).toarray()
    array([[1., 1.],
           [1., 1.]])
    """
    G, sign, weight = graph_from(G, sign, weight)
    ties = read_network(G, sign, weight, nodelist).ties
    return _laplacian(ties, ties.degree, normalized)


def repelling_laplacian_matrix(
    G: GraphLike,
    *,
    nodelist: Iterable[Hashable] | None = None,
    normalized: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Sparse:
    """``K₊ - K₋ - A``: the Laplacian of the friendly ties minus that of the hostile.

    Its rows sum to 0.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    nodelist, normalized
        As in `signed_laplacian_matrix`.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    SciPy sparse array

    See Also
    --------
    signed_laplacian_matrix, signed_adjacency_matrix

    References
    ----------
    G. Shi, C. Altafini and J. S. Baras, "Dynamics over Signed Networks", SIAM Review 61, 229
    (2019).

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> nx_signed.repelling_laplacian_matrix(nx.Graph([(0, 1, {"sign": -1})])).toarray()
    array([[-1.,  1.],
           [ 1., -1.]])
    """
    G, sign, weight = graph_from(G, sign, weight)
    ties = read_network(G, sign, weight, nodelist).ties
    return _laplacian(ties, ties.positive_degree - ties.negative_degree, normalized)


def _laplacian(ties: Ties, diagonal: Floats, normalized: bool) -> Sparse:
    L, scale = diagonal_array(diagonal) - ties.mixed(1, -1), (ties.degree > 0) / ties.divisor**0.5
    return scaled(L, scale, scale) if normalized else L
