"""The search when nearly every pair has a weight, as in a walk's kernel.

Here a node's neighbours are all other nodes, so whole rows of the modularity matrix B are
handled at once, and there is time to shake the best partition and climb again many times.
"""

import numpy as np

from nx_signed._core.sparse_ops import membership
from nx_signed._core.types import Floats, Ints
from nx_signed.community._partitions import compact
from nx_signed.community._search.leiden_loops import NEGLIGIBLE
from nx_signed.community._search.mean_field import anneal


def search_dense(B: Floats, rng: np.random.Generator, effort: float) -> Ints:
    """The best of several climbs, then of climbs from shaken copies of the best."""
    size, single = len(B), B.astype(np.float32)
    tries = max(1, round(effort * np.clip(2400 / size, 2, 8)))
    starts = [np.arange(size), *(anneal(single.__matmul__, size, rng) for _ in range(tries))]
    best, score = max((climb(B, start, rng) for start in starts), key=lambda found: found[1])
    for _ in range(round(effort * np.clip(30_000 / size, 5, 150))):
        labels, value = climb(B, _kicked(best, rng), rng)
        if value > score + NEGLIGIBLE:
            best, score = labels, value
    return best


def _kicked(labels: Ints, rng: np.random.Generator) -> Ints:
    """Break up, split or join groups, or scatter some nodes."""
    size, groups = len(labels), labels.max() + 1
    first, second = labels[rng.integers(size, size=2)]
    kind = rng.integers(4)
    if kind == 0:
        return np.where(labels == first, rng.integers(groups, size=size), labels)
    if kind == 1:
        shaken = (labels == first) | (labels == second)
        return np.where(shaken, groups + rng.integers(3, size=size), labels)
    if kind == 2 and first != second:
        return np.where(labels == first, second, labels)
    return np.where(rng.random(size) < 0.5, rng.integers(groups + 1, size=size), labels)


def climb(B: Floats, labels: Ints, rng: np.random.Generator) -> tuple[Ints, float]:
    """A partition that no move of a node or merge of groups improves, and its sum of B."""
    while True:
        labels = _move_singly(B, labels, rng)
        groups = membership(labels, labels.max() + 1)
        between = groups @ (groups @ B).T
        score = float(between.trace())
        np.fill_diagonal(between, 0)
        if between.max() <= NEGLIGIBLE:
            return labels, score
        labels = _move_singly(between, np.arange(len(between)), rng)[labels]


def _move_singly(B: Floats, labels: Ints, rng: np.random.Generator) -> Ints:
    nodes = np.arange(len(B))
    while True:
        labels = compact(labels)
        pull = membership(labels, labels.max() + 2) @ B  # the last group is empty
        restless = np.flatnonzero(pull.max(axis=0) > pull[labels, nodes] + NEGLIGIBLE)
        if not len(restless):
            return labels
        for node in rng.permutation(restless).tolist():
            offers, here = pull[:, node], labels[node]
            best = offers.argmax()
            if offers[best] > offers[here] + NEGLIGIBLE:
                pull[here] -= B[node]
                pull[best] += B[node]
                labels[node] = best
