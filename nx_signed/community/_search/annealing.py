"""Simulated annealing for groups whose ties should follow a pattern of signs.

A partition earns ``Σ weights[u, v] × pattern[group of u, group of v]``. Nodes move at random,
and at first also take moves that lose a little, which lets them leave a poor arrangement.
"""

import math
import time
from collections.abc import Callable
from itertools import takewhile
from typing import Any

import numpy as np
from scipy import sparse

from nx_signed._core.compiling import compiled, flat_arrays
from nx_signed._core.sparse_ops import off_diagonal, row_of_entry
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._linalg.kmeans import fill_empty
from nx_signed.community._search import annealing_loop as loops

_SECONDS_PER_LINK = 2e-5  # that a whole search takes in plain Python
# Of a typical tie's weight; a move that loses one tie is then almost never taken.
_MIN_TEMPERATURE = 0.1


def balance_pattern(k: int) -> Floats:
    """Friendly inside the groups, and hostile between them."""
    return 2 * np.eye(k) - 1


class Annealer:
    """Searches one matrix of weights, which need not be symmetric."""

    def __init__(self, weights: Sparse, rng: np.random.Generator) -> None:
        self._weights, self._rng, self._loops_at = off_diagonal(weights), rng, weights.diagonal()
        self._all, self.size = weights, weights.shape[0]
        self._loops = compiled(loops, _SECONDS_PER_LINK * weights.nnz)
        both = sparse.csr_array(sparse.vstack([self._weights, self._weights.T], format="csr"))
        self._links = self._flat(both.indptr, both.indices, both.data)
        ties = abs(self._weights + self._weights.T).data
        self._unit = 2 * float(np.median(ties[ties > 0])) if ties.any() else 1.0
        self._hottest = math.sqrt(max(len(ties) / max(self.size, 1), 1))

    def _flat(self, *arrays: Any) -> list[Any]:
        return flat_arrays(arrays, as_lists=self._loops is loops)

    def earned(self, labels: Ints, pattern: Floats) -> float:
        return float(
            self._all.data @ pattern[labels[row_of_entry(self._all)], labels[self._all.indices]]
        )

    def search(
        self,
        pattern: Floats,
        sweeps: int,
        start: Ints | None = None,
        *,
        heat: float = 1.0,
        exactly: bool = False,
        deadline: float = math.inf,
    ) -> Ints:
        """The best partition met while cooling; with `exactly`, no group is empty."""
        k, rng = len(pattern), self._rng
        labels = rng.integers(k, size=self.size) if start is None else start
        labels = fill_empty(labels, k, rng.random(self.size)) if exactly else labels
        if k == 1:
            return labels
        fit = self._weights @ pattern.T[labels] + self._weights.T @ pattern[labels]
        fit += np.outer(self._loops_at, pattern.diagonal())
        state = self._flat(
            np.array([pattern, pattern.T]), fit, labels, np.bincount(labels, minlength=k)
        )
        cooling = self._unit * np.geomspace(
            max(heat * self._hottest, _MIN_TEMPERATURE), _MIN_TEMPERATURE, sweeps * (k - 1)
        )
        best, lead = labels, 0.0
        for temperature in [*cooling, *[0.0] * 5 * k]:
            if time.monotonic() > deadline and temperature:
                continue
            offers, slack = rng.integers(1, k, self.size), rng.exponential(temperature, self.size)
            lead += self._loops.sweep(
                *self._links, *state, *self._flat(offers, slack), int(exactly)
            )
            if lead > 0:
                best, lead = np.array(state[2]), 0.0
        return best


def best_of(
    tries: int,
    search: Callable[[int], Ints],
    loss: Callable[[Ints], float],
    deadline: float = math.inf,
) -> Ints:
    """The best of several searches, each given its turn. The first runs whatever the time."""
    turns = takewhile(lambda turn: not turn or time.monotonic() < deadline, range(tries))
    return min(map(search, turns), key=loss)
