"""Checks an approximate result against exact solves, on a sample of the nodes."""

from typing import NamedTuple

import numpy as np

from nx_signed._core.messages import argument, percent, warn
from nx_signed._core.types import Floats, Ints
from nx_signed.walks._similarity.pairs import Pairs

SAMPLE = 64  # nodes; with ten allies each, a recall of 0.9 is known to about 0.02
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


def sample_of(sources: Ints) -> Ints:
    distinct = np.unique(sources)
    return np.sort(np.random.default_rng(0).permutation(distinct)[:SAMPLE])


def recall_of(found: Pairs, sample: Ints, exact: list[Floats], k: int) -> Recall:
    """`exact` has the true row of each node of the sample, with 0 at the node itself."""
    found = found.take(np.isin(found.rows, sample)).strongest(k)
    shares = []
    for side in (1, -1):
        hits = wanted = 0
        for node, row in zip(sample, exact):
            best = np.sort(side * row)[-k:]
            best = best[best > _NOISE]
            named = found.columns[(found.rows == node) & (side * found.values > 0)]
            if len(best):
                hits += min(int((side * row[named] >= best[0] * (1 - _TIE)).sum()), len(best))
                wanted += len(best)
        shares.append(hits / wanted if wanted else 1.0)
    return Recall(*shares)
