"""Chooses the starts of the search, and combines what they find."""

import numpy as np

from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Ints
from nx_signed._core.workers import on_threads, streams
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import compact
from nx_signed.community._search.dense import climb, search_dense
from nx_signed.community._search.leiden import Leiden
from nx_signed.community._search.mean_field import anneal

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
