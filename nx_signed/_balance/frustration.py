"""The frustration index."""

import math
import time
from collections.abc import Hashable, Iterator
from typing import NamedTuple, overload

import networkx as nx
import numpy as np
from scipy import sparse

from nx_signed._balance.cycle_cover import CycleCover
from nx_signed._balance.proof import KINDS, factions_and_offenders
from nx_signed._graph.reading import read_network, ties_from_edges
from nx_signed._graph.ties import Ties
from nx_signed._runtime.arguments import choice, number
from nx_signed._types import Sparse


class FrustrationBounds(NamedTuple):
    """The index is from `lower` to `upper`. If `exact`, they are equal."""

    lower: float
    upper: float
    exact: bool


@overload
def frustration_index(
    G: nx.Graph,
    kind: str = ...,
    *,
    time_limit: None = ...,
    sign: Hashable = ...,
    weight: Hashable = ...,
) -> float: ...


@overload
def frustration_index(
    G: nx.Graph, kind: str = ..., *, time_limit: float, sign: Hashable = ..., weight: Hashable = ...
) -> FrustrationBounds: ...


def frustration_index(
    G: nx.Graph,
    kind: str = "strong",
    *,
    time_limit: float | None = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> float | FrustrationBounds:
    """The least total strength of the edges that must go for the rest to be balanced.

    The problem is NP-hard and is solved exactly, by integer programming. On a noisy graph of
    more than a few hundred edges, set `time_limit`. Direction is ignored.

    Parameters
    ----------
    G : NetworkX graph
    kind : "strong" or "weak"
        As in `is_balanced`.
    time_limit : float, optional
        Stop searching after about this many seconds, and give bounds.
    sign, weight : str or None
        The edge attributes to read. ``weight=None`` counts edges.

    Returns
    -------
    float, without `time_limit`
    named tuple (lower, upper, exact), with it

    References
    ----------
    S. Aref, A. J. Mason and M. C. Wilson, Networks 75, 95 (2020), for the strong programme.

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> nx_signed.frustration_index(G)
    7.0
    >>> nx_signed.frustration_index(G, "weak", time_limit=60)
    FrustrationBounds(lower=2.0, upper=2.0, exact=True)
    """
    kind = choice("kind", kind, KINDS)
    deadline = math.inf
    if time_limit is not None:
        deadline = time.monotonic() + number("time_limit", time_limit, 0, math.inf, ends="()")
    given = read_network(G, sign, weight).ties
    ties = given.undirected().loopless()
    # A negative loop must go, and so must the weaker of two opposite ties between one pair.
    forced = given.negative.diagonal().sum() + ties.positive.minimum(ties.negative).sum() / 2
    problems = [CycleCover(block, kind) for block in _unbalanced_blocks(ties.mixed(1, -1), kind)]
    for problem in problems:
        problem.solve(deadline)
    upper = math.fsum([forced, *(problem.upper for problem in problems)])
    if time_limit is None:
        return upper
    lower = math.fsum([forced, *(problem.lower for problem in problems)])
    return FrustrationBounds(lower, upper, all(problem.solved for problem in problems))


def _unbalanced_blocks(adjacency: Sparse, kind: str) -> Iterator[Ties]:
    """Every cycle lies in one biconnected block, so these are separate problems; small first."""
    edges = sparse.triu(adjacency).tocoo()
    whole = ties_from_edges(adjacency.shape[0], edges.row, edges.col, edges.data, False)
    if not len(factions_and_offenders(whole, kind)[1]):
        return
    skeleton = nx.Graph(zip(*(end[edges.data != 0].tolist() for end in (edges.row, edges.col))))
    for nodes in sorted(nx.biconnected_components(skeleton), key=len):
        if len(nodes) > 2:
            block = whole.among(np.array(sorted(nodes)))
            if len(factions_and_offenders(block, kind)[1]):
                yield block
