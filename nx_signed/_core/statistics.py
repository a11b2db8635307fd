"""A rule for many tests at once."""

import numpy as np

from nx_signed._core.types import Floats, Mask


def discoveries(p: Floats, rate: float) -> Mask:
    """The tests that pass when this share of them may be false (Benjamini and Hochberg, 1995)."""
    ranked = np.sort(p)
    passed = ranked[ranked * len(p) <= rate * np.arange(1, len(p) + 1)]
    return p <= passed.max(initial=-1)
