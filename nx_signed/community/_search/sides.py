"""Moves of single nodes that raise the polarity."""

import numpy as np

from nx_signed._core.sparse_ops import items_of_each, membership, off_diagonal, row_of_entry
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._linalg.kmeans import fill_empty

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
                old, gains = (
                    labels[node] % (k + 1),
                    earnings[node] - total / sizes[:k].sum() * inside,
                )
                for new in np.argsort(-gains).tolist():
                    if gains[new] <= gains[old] + _NEGLIGIBLE:
                        break
                    after = sizes + (np.arange(k + 1) == new) - (np.arange(k + 1) == old)
                    least = after[:k].max() / 2 if self._comparable else 0
                    if after[:k].any() and after[:k].min() >= least:
                        total, sizes, moved = (
                            total + earnings[node, new] - earnings[node, old],
                            after,
                            True,
                        )
                        row = slice(links.indptr[node], links.indptr[node + 1])
                        change = self._table[new] - self._table[old]
                        earnings[links.indices[row]] += 2 * np.outer(links.data[row], change)
                        labels[node] = new if new < k else NEUTRAL
                        break
            if not moved:
                return labels
