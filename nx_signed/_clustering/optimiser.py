"""Maximises signed modularity: mean-field annealing, greedy moves and merges, then kicks."""

import numpy as np

from nx_signed._clustering.modularity import Modularity
from nx_signed._clustering.partitions import compact
from nx_signed._linalg.eigen import Operator
from nx_signed._linalg.sparse_ops import (
    from_entries,
    heaviest_of_each,
    membership,
    row_of_entry,
)
from nx_signed._types import Floats, Ints

_DENSE = 1000
_NEGLIGIBLE = 1e-14  # of a modularity, which is of order 1
_SPINS = 16  # groups while annealing; greedy moves may open more


def maximise(quality: Modularity, rng: np.random.Generator, effort: float = 1.0) -> Ints:
    """The best partition found. `effort` scales the number of tries."""
    alone = np.arange(quality.size)
    if not _is_dense(quality):
        starts = [alone, _anneal(quality.times, quality.size, rng)]
        return max((improve(quality, start, rng) for start in starts), key=quality.value)
    B = quality.dense()
    single = B.astype(np.float32)
    tries = max(1, round(effort * np.clip(2400 / quality.size, 2, 8)))
    starts = [alone, *(_anneal(single.__matmul__, len(B), rng) for _ in range(tries))]
    best, score = max((_climb(B, start, rng) for start in starts), key=lambda found: found[1])
    for _ in range(round(effort * np.clip(30_000 / quality.size, 5, 150))):
        labels, value = _climb(B, _kicked(best, rng), rng)
        if value > score + _NEGLIGIBLE:
            best, score = labels, value
    return best


def improve(quality: Modularity, labels: Ints, rng: np.random.Generator) -> Ints:
    """Move nodes and merge groups for as long as that pays."""
    if _is_dense(quality):
        return _climb(quality.dense(), labels, rng)[0]
    score = quality.value(labels)
    for _ in range(5):
        moved = _move_in_batches(quality, labels, rng)
        groups = moved.max() + 1
        if groups < 0.95 * quality.size:
            moved = improve(quality.merged(moved), np.arange(groups), rng)[moved]
        gain = quality.value(moved) - score
        if gain > 0:
            labels, score = moved, score + gain
        if gain < 1e-4:
            break
    return compact(labels)


def _is_dense(quality: Modularity) -> bool:
    return quality.size <= _DENSE or quality.observed.nnz > 0.1 * quality.size**2


def _anneal(times: Operator, size: int, rng: np.random.Generator) -> Ints:
    """Cool a Potts model in which each node holds a mixture of spins."""
    probe = rng.standard_normal((size, 1)).astype(np.float32)
    scale = np.linalg.norm(times(probe)) / np.linalg.norm(probe)
    if not scale:
        return np.arange(size)
    mixture = rng.dirichlet(np.ones(_SPINS), size).astype(np.float32)
    for temperature in (scale * np.geomspace(3 / _SPINS, 0.1 / _SPINS, 150)).tolist():
        field = times(mixture) / temperature
        field -= field.max(axis=1, keepdims=True)
        wanted = np.exp(np.maximum(field, -30), out=field)
        wanted /= np.einsum("ij->i", wanted)[:, None]
        # Random step sizes keep rivals from swapping in step for ever.
        mixture += rng.random((size, 1), np.float32) * (wanted - mixture)
    return mixture.argmax(axis=1)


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


def _climb(B: Floats, labels: Ints, rng: np.random.Generator) -> tuple[Ints, float]:
    """A partition that no move of a node or merge of groups improves, and its sum of B."""
    while True:
        labels = _move_singly(B, labels, rng)
        groups = membership(labels, labels.max() + 1)
        between = groups @ (groups @ B).T
        score = float(between.trace())
        np.fill_diagonal(between, 0)
        if between.max() <= _NEGLIGIBLE:
            return labels, score
        labels = _move_singly(between, np.arange(len(between)), rng)[labels]


def _move_singly(B: Floats, labels: Ints, rng: np.random.Generator) -> Ints:
    nodes = np.arange(len(B))
    while True:
        labels = compact(labels)
        pull = membership(labels, labels.max() + 2) @ B  # the last group is empty
        restless = np.flatnonzero(pull.max(axis=0) > pull[labels, nodes] + _NEGLIGIBLE)
        if not len(restless):
            return labels
        for node in rng.permutation(restless).tolist():
            offers, here = pull[:, node], labels[node]
            best = offers.argmax()
            if offers[best] > offers[here] + _NEGLIGIBLE:
                pull[here] -= B[node]
                pull[best] += B[node]
                labels[node] = best


def _move_in_batches(quality: Modularity, labels: Ints, rng: np.random.Generator) -> Ints:
    """On a large sparse graph, move a random share of the nodes at once."""
    size = quality.size
    for _ in range(15):
        labels, gained = compact(labels), 0.0
        for batch in np.array_split(rng.permutation(size), 12):
            totals = membership(labels, 2 * size) @ quality.right
            rows, left, here = quality.links[batch], quality.left[batch], labels[batch]
            owner, group = row_of_entry(rows), labels[rows.indices]
            at_home = group == here[owner]
            staying = np.bincount(owner, rows.data * at_home, len(batch)) + (
                quality.own_null[batch] - np.einsum("ij,ij->i", left, totals[here])
            )
            offers = from_entries(rows.data * ~at_home, owner, group, (len(batch), 2 * size))
            owner, group = row_of_entry(offers), offers.indices
            value = offers.data - np.einsum("ij,ij->i", left[owner], totals[group])
            best = heaviest_of_each(owner, value)
            best = best[value[best] > 0]
            target, gain = size + batch, -staying  # by default, a group of one's own
            target[owner[best]] = group[best]
            gain[owner[best]] += value[best]
            moving = gain > _NEGLIGIBLE
            labels[batch[moving]] = target[moving]
            gained += gain[moving].sum()
        if gained < 1e-4:
            break
    return compact(labels)
