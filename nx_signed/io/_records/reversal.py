"""Finds the items of a questionnaire that were asked in reverse.

Items that measure one trait are all correlated, some of them negatively. So the items are sorted
into traits by the rotated principal components of their correlations (varimax; Kaiser, 1958), and
in each trait those that point against its majority are the reversed ones.
"""

import numpy as np

from nx_signed._core.types import Floats, Ints

# The words by which a graph's ``reading`` says that its variables should probably be turned.
LOOK_REVERSED = "as if asked in reverse"

_MIN_LOADING = 0.3  # the usual least correlation with a trait, for an item to belong to it
_MAX_SCALE_STEPS = 10  # as from 0 to 10
_MAX_ROTATIONS, _TOLERANCE = 200, 1e-8


def reversed_items(R: Floats, cases: float = np.inf) -> Ints:
    """The places of the reversed items, given their correlations over about so many cases."""
    R = np.nan_to_num(R)
    np.fill_diagonal(R, 1)
    values, vectors = np.linalg.eigh(R)
    # The eigenvalues of pure noise end about here (Marchenko and Pastur, 1967).
    strong = values > (1 + np.sqrt(len(R) / max(cases, 1))) ** 2 + 1e-9
    if not strong.any():
        return np.empty(0, np.intp)
    loadings = _varimax(vectors[:, strong] * np.sqrt(values[strong]))
    trait = abs(loadings).argmax(axis=1)
    own = loadings[np.arange(len(R)), trait]
    side = np.sign(own) * (abs(own) >= _MIN_LOADING)
    # Where the two sides of a trait are equally many, its first item is taken as it is.
    first = np.zeros(loadings.shape[1])
    first[trait[side != 0][::-1]] = side[side != 0][::-1]
    majority = np.sign(np.bincount(trait, side, len(first)) + first / 2)
    return np.flatnonzero(side * majority[trait] < 0)


def _varimax(loadings: Floats) -> Floats:
    rotation, before = np.eye(loadings.shape[1]), 0.0
    for _ in range(_MAX_ROTATIONS):
        turned = loadings @ rotation
        slope = loadings.T @ (turned**3 - turned * (turned**2).mean(axis=0))
        left, values, right = np.linalg.svd(slope)
        rotation = left @ right
        if values.sum() <= before * (1 + _TOLERANCE):
            break
        before = values.sum()
    return loadings @ rotation


def are_on_a_short_scale(X: Floats) -> bool:
    """Whether the values are whole steps of one scale, as from 1 to 5, and not measurements."""
    values = X[~np.isnan(X)]
    if not len(values) or (values % 1).any():
        return False
    steps = np.ptp(values)
    spans = np.nanmax(X, axis=0) - np.nanmin(X, axis=0)
    return bool(2 <= steps <= _MAX_SCALE_STEPS and np.median(spans) >= steps - 1)
