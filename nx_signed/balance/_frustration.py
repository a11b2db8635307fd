"""The frustration index, and the factions that attain it.

    frustration = least, over partitions, of hostile strength inside + friendly strength between

Strong balance allows two groups, and weak balance any number. Both go to `CycleCover`, for one
part of the graph at a time. A limit of three or more groups has its own search, at the end here.

Reference: S. Aref, A. J. Mason and M. C. Wilson, Networks 75, 95 (2020).
"""

import math
import time
from collections.abc import Hashable, Iterator
from itertools import compress
from typing import NamedTuple, overload

import networkx as nx
import numpy as np
from scipy.optimize import LinearConstraint

from nx_signed._core.arguments import choice, count, generator, number
from nx_signed._core.network import (
    GraphLike,
    Ties,
    graph_from,
    network_of,
    read_edges,
    read_network,
    ties_from_edges,
)
from nx_signed._core.options import BALANCE_KINDS, BalanceKind
from nx_signed._core.progress import Advance, progress_bar
from nx_signed._core.sparse_ops import from_entries, pair_codes, upper_entries
from nx_signed._core.types import Ints, Seed
from nx_signed.balance._cycle_cover import CycleCover
from nx_signed.balance._integer_programme import Solver
from nx_signed.balance._proof import factions_and_offenders
from nx_signed.community._partitions import as_sets, by_size
from nx_signed.community._search.annealing import Annealer, balance_pattern, best_of

_MOST_ANNEALED = 30  # groups; more come only from the search for any number


class FrustrationPartition(NamedTuple):
    """Factions, the edges that they break, and bounds on the least that any factions break."""

    communities: list[set[Hashable]]
    edges: list[tuple[Hashable, ...]]
    lower: float
    upper: float
    exact: bool


class FrustrationBounds(NamedTuple):
    """The index is from `lower` to `upper`. If `exact`, they are equal."""

    lower: float
    upper: float
    exact: bool


@overload
def frustration_index(
    G: GraphLike,
    kind: BalanceKind = ...,
    *,
    time_limit: None = ...,
    progress: bool = ...,
    sign: Hashable = ...,
    weight: Hashable = ...,
) -> float: ...


@overload
def frustration_index(
    G: GraphLike,
    kind: BalanceKind = ...,
    *,
    time_limit: float,
    progress: bool = ...,
    sign: Hashable = ...,
    weight: Hashable = ...,
) -> FrustrationBounds: ...


def frustration_index(
    G: GraphLike,
    kind: BalanceKind = "strong",
    *,
    time_limit: float | None = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> float | FrustrationBounds:
    """The least total strength of the edges that must go for the rest to be balanced.

    A search for good factions gives an upper bound, a packing of offending cycles gives a lower
    one, and integer programming closes the gap. The problem is NP-hard, so on a noisy graph of
    more than a few hundred edges, set `time_limit`. Direction is ignored.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    kind : "strong" or "weak"
        As in `is_balanced`.
    time_limit : float, optional
        Stop searching after about this many seconds, and give bounds.
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read. ``weight=None`` counts edges.

    Returns
    -------
    float, without `time_limit`
    named tuple (lower, upper, exact), with it

    See Also
    --------
    frustration_partition, is_balanced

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
    G, sign, weight = graph_from(G, sign, weight)
    kind, deadline = choice("kind", kind, BALANCE_KINDS), _deadline(time_limit)
    ties = read_network(G, sign, weight).ties
    with progress_bar(progress, None, "frustration", "round") as advance:
        bounds = _least(ties, kind, generator(0), deadline, advance)[1]
    return bounds.upper if time_limit is None else bounds


def frustration_partition(
    G: GraphLike,
    kind: BalanceKind = "strong",
    *,
    k: int | None = None,
    time_limit: float | None = None,
    seed: Seed = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> FrustrationPartition:
    """The factions that break the least strength of ties, and the ties that they break.

    A tie is broken if it is hostile inside a faction, or friendly between two. The least total
    strength of such ties is the `frustration_index`. Direction is ignored.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    kind : "strong" or "weak"
        At most two factions, or any number.
    k : int, optional
        At most this many factions, whatever `kind` says.
    time_limit : float, optional
        Stop searching after about this many seconds, with the best factions so far. Without it
        the answer is exact, and on a noisy graph of thousands of edges may never come.
    seed : int or random generator, optional
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    named tuple (communities, edges, lower, upper, exact)
        The factions as sets, the largest first; the broken edges, as G lists them; a bound that
        no partition can beat; the strength of those edges; and whether the two are equal.

    See Also
    --------
    frustration_index, signed_blockmodel

    References
    ----------
    S. Aref and Z. P. Neal, Scientific Reports 11, 19939 (2021), for more than two factions.

    Examples
    --------
    >>> import nx_signed
    >>> found = nx_signed.frustration_partition(nx_signed.highland_tribes_graph(), k=3, seed=0)
    >>> found.edges, found.exact
    ([('Nagam', 'Masil'), ('Masil', 'Uheto')], True)
    """
    G, sign, weight = graph_from(G, sign, weight)
    kind = choice("kind", kind, BALANCE_KINDS)
    deadline = _deadline(time_limit)
    rng = generator(seed)
    k = None if k is None else count("k", k)
    edges = read_edges(G, sign, weight)
    network = network_of(G, edges)
    order, ties = network.in_name_order()
    with progress_bar(progress, None, "frustration", "round") as advance:
        if k is None or k == 2:
            labels, bounds = _least(ties, "strong" if k else kind, rng, deadline, advance)
        else:
            labels, bounds = _least_with(k, ties, rng, deadline, advance)
    labels = by_size(labels)[np.argsort(order)]
    broken = np.where(
        labels[edges.tails] == labels[edges.heads], edges.values < 0, edges.values > 0
    )
    listed = list(compress(G.edges(keys=True) if G.is_multigraph() else G.edges, broken.tolist()))
    upper = math.fsum(abs(edges.values[broken]))
    lower = upper if bounds.exact else min(bounds.lower, upper)
    return FrustrationPartition(
        as_sets(network.nodes, labels), listed, lower, upper, lower == upper
    )


def _deadline(time_limit: float | None) -> float:
    if time_limit is None:
        return math.inf
    return time.monotonic() + number("time_limit", time_limit, 0, math.inf, ends="()")


def _forced(given: Ties) -> float:
    """A negative loop must go, and so must the weaker of two opposite ties between one pair."""
    ties = given.undirected().loopless()
    return float(given.negative.diagonal().sum() + ties.positive.minimum(ties.negative).sum() / 2)


def _least(
    given: Ties, kind: str, rng: np.random.Generator, deadline: float, advance: Advance
) -> tuple[Ints, FrustrationBounds]:
    tails, heads, values = upper_entries(given.undirected().mixed(1, -1))
    whole = ties_from_edges(given.size, tails, heads, values, False)
    blocks = list(_unbalanced_blocks(whole, kind))
    problems = [CycleCover(whole.among(nodes), kind, rng, advance) for nodes in blocks]
    for stage in (CycleCover.bound_quickly, CycleCover.solve):
        for problem in problems:
            stage(problem, deadline)
    # Without its broken edges the graph is balanced, which fits the blocks' factions together.
    kept = np.ones(len(values), bool)
    if problems:
        broken = [
            pair_codes(*(nodes[end] for end in p.broken_pairs))
            for nodes, p in zip(blocks, problems)
        ]
        kept = ~np.isin(pair_codes(tails, heads), np.concatenate(broken))
    rest = ties_from_edges(given.size, tails[kept], heads[kept], values[kept], False)
    lower = math.fsum([_forced(given), *(problem.lower for problem in problems)])
    upper = math.fsum([_forced(given), *(problem.upper for problem in problems)])
    bounds = FrustrationBounds(lower, upper, all(problem.solved for problem in problems))
    return factions_and_offenders(rest, kind)[0], bounds


def _least_with(
    k: int, given: Ties, rng: np.random.Generator, deadline: float, advance: Advance
) -> tuple[Ints, FrustrationBounds]:
    """No k groups do better than any number of groups, which is the easier bound to prove."""
    ties, forced = given.undirected().loopless(), _forced(given)
    tails, heads, values = upper_entries(ties.mixed(1, -1))

    def broken(labels: Ints) -> float:
        return math.fsum([forced, *abs(values[(labels[tails] == labels[heads]) == (values < 0)])])

    def share_of_time(share: float) -> float:
        return time.monotonic() + share * (deadline - time.monotonic())

    best: Ints = np.zeros(ties.size, int)
    if k == 1 or not len(values):
        return best, FrustrationBounds(broken(best), broken(best), True)
    best = search_few_groups(ties, min(k, ties.size, _MOST_ANNEALED), rng, share_of_time(1 / 3))
    free, (lower, _, _) = _least(given, "weak", rng, share_of_time(2 / 3), advance)
    best = min(best, np.minimum(by_size(free), k - 1), key=broken)
    exact = broken(best) <= lower * (1 + 1e-12)
    if not exact:
        solved, bound, exact = solve_few_groups(ties, min(k, ties.size), deadline, advance)
        best = best if solved is None else min(best, solved, key=broken)
        lower = max(lower, forced + bound)
    return best, FrustrationBounds(lower, broken(best), exact)


def _unbalanced_blocks(whole: Ties, kind: str) -> Iterator[Ints]:
    """Every cycle lies in one biconnected block, so these are separate problems; small first."""
    if not len(factions_and_offenders(whole, kind)[1]):
        return
    skeleton = nx.Graph(zip(*(end.tolist() for end in upper_entries(whole.mixed(1, 1))[:2])))
    for block in sorted(nx.biconnected_components(skeleton), key=len):
        nodes = np.array(sorted(block))
        if len(nodes) > 2 and len(factions_and_offenders(whole.among(nodes), kind)[1]):
            yield nodes


# The least frustration with at most k groups, for k of 3 or more.


_STARTS, _SWEEPS = 6, 200
_LARGEST = 100_000  # constraints, past which the solver overruns a time limit before it starts
_SLACK = 1e-6


def search_few_groups(ties: Ties, k: int, rng: np.random.Generator, deadline: float) -> Ints:
    annealer, pattern = Annealer(ties.mixed(1, -1), rng), balance_pattern(k)

    def search(turn: int) -> Ints:
        return annealer.search(pattern, _SWEEPS if turn else _SWEEPS // 10, deadline=deadline)

    return best_of(_STARTS, search, lambda labels: -annealer.earned(labels, pattern), deadline)


def solve_few_groups(
    ties: Ties, k: int, deadline: float, advance: Advance
) -> tuple[Ints | None, float, bool]:
    """By integer programming: the best groups found, a lower bound, and whether they meet."""
    tails, heads, values = upper_entries(ties.mixed(1, -1))
    edges, size, left = len(values), ties.size, deadline - time.monotonic()
    if left <= 0 or (edges * k > _LARGEST and math.isfinite(left)):
        return None, 0.0, False
    # The variables say whether each edge is broken, and whether each node is in each group.
    edge, group = np.divmod(np.arange(edges * k), k)
    columns = np.r_[edge, edges + tails[edge] * k + group, edges + heads[edge] * k + group]
    entries = np.r_[np.ones(edges * k), -np.ones(edges * k), np.sign(values)[edge]]
    shape = edges * k, edges + size * k
    broken = from_entries(entries, np.tile(np.arange(edges * k), 3), columns, shape)
    places = np.arange(size * k)
    once = from_entries(np.ones(size * k), places // k, edges + places, (size, shape[1]))
    rank = np.argsort(np.argsort(-ties.degree, kind="stable"))
    most = np.r_[np.ones(edges), (np.arange(k) <= rank[:, None]).ravel()]  # groups open in order
    unit = float(np.median(abs(values)))
    cost = np.r_[abs(values) / unit, np.zeros(size * k)]
    constraints = [
        LinearConstraint(broken, -1.0 * (values < 0)[edge]),
        LinearConstraint(once, 1, 1),
    ]
    result = Solver(deadline, advance).minimum(cost, constraints, most, integral=True)
    labels = None if result.x is None else result.x[edges:].reshape(size, k).argmax(axis=1)
    bound = (np.nan_to_num(result.get("mip_dual_bound") or 0.0, neginf=0) - _SLACK) * unit
    return labels, math.ceil(bound) if (values % 1 == 0).all() else bound, result.status == 0
