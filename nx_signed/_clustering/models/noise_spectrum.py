"""How many patterns in a dense matrix stand out from noise."""

import numpy as np

from nx_signed._types import Floats

# The edge is a limit for large matrices. The largest of n noise eigenvalues overshoots it by
# chance, and is taken for a pattern only past (_CLEARANCE + _SMALL_SAMPLE / n) times the edge.
_CLEARANCE, _SMALL_SAMPLE = 1.25, 6.0
_AT_THE_FLOOR = 0.02  # how near to the lowest eigenvalue rounding leaves those that equal it


def count_patterns(values: Floats) -> int:
    """How many of the eigenvalues, given from the largest down, lie past the edge of the noise.

    The matrix has an empty diagonal. The count is the largest m for which the m-th eigenvalue is
    positive and clears the edge that all later ones imply. At least two thirds of the spectrum
    is taken to be noise, not counting the floor of equal eigenvalues that correlations have when
    there were fewer observations than variables.
    """
    above_floor = np.count_nonzero(values > values[-1] + _AT_THE_FLOOR * abs(values[-1]))
    for count in range(max(int(above_floor) // 3, 1), 0, -1):
        noise, least = values[count:], values[count - 1]
        clearance = _CLEARANCE + _SMALL_SAMPLE / len(noise)
        if least > 1e-9 * values[0] and least - noise.mean() > clearance * _reach(noise):
            return count
    return 0


def _reach(noise: Floats) -> float:
    """How far above their mean the eigenvalues of noise end.

    For N variables of variance s observed T times, with q = N / T, the Marchenko-Pastur law
    ends ``s (2√q + q)`` above its mean. Its variance is s²q and its third moment s³q², so the
    edge follows from the eigenvalues alone and T need not be known. Noise that is independent
    for each pair has no skew, and the same formula gives the edge of Wigner's semicircle.
    """
    # Hostility between all groups makes one very low eigenvalue, which is not noise.
    noise = noise[: max(len(noise) - 1, 1)]
    centred = noise - noise.mean()
    variance, third = np.mean(centred**2), np.mean(centred**3)
    return float(2 * np.sqrt(variance) + max(third, 0) / variance) if variance else 0.0
