"""A rule for many tests at once."""

import numpy as np

from nx_signed._core.types import Floats, Mask


def q_values(p: Floats) -> Floats:
    """The least share of false discoveries at which each test passes (Benjamini and Hochberg)."""
    from scipy.stats import false_discovery_control  # which takes most of a second to import

    p = np.nan_to_num(p, nan=1.0).clip(0, 1)  # a test that could not be made does not pass
    return false_discovery_control(p) if len(p) > 1 else p


def discoveries(p: Floats, rate: float) -> Mask:
    """The tests that pass when this share of them may be false."""
    return q_values(p) <= rate
