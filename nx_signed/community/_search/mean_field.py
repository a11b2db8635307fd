"""A start for the search that sees faint groups, which greedy moves from single nodes miss."""

import numpy as np

from nx_signed._core.types import Ints
from nx_signed._linalg.eigen import Operator

_SPINS = 16  # groups while annealing; later moves may open more


def anneal(times: Operator, size: int, rng: np.random.Generator) -> Ints:
    """Cool a Potts model in which each node holds a mixture of spins."""
    probe = rng.standard_normal((size, 1)).astype(np.float32)
    scale = np.linalg.norm(times(probe)) / np.linalg.norm(probe)
    if not scale:
        return np.arange(size)
    mixture = rng.dirichlet(np.ones(_SPINS), size).astype(np.float32)
    for temperature in (scale * np.geomspace(3 / _SPINS, 0.1 / _SPINS, 150)).tolist():
        field = times(mixture) / temperature
        field -= field.max(axis=1, keepdims=True)
        wanted = np.exp(np.maximum(field, -30), out=field)
        wanted /= np.einsum("ij->i", wanted)[:, None]
        # Random step sizes keep rivals from swapping in step for ever.
        mixture += rng.random((size, 1), np.float32) * (wanted - mixture)
    return mixture.argmax(axis=1)
