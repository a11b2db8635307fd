"""The network of how often every two actors vote alike."""

from collections.abc import Hashable, Iterable

import networkx as nx
import numpy as np

from nx_signed._core.arguments import choice
from nx_signed._core.building import BYTES_PER_EDGE, signed_attributes
from nx_signed._core.memory import require_memory
from nx_signed._core.messages import warn
from nx_signed._core.options import AGREEMENTS, AgreementMethod
from nx_signed._core.sparse_ops import with_values
from nx_signed._core.types import Floats, Sparse
from nx_signed.io._in_memory import GraphLike
from nx_signed.io._two_modes import Votes, votes_from


def agreement_graph(
    B: GraphLike,
    nodes: Iterable[Hashable] | None = None,
    *,
    method: AgreementMethod = "correlation",
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> nx.Graph:
    """Tie every two actors by how far their votes agree.

    B is a two-mode graph: each edge joins an actor to an item, such as a bill, and its sign is the
    vote. `read_graph` makes one from a sheet or a list of votes.

    Parameters
    ----------
    B : NetworkX graph, or a DataFrame or array of votes
    nodes : iterable, optional
        The actors; every other node is an item. By default those whose ``bipartite`` is 0.
    method : "correlation" or "share"
        The Pearson correlation of two actors' votes, as +1, -1 and 0 for none; or their agreements
        less their disagreements, over the votes that both cast. Votes on which nearly all agree
        raise every share, but do not raise a correlation.
    sign, weight : str or None
        The edge attributes to read. Only the sign of a vote counts.

    Returns
    -------
    Graph
        The actors with their attributes. An edge has its ``weight``, from -1 to 1, and ``sign``.

    Warns
    -----
    SignedGraphWarning
        If an actor's votes are all the same, so that the actor has no correlation and no ties.

    See Also
    --------
    signed_projection, correlation_graph

    Examples
    --------
    >>> import numpy as np, nx_signed
    >>> votes = np.array([[1, 1, -1, -1], [1, 1, -1, 1], [-1, -1, 1, 0]])
    >>> G = nx_signed.agreement_graph(votes, method="share")
    >>> G[0][1]["weight"], G[0][2]["weight"]
    (0.5, -1.0)
    """
    return agreement_of(votes_from(B, nodes, sign, weight), choice("method", method, AGREEMENTS))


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
