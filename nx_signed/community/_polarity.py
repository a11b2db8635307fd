"""Polarity, and the search for the k opposed groups that have most of it.

    polarity = (Σ A[u, v] within groups - Σ A[u, v] between groups / (k - 1)) / nodes in groups

A is the signed adjacency, and a node may stay neutral. The search starts from the top eigenvectors
of A, and moves single nodes in, out and across.

Reference: R.-C. Tzeng, B. Ordozgoiti and A. Gionis, NeurIPS (2020).
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator

import numpy as np

from nx_signed._core.arguments import InputError, count, generator, is_no_label
from nx_signed._core.messages import argument, warn
from nx_signed._core.network import GraphLike, Ties, graph_from, read_network
from nx_signed._core.sparse_ops import items_of_each, membership, off_diagonal, row_of_entry
from nx_signed._core.types import Floats, Ints, Seed, Sparse
from nx_signed._linalg.eigen import top_eigenpairs, unit_rows
from nx_signed._linalg.kmeans import fill_empty, kmeans
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import Partition, by_size, given_labels, numbered
from nx_signed.community._search.maximising import Leiden

_MIN_SIZE_RATIO = 0.1  # the smallest group, against the largest
_RANDOM_STARTS, _PERTURBATIONS = 4, 20
_EFFORT = 2000  # nodes times further random starts, which only a small graph gets


def polarity(
    G: GraphLike, communities: Partition, *, sign: Hashable = "sign", weight: Hashable = "weight"
) -> float:
    """How sharply some groups are opposed, for each node that takes part.

    Over ordered pairs of nodes, it is the net strength (friendly less hostile) inside the k
    groups, less ``1 / (k - 1)`` of the net strength between them, divided by the number of nodes
    in the groups. For two groups that is ``xᵀAx / xᵀx``, where x is +1, -1 or 0 for each node.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute
        Two or more groups. A node that is left out, or has no label, is neutral.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    float
        0 if every node is neutral.

    See Also
    --------
    polarized_communities

    References
    ----------
    R.-C. Tzeng, B. Ordozgoiti and A. Gionis, "Discovering conflicting groups in signed
    networks", NeurIPS 2020.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.Graph([("a", "b", {"sign": 1}), ("b", "c", {"sign": -1}), ("c", "d", {"sign": 1})])
    >>> nx_signed.polarity(G, [{"a", "b"}, {"c", "d"}])
    1.5
    """
    G, sign, weight = graph_from(G, sign, weight)
    network = read_network(G, sign, weight)
    given = given_labels(network, communities)
    if given is None:
        groups = list(communities) if isinstance(communities, Iterable) else [communities]
        numbers, k = numbered(groups), len(groups)
    else:
        numbers = numbered({node: name for node, name in given.items() if not is_no_label(name)})
        k = len(set(numbers.values()))
    if k < 2:
        raise InputError("polarity needs at least two groups; in a list, one of them may be empty")
    labels = np.full(len(network.nodes), NEUTRAL)
    labels[network.positions(list(numbers), "member")] = list(numbers.values())
    return polarity_of(_net(network.ties), labels, k)


def polarized_communities(
    G: GraphLike,
    k: int = 2,
    *,
    comparable_sizes: bool = False,
    seed: Seed = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> list[set[Hashable]]:
    """Find the core of a conflict: k opposed groups, with every other node left neutral.

    The groups are those of the highest `polarity` that a search finds. It starts from the top
    eigenvectors of the signed adjacency, and then moves single nodes in, out and across.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    k : int
        At least 2.
    comparable_sizes : bool
        Ask that no group be less than half the size of the largest. On a mostly friendly
        network the plain optimum is often one tight circle of friends with hardly any opponent.
    seed : int or random generator, optional
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    list of k sets
        The largest first. Without `comparable_sizes`, some may be empty.

    Warns
    -----
    SignedGraphWarning
        If a group is less than a tenth the size of the largest.

    See Also
    --------
    polarity, signed_communities

    References
    ----------
    F. Bonchi, E. Galimberti, A. Gionis, B. Ordozgoiti and G. Ruffo, "Discovering polarized
    communities in signed networks", CIKM 2019; and the reference of `polarity`.

    Examples
    --------
    >>> import nx_signed
    >>> sides = nx_signed.polarized_communities(nx_signed.highland_tribes_graph(), seed=0)
    >>> sorted(sides[1])
    ['Gama', 'Gavev', 'Kotun', 'Nagad']
    """
    G, sign, weight = graph_from(G, sign, weight)
    rng, network = generator(seed), read_network(G, sign, weight)
    k = count("k", k, 2)
    order, ties = network.in_name_order()
    A = _net(ties.rescaled())
    if not A.data.any():
        return [set() for _ in range(k)]
    if comparable_sizes and k > ties.size:
        raise InputError(f"{k} groups of comparable size need at least {k} nodes")
    sides = Sides(A, k, comparable_sizes, rng)
    best = max((sides.climbed(start) for start in _starts(ties, A, k, sides, rng)), key=sides.value)
    for _ in range(_PERTURBATIONS):
        best = max(best, sides.climbed(sides.shaken(best)), key=sides.value)
    labels = best[np.argsort(order)]
    groups = [{network.nodes[row] for row in np.flatnonzero(labels == g)} for g in range(k)]
    groups.sort(key=len, reverse=True)
    if len(groups[-1]) < _MIN_SIZE_RATIO * len(groups[0]):
        warn(
            f"the most polarised groups have from {len(groups[0]):,} down to {len(groups[-1]):,} "
            "nodes, so they show a circle of friends more than a conflict: pass "
            f"{argument('comparable_sizes', True)} for sides that can be compared"
        )
    return groups


def _net(ties: Ties) -> Sparse:
    A = ties.mixed(1, -1)
    return ((A + A.T) / 2).tocsr() if ties.directed else A


def _starts(
    ties: Ties, A: Sparse, k: int, sides: Sides, rng: np.random.Generator
) -> Iterator[Ints]:
    """Each start gives every node a side and a score, and keeps the best-scoring nodes."""
    values, vectors = top_eigenpairs(A.__matmul__, ties.size, k + 1, 1e-3, insist=False)
    scale = vectors * np.sqrt(np.maximum(values, 0))
    if k == 2:
        for vector in vectors.T:
            yield sides.best_prefix((vector < 0).astype(np.intp), abs(vector))
    for points in (scale[:, : k - 1], scale[:, :k]) if k <= ties.size else ():
        yield sides.best_prefix(kmeans(unit_rows(points), k, rng), np.linalg.norm(points, axis=1))
    degree: Floats = abs(A) @ np.ones(ties.size)
    circles = by_size(Leiden(Modularity.of(ties), rng).improved(np.arange(ties.size), passes=1))
    yield sides.best_prefix(np.minimum(circles, k - 1), degree)
    for _ in range(_RANDOM_STARTS + min(_EFFORT // ties.size, 30)):
        yield sides.best_prefix(rng.integers(k, size=ties.size), degree * rng.random(ties.size))


# Moves of single nodes that raise the polarity.


NEUTRAL = -1  # which is also the last column of a table that has one for each group
_NEGLIGIBLE = 1e-12


def _signs(one: Ints, other: Ints, k: int) -> Floats:
    """What a unit of net strength between nodes of these groups adds."""
    return np.where(one == other, 1, -1 / (k - 1)) * ((one != NEUTRAL) & (other != NEUTRAL))


def polarity_of(A: Sparse, labels: Ints, k: int) -> float:
    total = A.data @ _signs(labels[row_of_entry(A)], labels[A.indices], k)
    return float(total / max(np.count_nonzero(labels != NEUTRAL), 1))


class Sides:
    """The search on one symmetric matrix. With `comparable`, no side is under half the largest."""

    def __init__(self, A: Sparse, k: int, comparable: bool, rng: np.random.Generator) -> None:
        self._A, self._links, self._loops = A, off_diagonal(A), A.diagonal()
        self._k, self._comparable, self._rng = k, comparable, rng
        places = np.r_[np.arange(k), NEUTRAL]
        self._table = _signs(places[:, None], places, k)

    def value(self, labels: Ints) -> float:
        return polarity_of(self._A, labels, self._k)

    def best_prefix(self, labels: Ints, scores: Floats) -> Ints:
        """Let nodes join their sides from the highest score down, and stop where that is best."""
        k, size, A = self._k, len(labels), self._A
        if self._comparable:  # the sides then take turns
            labels, turn = fill_empty(labels, k, -scores), np.empty(size)
            for members in items_of_each(labels):
                turn[members] = np.argsort(np.argsort(-scores[members], kind="stable"))
            scores = -turn
        rank = np.argsort(np.argsort(-scores, kind="stable"))
        tails = row_of_entry(A)
        added = A.data * _signs(labels[tails], labels[A.indices], k)
        totals = np.cumsum(np.bincount(np.maximum(rank[tails], rank[A.indices]), added, size))
        values = totals / np.arange(1, size + 1)
        if self._comparable:
            values[: k - 1] = values[k * np.bincount(labels).min() :] = -np.inf
        return np.where(rank <= values.argmax(), labels, NEUTRAL)

    def shaken(self, labels: Ints) -> Ints:
        """The sides, with a few members swapped for neutral nodes that have ties to them."""
        rng, shaken = self._rng, labels.copy()
        members = np.flatnonzero(labels != NEUTRAL)
        near = np.flatnonzero((labels == NEUTRAL) & (abs(self._links) @ (labels != NEUTRAL) > 0))
        count = min(len(near), 1 + int(rng.random() * len(members) / 3))
        leaving, joining = rng.permutation(members)[:count], rng.permutation(near)[:count]
        shaken[joining], shaken[leaving] = labels[leaving], NEUTRAL
        return shaken

    def climbed(self, labels: Ints) -> Ints:
        """Move nodes in, out and across until no single move raises the polarity."""
        labels, k, links, nodes = labels.copy(), self._k, self._links, np.arange(len(labels))
        inside = np.r_[np.ones(k), 0]
        while True:
            earnings = 2 * (links @ membership(labels, k).T).toarray() @ self._table[:k]
            earnings += np.outer(self._loops, inside)
            sizes = np.bincount(labels % (k + 1), minlength=k + 1)
            total, moved = self.value(labels) * sizes[:k].sum(), False
            # A move raises a ratio just if it adds more than the ratio for each node it adds.
            net = earnings - total / sizes[:k].sum() * inside
            restless = np.flatnonzero(net.max(axis=1) > net[nodes, labels] + _NEGLIGIBLE)
            for node in self._rng.permutation(restless).tolist():
                old = labels[node] % (k + 1)
                gains = earnings[node] - total / sizes[:k].sum() * inside
                for new in np.argsort(-gains).tolist():
                    if gains[new] <= gains[old] + _NEGLIGIBLE:
                        break
                    after = sizes + (np.arange(k + 1) == new) - (np.arange(k + 1) == old)
                    least = after[:k].max() / 2 if self._comparable else 0
                    if after[:k].any() and after[:k].min() >= least:
                        total = total + earnings[node, new] - earnings[node, old]
                        sizes = after
                        moved = True
                        row = slice(links.indptr[node], links.indptr[node + 1])
                        change = self._table[new] - self._table[old]
                        earnings[links.indices[row]] += 2 * np.outer(links.data[row], change)
                        labels[node] = new if new < k else NEUTRAL
                        break
            if not moved:
                return labels
