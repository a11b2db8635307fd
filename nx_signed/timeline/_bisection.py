"""The evidence that each of some groups is really two, by belief propagation on all at once."""

import numpy as np
from scipy.special import expit

from nx_signed._core.types import Floats, Ints, Sparse

_ROUNDS, _TOLERANCE = 40, 1e-3
_STEP = 0.7  # the share of each update that is taken, so that neighbours do not swap for ever
_MAX_COUPLING = 12.0


def bisected(
    couplings: Sparse, group: Ints, degree: Floats, absent: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """For each group, the log-odds of two parts against one. For each node, its chance to be in the
    second part.

    `couplings` hold each tied pair inside a group once, with the log-odds that its ties give for
    being in one part. Any pair in one part also loses ``absent[group] * degree[u] * degree[v]``.
    The odds are summed over all ways to cut the group (Bethe's estimate), so they allow for the
    search.
    """
    pairs, size, groups = couplings.tocoo(), len(group), len(absent)
    senders, receivers = np.r_[pairs.row, pairs.col], np.r_[pairs.col, pairs.row]
    coupling = pairs.data.clip(-_MAX_COUPLING, _MAX_COUPLING)
    pull, count = np.tile(np.tanh(coupling / 2), 2), len(coupling)
    # A field is half the log-odds of the second part, so its tanh is the mean of a side of ±1.
    field, heard = rng.normal(size=size), np.zeros(2 * count)
    restoring = (np.maximum(absent, 0) / 2)[group] * degree
    for _ in range(_ROUNDS):
        told = np.arctanh(pull * np.tanh(field[senders] - np.roll(heard, count)))
        change = abs(told - heard).mean() if count else 0
        heard += _STEP * (told - heard)
        field = np.bincount(receivers, heard, size).astype(float)
        # One step of Newton's method for the push of the absent ties, which evens the two parts.
        side = np.tanh(field)
        give = np.bincount(group, restoring * degree * (1 - side**2), groups)
        lean = np.bincount(group, degree * side, groups) / (1 + give)
        field -= restoring * lean[group]
        if change < _TOLERANCE:
            break
    cavity = np.tanh(field[senders] - np.roll(heard, count))
    told = pull * cavity
    for_each = [np.bincount(receivers, np.log1p(side * told), size) for side in (1, -1)]
    push = restoring * lean[group]
    of_nodes = np.logaddexp(for_each[0] - push, for_each[1] + push) - np.log(2)
    of_ties = np.log1p(told[:count] * cavity[count:]) - np.log((1 + np.exp(-coupling)) / 2)
    volume, squares = (np.bincount(group, degree**power, groups) for power in (1, 2))
    evidence: Floats = 1.0 * np.bincount(group, of_nodes, groups)
    evidence -= np.bincount(group[pairs.row], of_ties, groups)
    evidence += (absent * (volume**2 - squares) + np.maximum(absent, 0) * lean**2) / 4
    return evidence, expit(2 * field)
