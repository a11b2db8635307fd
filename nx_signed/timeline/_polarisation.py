"""How far apart the groups are in each period."""

import numpy as np

from nx_signed._core.types import Floats, Ints
from nx_signed.timeline._series import Series

_SHUFFLES = 19  # so that chance passes the highest of them one time in twenty


def polarisation(series: Series, labels: list[Ints]) -> Floats:
    """For each period, half the mean tie inside the groups less that between them; and the most
    that random groups of the same sizes give. It is 1 if all ties inside are wholly friendly and
    all others wholly hostile, and NaN if the period cannot tell.
    """
    nets = [period.ties.pairs[2] - period.ties.pairs[3] for period in series.periods]
    full = max(abs(net).max(initial=0) for net in nets) or 1
    found, rng = np.full((len(labels), 2), np.nan), np.random.default_rng(0)
    for place in np.flatnonzero(~series.thin):
        tails, heads, *_ = series.periods[place].ties.pairs
        # A table's ties are measured on one scale. Elsewhere, strengths only weigh the signs.
        weights = np.ones(len(tails)) if series.is_dense else abs(nets[place]) / full
        groups = [labels[place], *(rng.permutation(labels[place]) for _ in range(_SHUFFLES))]
        gaps = []
        for own in groups:
            apart = own[tails] != own[heads]
            totals = np.bincount(apart, weights, 2)
            means = np.bincount(apart, nets[place] / full, 2) / np.where(totals > 0, totals, np.nan)
            gaps.append((means[0] - means[1]) / 2)
        found[place] = gaps[0], np.fmax.reduce(gaps[1:])
    return found
