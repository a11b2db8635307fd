"""A start for the search that sees faint groups, which greedy moves from single nodes miss."""

import numpy as np

from nx_signed._core.types import Ints
from nx_signed._linalg.eigen import Operator

_SPINS = 16  # groups while annealing; later moves may open more
_STEPS = 150
# A large network's groups are settled long before it is cold, so cooling stops once under this
# share of the nodes has changed its spin in a tenth of the steps. A third are always taken.
_LARGE, _SETTLED = 10_000, 0.01


def anneal(times: Operator, size: int, rng: np.random.Generator) -> Ints:
    """Cool a Potts model in which each node holds a mixture of spins."""
    probe = rng.standard_normal((size, 1)).astype(np.float32)
    scale = np.linalg.norm(times(probe)) / np.linalg.norm(probe)
    if not scale:
        return np.arange(size)
    mixture = rng.dirichlet(np.ones(_SPINS), size).astype(np.float32)
    temperatures = (scale * np.geomspace(3 / _SPINS, 0.1 / _SPINS, _STEPS)).tolist()
    spins = np.full(size, -1)
    for step, temperature in enumerate(temperatures, 1):
        field = times(mixture) / temperature
        field -= np.asfortranarray(field).max(axis=1, keepdims=True)
        wanted = np.exp(np.maximum(field, -30), out=field)
        wanted /= np.einsum("ij->i", wanted)[:, None]
        # Random step sizes keep rivals from swapping in step for ever.
        mixture += rng.random((size, 1), np.float32) * (wanted - mixture)
        if size > _LARGE and step >= _STEPS / 3 and step % (_STEPS // 10) == 0:
            before, spins = spins, mixture.argmax(axis=1)
            if np.mean(before != spins) < _SETTLED:
                break
    return mixture.argmax(axis=1)
