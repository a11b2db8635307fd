"""Finds the partition with the highest sum of a modularity matrix B over the pairs within groups.

A sparse network is searched by the Leiden method from several starts, whose results are combined.
A small or dense one is searched by local moves on B itself, with random perturbations. Either way,
one start comes from mean-field annealing, which sees groups too faint for greedy moves.

Reference: V. A. Traag, L. Waltman and N. J. van Eck, Scientific Reports 9, 5233 (2019).
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from nx_signed._core.compiling import compiled, flat_arrays
from nx_signed._core.sparse_ops import membership, pair_codes
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed._core.workers import on_threads, streams
from nx_signed._linalg.eigen import Operator
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import compact
from nx_signed.community._search import leiden_loops as loops
from nx_signed.community._search.leiden_loops import NEGLIGIBLE

_SMALL = 400  # nodes, up to which the dense search is quick whatever the ties
_STARTS = 4  # from single nodes, at full effort


def maximise(quality: Modularity, rng: np.random.Generator, effort: float = 1.0) -> Ints:
    """The best partition found. `effort` scales the number of tries."""
    if _is_dense(quality):
        return search_dense(quality.dense(), rng, effort)
    leiden, size, count = Leiden(quality, rng), quality.size, 1 + max(1, round(effort * _STARTS))

    def tried(turn: int) -> Ints:
        start = np.arange(size) if turn else anneal(quality.rough_product(), size, rngs[turn])
        return Leiden(quality, rngs[turn]).improved(start, passes=2)

    rngs = streams(rng, count, size)
    return leiden.improved(_combined(leiden, on_threads(tried, list(range(count)), size)))


def sketch(quality: Modularity, rng: np.random.Generator) -> Ints:
    """One quick try, for a search that must be repeated many times."""
    if _is_dense(quality):
        B = quality.dense()
        return climb(B, anneal(B.astype(np.float32).__matmul__, len(B), rng), rng)[0]
    return Leiden(quality, rng).improved(np.arange(quality.size), passes=2)


def improve(quality: Modularity, labels: Ints, rng: np.random.Generator) -> Ints:
    """Move nodes and groups for as long as that pays."""
    if _is_dense(quality):
        return climb(quality.dense(), labels, rng)[0]
    return Leiden(quality, rng).improved(labels)


def _is_dense(quality: Modularity) -> bool:
    return quality.size <= _SMALL or quality.observed.nnz > 0.1 * quality.size**2


def _combined(whole: Leiden, found: list[Ints]) -> Ints:
    """Search again with each set of nodes that all the partitions keep together as one node."""
    quality = whole.quality
    cores: Ints = np.zeros(quality.size, np.intp)
    for labels in found:
        cores = compact(pair_codes(cores, labels))
    member = np.unique(cores, return_index=True)[1]
    leiden = whole.merged(cores)
    starts = [max(found, key=quality.value)[member], np.arange(len(member))]
    return max(map(leiden.improved, starts), key=leiden.quality.value)[cores]


# The Leiden method (Traag, Waltman and van Eck, 2019), for signed modularity.
#
# One pass moves nodes to better groups, splits each group into well-knit parts, and then treats
# each part as one node and starts again. Because parts and not whole groups are merged, a later
# level can still take a group apart, which the older Louvain method cannot.


_CANDIDATE_GROUPS = 8  # groups that every node considers; more made no difference on real networks
_CANDIDATE_GROUPS_FOR_FIXED_COUNT = 32  # by each measure; all of them would cost nodes times groups
_MIN_RELATIVE_GAIN = 1e-4  # the gain, as a share of the modularity, that earns another pass
_MAX_PASSES = 20
_SECONDS_PER_LINK = 6e-5  # that a whole search takes in plain Python


class Leiden:
    """Improves partitions of one network."""

    def __init__(self, quality: Modularity, rng: np.random.Generator, fast: Any = None) -> None:
        self.quality, self._rng = quality, rng
        self._loops = fast or compiled(loops, _SECONDS_PER_LINK * quality.observed.nnz)
        padding = (0, 0), (0, loops.TERMS - quality.left.shape[1])
        self._left, self._right = np.pad(quality.left, padding), np.pad(quality.right, padding)

    @cached_property
    def _arrays(self) -> list[Any]:
        links = self.quality.links
        return self._flat(links.indptr, links.indices, links.data, self._left, self._right)

    def improved(self, labels: Ints, passes: int = _MAX_PASSES) -> Ints:
        """Repeat passes for as long as they pay."""
        score = self.quality.value(labels)
        for _ in range(passes):
            labels = self._one_pass(labels)
            before, score = score, self.quality.value(labels)
            if score - before <= _MIN_RELATIVE_GAIN * abs(score):
                break
        return labels

    def moved(self, labels: Ints, fixed: Mask | None = None, keep_count: bool = False) -> Ints:
        """Move single nodes, except those that are `fixed`. Groups keep their numbers."""
        size = len(labels)
        totals = membership(labels, size) @ self._right
        hostile = self._left.sum(axis=0) < 0
        # The best strangers to join are those that chance expects to hold most hostility,
        if keep_count:  # or least friendship, when a node cannot have a group of its own
            used = np.unique(labels)
            orders = np.argsort([-totals[used] @ hostile, totals[used] @ ~hostile], kind="stable")
            candidate_groups: Ints = used[np.unique(orders[:, :_CANDIDATE_GROUPS_FOR_FIXED_COUNT])]
        else:
            candidate_groups = np.argsort(-(totals @ hostile), kind="stable")[:_CANDIDATE_GROUPS]
        fixed = np.zeros(size, bool) if fixed is None else fixed
        state = self._flat(totals, labels, self._rng.permutation(size), fixed, candidate_groups)
        self._loops.move_nodes(*self._arrays, *state, keep_count)
        return np.asarray(state[1])

    def _parts(self, labels: Ints) -> Ints:
        size = len(labels)
        state = self._flat(self._right, np.arange(size), self._rng.permutation(size), labels)
        self._loops.refine_groups(*self._arrays, *state)
        return compact(np.asarray(state[1]))

    def _one_pass(self, labels: Ints) -> Ints:
        holder: Ints = np.arange(len(labels))  # the node of this level that holds each of ours
        level, labels = self, compact(labels)
        while True:
            labels = compact(level.moved(labels))
            if labels.max() + 1 == len(labels):
                return labels[holder]
            parts = level._parts(labels)
            if parts.max() + 1 > 0.95 * len(parts):  # refining has stalled, so merge whole groups
                parts = labels
            holder, coarse = parts[holder], np.empty(parts.max() + 1, np.intp)
            coarse[parts] = labels
            level, labels = level.merged(parts), coarse

    def merged(self, labels: Ints) -> Leiden:
        """The optimiser for the network that has each group as one node."""
        return Leiden(self.quality.merged(labels), self._rng, self._loops)

    def _flat(self, *arrays: Floats | Ints | Mask) -> list[Any]:
        return flat_arrays(arrays, as_lists=self._loops is loops)


# The search when nearly every pair has a weight, as in a walk's kernel.
#
# Here a node's neighbours are all other nodes, so whole rows of the modularity matrix B are
# handled at once, and there is time to shake the best partition and climb again many times.


def search_dense(B: Floats, rng: np.random.Generator, effort: float) -> Ints:
    """The best of several climbs, then of climbs from shaken copies of the best."""
    size, single = len(B), B.astype(np.float32)
    tries = max(1, round(effort * np.clip(2400 / size, 2, 8)))
    starts = [np.arange(size), *(anneal(single.__matmul__, size, rng) for _ in range(tries))]
    best, score = max((climb(B, start, rng) for start in starts), key=lambda found: found[1])
    for _ in range(round(effort * np.clip(30_000 / size, 5, 150))):
        labels, value = climb(B, _perturbed(best, rng), rng)
        if value > score + NEGLIGIBLE:
            best, score = labels, value
    return best


def _perturbed(labels: Ints, rng: np.random.Generator) -> Ints:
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
        movable = np.flatnonzero(pull.max(axis=0) > pull[labels, nodes] + NEGLIGIBLE)
        if not len(movable):
            return labels
        for node in rng.permutation(movable).tolist():
            offers, here = pull[:, node], labels[node]
            best = offers.argmax()
            if offers[best] > offers[here] + NEGLIGIBLE:
                pull[here] -= B[node]
                pull[best] += B[node]
                labels[node] = best


# A start for the search that sees faint groups, which greedy moves from single nodes miss.


_SPINS = 16  # groups while annealing; later moves may open more
_STEPS = 150
# A large network's groups are settled long before it is cold, so cooling stops once under this
# share of the nodes has changed its spin in a tenth of the steps. A third are always taken.
_LARGE, _SETTLED = 10_000, 0.01


def anneal(multiply: Operator, size: int, rng: np.random.Generator) -> Ints:
    """Cool a Potts model in which each node holds a mixture of spins."""
    random_vector = rng.standard_normal((size, 1)).astype(np.float32)
    scale = np.linalg.norm(multiply(random_vector)) / np.linalg.norm(random_vector)
    if not scale:
        return np.arange(size)
    mixture = rng.dirichlet(np.ones(_SPINS), size).astype(np.float32)
    temperatures = (scale * np.geomspace(3 / _SPINS, 0.1 / _SPINS, _STEPS)).tolist()
    spins = np.full(size, -1)
    for step, temperature in enumerate(temperatures, 1):
        field = multiply(mixture) / temperature
        field -= np.asfortranarray(field).max(axis=1, keepdims=True)
        wanted = np.exp(np.maximum(field, -30), out=field)
        wanted /= np.einsum("ij->i", wanted)[:, None]
        # Random step sizes keep rivals from swapping in step for ever.
        mixture += rng.random((size, 1), np.float32) * (wanted - mixture)
        if size > _LARGE and step >= _STEPS / 3 and step % (_STEPS // 10) == 0:
            before, spins = spins, mixture.argmax(axis=1)
            if np.mean(before != spins) < _SETTLED:
                break
    return mixture.argmax(axis=1)
