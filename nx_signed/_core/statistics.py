"""A rule for many tests at once."""

import numpy as np

from nx_signed._core.types import Floats, Mask


def discoveries(p: Floats, rate: float) -> Mask:
    """The tests that pass when this share of them may be false (Benjamini and Hochberg, 1995)."""
    from scipy.stats import false_discovery_control  # which takes most of a second to import

    return false_discovery_control(p) <= rate if len(p) else np.zeros(0, bool)
