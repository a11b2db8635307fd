"""Signed blockmodels: groups whose ties follow a pattern of signs. The search lowers

    α × hostile strength in friendly blocks + (1 - α) × friendly strength in hostile blocks

by simulated annealing. On a small network, branch and bound then finds the exact optimum.

Reference: P. Doreian and A. Mrvar, Social Networks 18, 149 (1996), and 31, 1 (2009).
"""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.arguments import InputError, count, generator, number
from nx_signed._core.messages import argument, bare_argument
from nx_signed._core.network import GraphLike, Ties, graph_from, read_network
from nx_signed._core.progress import Advance, progress_bar
from nx_signed._core.sparse_ops import entries_at, from_entries, row_of_entry
from nx_signed._core.types import Floats, Ints, Seed
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import as_sets, by_size
from nx_signed.community._search.annealing import Annealer, balance_pattern, best_of
from nx_signed.community._search.maximising import maximise

_EXACT = 12  # nodes, up to which every partition is accounted for
_SWEEPS = 100
_EFFORT = 4000  # nodes times starts, which is a few seconds in plain Python


class Blockmodel(NamedTuple):
    """The groups, the sign of each pair of groups, and the weighted strength that breaks them."""

    communities: list[set[Hashable]]
    blocks: list[list[int]]
    criterion: float


def signed_blockmodel(
    G: GraphLike,
    k: int | None = None,
    *,
    blocks: Any = None,
    alpha: float = 0.5,
    seed: Seed = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Blockmodel:
    """Split the nodes into groups so that their ties follow a pattern of signs.

    A *block* is the set of ties from one group to another, or to itself. The *criterion*, which
    is made as small as possible, is ``alpha × N + (1 - alpha) × P``: N is the hostile strength in
    friendly blocks, and P the friendly strength in hostile blocks. Each tie counts once. The
    answer is the optimum for up to 12 nodes, and beyond that the best of several searches.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    k : int, optional
        The number of groups, none of which is empty. Without it, the default pattern takes as
        many as fit best.
    blocks : k × k table of +1 and -1, or "relaxed", optional
        The sign that each block should have. By default only the diagonal is friendly, which is
        structural balance. "relaxed" lets each block take its better sign, and so can find
        mediators, whom two hostile groups both like.
    alpha : float in [0, 1]
        How much a misplaced hostile tie matters, against ``1 - alpha`` for a friendly one.
    seed : int or random generator, optional
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    named tuple (communities, blocks, criterion)
        The groups as sets, in the order of the rows of `blocks`; the largest is first unless you
        gave the table.

    See Also
    --------
    frustration_partition, draw_signed_matrix

    References
    ----------
    P. Doreian and A. Mrvar, Social Networks 18, 149 (1996), and 31, 1 (2009).

    Examples
    --------
    >>> import nx_signed
    >>> model = nx_signed.signed_blockmodel(nx_signed.highland_tribes_graph(), 3, seed=0)
    >>> [len(group) for group in model.communities], model.criterion
    ([7, 5, 4], 1.0)
    """
    G, sign, weight = graph_from(G, sign, weight)
    alpha, rng = number("alpha", alpha), generator(seed)
    network = read_network(G, sign, weight)
    order, ties = network.in_name_order()
    relaxed = isinstance(blocks, str) and blocks == "relaxed"
    pattern = None if blocks is None or relaxed else _checked(blocks, k, ties.directed)
    k = k if pattern is None else len(pattern)
    if relaxed and k is None:
        raise InputError(
            f"{argument('blocks', 'relaxed')} needs {bare_argument('k')}, since more groups "
            "always fit it better"
        )
    k = None if k is None else count("k", k, 1, ties.size)
    if not ties.size:
        return Blockmodel([], [], 0.0)

    criterion = _Criterion(ties, alpha, pattern, relaxed)
    with progress_bar(progress, None, "blockmodel", "search") as advance:
        labels = criterion.any_number(rng) if k is None else criterion.searched(k, rng, advance)
    if ties.size <= _EXACT:
        labels = exact_partition(criterion.of, labels, k or ties.size, bool(k), pattern is None)
    labels = by_size(labels) if pattern is None else labels
    groups = as_sets(network.nodes, labels[np.argsort(order)])
    table = criterion.pattern_for(labels).astype(int).tolist()
    return Blockmodel(groups, table, float(criterion.of(labels[None])[0]))


def _checked(blocks: Any, k: int | None, directed: bool) -> Floats:
    try:
        table = np.array(blocks, dtype=float)
    except (TypeError, ValueError):
        table = np.empty(0)
    if table.ndim != 2 or not 0 < len(table) == table.shape[1] or (abs(table) != 1).any():
        raise InputError(
            f"{bare_argument('blocks')} must be 'relaxed' or a square table of 1 and -1, "
            f"not {blocks!r}"
        )
    if k not in (None, len(table)):
        raise InputError(f"{argument('k', k)} does not match the {len(table)} rows of the blocks")
    if not directed and (table != table.T).any():
        raise InputError("the blocks must be symmetric, since the graph is undirected")
    return table


class _Criterion:
    def __init__(self, ties: Ties, alpha: float, pattern: Floats | None, relaxed: bool) -> None:
        self._ties, self._pattern, self._relaxed = ties, pattern, relaxed
        either = ties.mixed(1, 1)
        self._tails, self._heads = row_of_entry(either), either.indices
        # An edge is stored in both directions, and so counts half in each.
        share = np.where(ties.directed | (self._tails == self._heads), 1, 0.5)
        self._if_friendly, self._if_hostile = (
            share * factor * entries_at(part, self._tails, self._heads)
            for factor, part in ((alpha, ties.negative), (1 - alpha, ties.positive))
        )
        gains = self._if_hostile - self._if_friendly
        self._weights = from_entries(gains, self._tails, self._heads, either.shape)

    def of(self, rows: Ints) -> Floats:
        """The criterion for each row of groups, over the nodes that the rows reach."""
        among = np.maximum(self._tails, self._heads) < rows.shape[1]
        one, other = rows[:, self._tails[among]], rows[:, self._heads[among]]
        costs = self._if_friendly[among], self._if_hostile[among]
        if self._relaxed:
            return np.minimum(*self._by_block(one, other, costs, rows.max(initial=0) + 1)).sum(
                axis=1
            )
        friendly = one == other if self._pattern is None else (self._pattern > 0)[one, other]
        return np.where(friendly, *costs).sum(axis=1)

    @staticmethod
    def _by_block(one: Ints, other: Ints, costs: tuple[Floats, Floats], k: int) -> list[Any]:
        rows, k = len(one), int(k)
        places = ((np.arange(rows)[:, None] * k + one) * k + other).ravel()
        return [
            np.bincount(places, np.tile(c, rows), rows * k * k).reshape(rows, k * k) for c in costs
        ]

    def pattern_for(self, labels: Ints) -> Floats:
        k = int(labels.max()) + 1
        if not self._relaxed:
            return balance_pattern(k) if self._pattern is None else self._pattern
        ends = (labels[None, self._tails], labels[None, self._heads])
        costs = (self._if_friendly, self._if_hostile)
        lead = np.subtract(*self._by_block(*ends, costs, k)[::-1]).reshape(k, k)
        lead = lead if self._ties.directed else lead + lead.T
        return np.where(lead == 0, balance_pattern(k), np.sign(lead))

    def any_number(self, rng: np.random.Generator) -> Ints:
        net, none = ((self._weights + self._weights.T) / 2).tocsr(), np.zeros((self._ties.size, 1))
        return maximise(Modularity(net / (abs(net.data).sum() or 1), none, none), rng)

    def searched(self, k: int, rng: np.random.Generator, advance: Advance) -> Ints:
        annealer = Annealer(self._weights, rng)

        def search(turn: int) -> Ints:
            pattern = balance_pattern(k) if self._pattern is None else self._pattern
            if self._relaxed and turn:
                pattern = rng.choice([-1.0, 1.0], (k, k))
                pattern = (
                    pattern if self._ties.directed else np.triu(pattern) + np.triu(pattern, 1).T
                )
            labels = annealer.search(pattern, _SWEEPS, exactly=True)
            for heat in (1, 0.3, 0.1, 0) if self._relaxed else ():
                pattern = self.pattern_for(labels)
                labels = annealer.search(pattern, _SWEEPS // 4, labels, heat=heat, exactly=True)
            advance(1)
            return labels

        tries = int(np.clip(_EFFORT // (self._ties.size * k), 4, 30))
        return best_of(tries, search, lambda labels: self.of(labels[None])[0])


# The exact optimum of a small blockmodel, by branch and bound.


_AT_ONCE = 20_000  # partial partitions


def exact_partition(
    cost: Callable[[Ints], Floats], known: Ints, k: int, exactly: bool, interchangeable: bool
) -> Ints:
    """The cheapest way to put the nodes in k groups, if any beats the `known` one.

    `cost` takes a row of groups for the first few nodes, many rows at once, and may only grow
    as nodes are added. If the groups are `interchangeable`, they are opened in order.
    """
    size, best, least = len(known), known, float(cost(known[None])[0])
    waiting: list[Ints] = [np.empty((1, 0), np.int16)]
    while waiting and least > 0:
        rows = waiting.pop()
        groups = np.tile(np.arange(k, dtype=np.int16), len(rows))
        rows = np.repeat(rows, k, axis=0)
        wanted = groups <= rows.max(axis=1, initial=-1) + 1 if interchangeable else slice(None)
        rows = np.column_stack([rows, groups])[wanted]
        if exactly:
            used = 1 + np.count_nonzero(np.diff(np.sort(rows, axis=1), axis=1), axis=1)
            rows = rows[k - used <= size - rows.shape[1]]
        costs = cost(rows)
        if rows.shape[1] < size:
            rows = rows[costs < least * (1 - 1e-12)]
            waiting += [rows[at : at + _AT_ONCE // k] for at in range(0, len(rows), _AT_ONCE // k)]
        elif len(rows) and costs.min() < least:
            best, least = rows[costs.argmin()].astype(np.intp), float(costs.min())
    return best
