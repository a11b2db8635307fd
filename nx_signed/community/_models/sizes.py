"""Uses the sizes of the groups to place doubtful nodes, when the graph shows them to be equal.

Teams, classes and panels are often equal by design. Sizes that agree far more closely than chance
allows are evidence of such a design, and then a doubtful node belongs where there is room.
"""

import math

import numpy as np
from scipy.special import expit

from nx_signed._core.types import Floats, Ints

_PRIOR_ODDS = 0.1  # of equal sizes, before the graph is seen
_ROUNDING = 0.25  # the variance of sizes that are as equal as whole numbers can be


def most_likely_labels(beliefs: Floats) -> Ints:
    """Each node's likeliest group, averaged over equal and free sizes by their evidence."""
    beliefs = beliefs.astype(float)
    equal = expit(_log_bayes_factor(beliefs) + math.log(_PRIOR_ODDS))
    if equal < 0.01:
        return beliefs.argmax(axis=1)
    evened = beliefs + 1e-12
    for _ in range(200):  # Sinkhorn's scaling
        evened /= evened.sum(axis=0)
        evened /= evened.sum(axis=1, keepdims=True)
    return (equal * evened + (1 - equal) * beliefs).argmax(axis=1)


def _log_bayes_factor(beliefs: Floats) -> float:
    """The density of exactly equal sizes given the graph, over that if nodes choose freely."""
    size, groups = beliefs.shape
    sizes = beliefs.sum(axis=0)
    covariance = np.diag(sizes + _ROUNDING) - beliefs.T @ beliefs
    excess = sizes - size / groups
    # The total is fixed, so that direction holds only the rounding, and is taken out.
    volume = np.linalg.slogdet(covariance)[1] - math.log(_ROUNDING)
    free = (groups - 1) * math.log(size / groups)
    return float(free - volume - excess @ np.linalg.solve(covariance, excess)) / 2
