"""The spectrum of a walk's kernel S + Sᵀ, which on a large graph is only ever an operator."""

from typing import NamedTuple

import numpy as np

from nx_signed._core.ties import Ties
from nx_signed._core.types import Floats
from nx_signed._linalg.eigen import DENSE, Operator, top_eigenpairs, unit_rows
from nx_signed.walks._rules import Walk
from nx_signed.walks._state import LongRun


class Spectrum(NamedTuple):
    """Eigenvalues from the largest down, and their vectors as columns."""

    values: Floats
    vectors: Floats

    def directions(self, count: int) -> Floats:
        """Unit points from the top vectors, each weighted by its lead over the first left out."""
        count = min(count, len(self.values) - 1)
        lead = np.sqrt(self.values[:count] - self.values[count])
        return unit_rows(self.vectors[:, :count] * (lead if lead.any() else 1))


def kernel_operator(ties: Ties, walk: Walk | None, tolerance: float) -> Operator:
    """The kernel of an undirected graph, less the walker's start; the adjacency for no walk.

    Nodes with few ties count for less, or each dangling pair would claim an eigenvector.
    """
    ties = ties.rescaled()
    neighbours = ties.neighbours
    trust = np.sqrt(neighbours / (neighbours + max(neighbours.mean(), 1)))[:, None]
    if walk is None:
        adjacency, scale = ties.mixed(1, -1), trust / np.sqrt(ties.divisor)[:, None]
        return lambda columns: scale * (adjacency @ (scale * columns))

    small = ties.size <= DENSE
    # Up to some size, preparing for many columns pays: real networks shrink to a small core.
    state = LongRun(ties, walk, ties.size if small else 500 if ties.size <= 20_000 else 1)
    start = 2 / state.lengths[:, None]
    if small:
        S = state.matrix(np.arange(ties.size))
        kernel = trust * (S + S.T - np.diagflat(start)) * trust.T
        return lambda columns: kernel @ columns

    def apply(columns: Floats) -> Floats:
        columns = trust * columns
        return trust * (state.mutual_times(columns, tolerance) - start * columns)

    return apply


def centred_spectrum(
    kernel: Operator, size: int, count: int, tolerance: float, *, insist: bool
) -> Spectrum:
    """The top of the spectrum once the mean of every row and column is taken out."""

    def centred(columns: Floats) -> Floats:
        image = kernel(columns - columns.mean(axis=0))
        return image - image.mean(axis=0)

    return Spectrum(*top_eigenpairs(centred, size, min(count, size), tolerance, insist=insist))
