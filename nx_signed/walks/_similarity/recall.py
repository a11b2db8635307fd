"""Checks an approximate result against exact solves, on a sample of the nodes."""

from typing import NamedTuple

import numpy as np

from nx_signed._core.messages import argument, percent, warn
from nx_signed._core.types import Floats, Ints
from nx_signed.walks._similarity.pairs import Pairs

SAMPLE = 64  # nodes at least; with ten allies each, a recall of 0.9 is known to about 0.02
_MAX_SAMPLE, _SAMPLED_ENTRIES = 256, 4_000_000  # a smaller network can afford more
_LOW = 0.9
_TIE = 1e-7  # relative: values this close are tied, since the exact ones are no closer
_NOISE = 1e-12  # an exact similarity below this is rounding, and no tie at all


class Recall(NamedTuple):
    """The share of the sampled nodes' true k closest allies, and worst enemies, that were found."""

    allies: float
    enemies: float

    def warn_if_low(self, tol: float) -> None:
        if min(self) < _LOW:
            warn(
                f"on a sample of nodes, {argument('tol', tol)} found only {percent(self.allies)} "
                f"of the closest allies and {percent(self.enemies)} of the worst enemies: lower it "
                "tenfold, or leave it out"
            )


def sample_of(sources: Ints, size: int) -> Ints:
    distinct = np.unique(sources)
    count = max(min(_SAMPLED_ENTRIES // size, _MAX_SAMPLE, len(distinct) // 8), SAMPLE)
    return np.sort(np.random.default_rng(0).permutation(distinct)[:count])


class TrueList(NamedTuple):
    """For a node's allies and for its enemies: how many it has, up to k, and who counts as one."""

    counts: list[int]
    nodes: list[Ints]  # more than the count, if some are tied for the last place

    @staticmethod
    def of(row: Floats, k: int) -> "TrueList":
        """The row is exact, with 0 at the node itself."""
        found = TrueList([], [])
        for sizes in (row, -row):
            best = np.partition(sizes, -min(k, len(row)))[-k:]
            best = best[best > _NOISE]
            found.counts.append(len(best))
            found.nodes.append(np.flatnonzero(sizes >= best.min(initial=np.inf) * (1 - _TIE)))
        return found


def recall_of(found: Pairs, sample: Ints, exact: list[TrueList], k: int) -> Recall:
    found = found.take(np.isin(found.rows, sample)).strongest(k)
    hits, wanted = np.zeros((2, 2))
    for node, true in zip(sample, exact):
        own = found.take(found.rows == node)
        for side, count in enumerate(true.counts):
            named = own.columns[own.values < 0 if side else own.values > 0]
            hits[side] += min(np.isin(named, true.nodes[side]).sum(), count)
            wanted[side] += count
    return Recall(*np.where(wanted > 0, hits / np.maximum(wanted, 1), 1).tolist())
