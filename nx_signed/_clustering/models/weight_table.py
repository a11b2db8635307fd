"""A dense symmetric table of weights, and how well a partition fits it."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.cluster.vq import vq
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import squareform

from nx_signed._clustering.models.noise_spectrum import count_patterns
from nx_signed._linalg.sparse_ops import from_entries, membership
from nx_signed._types import Floats, Ints

_CAUTION = 1.5  # on the cost of groups, since real noise is not as even as the model has it
_ROUNDS = 30  # for fits that settle in about ten


class WeightTable:
    """The table has an empty diagonal."""

    def __init__(self, weights: Floats) -> None:
        self.weights, self.size = weights, len(weights)

    @cached_property
    def _merges(self) -> Ints:
        distances = squareform(self.weights.max() - self.weights, checks=False)
        return linkage(distances, "average")[:, :2].astype(np.intp)

    def linkage_groups(self, k: int) -> Ints:
        """Join the two groups with the highest mean tie between them, until k are left."""
        joined = self._merges[: self.size - k].ravel()
        parents, items = self.size + np.arange(len(joined)) // 2, 2 * self.size - k
        tree = from_entries(np.ones(len(joined)), joined, parents, (items, items))
        return connected_components(tree, directed=False)[1][: self.size]

    def mean_ties(self, labels: Ints) -> Floats:
        """Each node's mean tie to the other members of each group; 0 where there are none."""
        groups = membership(labels, labels.max() + 1)
        others = np.bincount(labels) - groups.T.toarray()
        return (groups @ self.weights).T / np.maximum(others, 1)

    def margins(self, labels: Ints) -> Floats:
        """Each node's mean tie to its own group, less that to the next best.

        A node on its own is an outlier and not a group: it has no margin.
        """
        means, own = self.mean_ties(labels), (np.arange(self.size), labels)
        real, at_home = np.bincount(labels) > 1, means[own]
        if np.count_nonzero(real) < 2:
            return np.zeros(self.size)
        means[own] = -np.inf
        return np.where(real[labels], at_home - means.max(axis=1), 0)

    def scatter(self, labels: Ints) -> float:
        """The standard deviation of the ties about the mean for their pair of groups."""
        groups, sizes = membership(labels, labels.max() + 1), np.bincount(labels)
        sums, pairs = groups @ (groups @ self.weights).T, np.outer(sizes, sizes) - np.diag(sizes)
        left = np.vdot(self.weights, self.weights) - (sums**2 / np.maximum(pairs, 1)).sum()
        return float(np.sqrt(max(left, 0) / max(pairs.sum() - np.count_nonzero(pairs), 1)))

    def evidence(self, labels: Ints) -> float:
        """The log-likelihood that the groups gain under normal noise, less the cost of naming
        each node's group. In pure noise the best gain is a little under that cost.
        """
        before, after = (self.scatter(groups) + 1e-9 for groups in (0 * labels, labels))
        sizes, pairs = np.bincount(labels), self.size * (self.size - 1) / 2
        naming = sizes @ np.log(self.size / sizes) + len(sizes) ** 2 / 2
        return float(pairs * np.log(before / after) - _CAUTION * naming)

    def settled(self, labels: Ints) -> Ints:
        """Move nodes to the group whose typical ties are nearest their own, emptying no group."""
        for _ in range(_ROUNDS):
            means, sizes = self.mean_ties(labels), np.bincount(labels)
            typical = membership(labels, len(sizes)) @ means / sizes[:, None]
            moved = vq(means * np.sqrt(sizes), typical * np.sqrt(sizes))[0]
            if (moved == labels).all() or len(np.unique(moved)) < len(sizes):
                break
            labels = moved
        return labels

    def is_explained_by(self, labels: Ints) -> bool:
        """Whether only noise is left once each pair of groups has its mean tie taken away."""
        typical = membership(labels, labels.max() + 1) @ self.mean_ties(labels)
        left = self.weights - (typical / np.bincount(labels)[:, None])[labels][:, labels]
        np.fill_diagonal(left, 0)
        return count_patterns(np.linalg.eigvalsh(left)[::-1]) == 0

    def without_common_mode(self, labels: Ints) -> WeightTable:
        """Subtract ``loading[u] × loading[v]``, fitted to the ties between different groups.

        Subtracting the top eigenvector would also remove most of the largest faction.
        """
        apart = (labels[:, None] != labels).astype(float)
        between = self.weights * apart
        if between.sum() <= 0:
            return self
        loading = np.full(self.size, np.sqrt(between.sum() / apart.sum()))
        for _ in range(_ROUNDS):  # damped least squares
            fitted = between @ loading / np.maximum(apart @ loading**2, np.finfo(float).tiny)
            loading = (loading + np.maximum(fitted, 0)) / 2
        rest = self.weights - np.outer(loading, loading)
        np.fill_diagonal(rest, 0)
        return WeightTable(rest)
