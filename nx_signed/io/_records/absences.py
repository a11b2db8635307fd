"""Missed votes: how the actor would probably have voted, and whether absences follow a pattern."""

import numpy as np
from scipy.sparse.linalg import svds

from nx_signed._core.types import Floats, Mask

_MAX_FACTORS = 12  # enough for a dozen parties; the fit shrinks those that it does not need to 0
_MAX_ROUNDS, _TOLERANCE = 60, 2e-3  # of the root mean square change in a guessed vote
_MIN_NOISE = 0.01  # a variance that keeps the fit stable where every vote follows the party line
_MIN_SHARE_ABSENT_TOGETHER = 0.05  # of the actors; fewer make no group


def expected_votes(votes: Floats) -> Floats:
    """The votes, of +1 and -1, with each 0 replaced by the vote to be expected, from -1 to 1.

    Each vote is the item's mean, plus the product of a few factors of the actor and of the item,
    plus noise. The factors are fitted to the votes that were cast, by variational Bayesian
    principal component analysis (Ilin and Raiko, 2010). So an actor with few votes is expected to
    vote as the average one does.
    """
    cast = votes != 0
    count = min(_MAX_FACTORS, min(votes.shape) - 1)
    if cast.all() or not cast.any() or count < 1:
        return votes
    seen, given = cast.astype(np.float32), votes.astype(np.float32)
    voters = seen.sum(axis=0)
    means = given.sum(axis=0) / (voters + 1)
    left = (given - means) * seen
    actors = _leading(left, count)[0] * np.sqrt(len(votes), dtype=np.float32)
    actor_moments = actors[:, :, None] * actors[:, None]
    spread, noise, guess = (
        np.ones(count),
        max(float((left**2).sum() / seen.sum()), _MIN_NOISE),
        left,
    )
    for _ in range(_MAX_ROUNDS):
        items, item_moments, _ = _factors(
            left.T, seen.T, actor_moments, actors, noise / spread, noise
        )
        spread = item_moments.mean(axis=0).diagonal() + 1e-9
        actors, actor_moments, gram = _factors(
            left, seen, item_moments, items, np.full(count, noise), noise
        )
        fitted = actors @ items.T
        error = (left * (left - 2 * fitted)).sum(dtype=float) + (gram * actor_moments).sum()
        noise = max(error / seen.sum(), _MIN_NOISE)
        means = ((given - fitted) * seen).sum(axis=0) / (voters + noise)
        left, before, guess = (given - means) * seen, guess, (fitted + means).clip(-1, 1)
        if np.sqrt(np.mean((guess - before)[~cast] ** 2)) < _TOLERANCE:
            break
    return np.where(cast, votes, guess)


def _factors(
    values: Floats, seen: Floats, moments: Floats, others: Floats, ridge: Floats, noise: float
) -> tuple[Floats, Floats, Floats]:
    """Each row's factors and their second moments, given the `others` and their `moments`.

    The third result is the sum of those moments over the cells that each row has `seen`.
    """
    count = others.shape[1]
    gram = (seen @ moments.reshape(len(others), -1).astype(np.float32)).reshape(-1, count, count)
    inverse = np.linalg.inv(gram + np.diag(ridge))
    found = np.einsum("ijk,ik->ij", inverse, values @ others)
    return found.astype(np.float32), found[:, :, None] * found[:, None] + noise * inverse, gram


def _leading(table: Floats, count: int) -> tuple[Floats, Floats]:
    """The leading left singular vectors, and their values."""
    if min(table.shape) <= 10 * count or not table.any():
        vectors, values, _ = np.linalg.svd(table, full_matrices=False)
        return vectors[:, :count], values[:count]
    start = np.random.default_rng(0).normal(size=min(table.shape)).astype(table.dtype)
    return svds(table, count, v0=start, tol=1e-2)[:2]


def are_absent_together(cast: Mask) -> bool:
    """Whether a part of the actors missed the same votes, far more than chance would have it."""
    left = cast - cast.mean(axis=0)
    left -= left.mean(axis=1, keepdims=True)
    if min(cast.shape) < 2 or not left.any():
        return False
    vectors, values = _leading(left, 1)
    # A pattern makes groups once it stands out from the scatter of the votes, whose variance is at
    # most 1. The singular values of such noise end at √rows + √columns.
    involved = 1 / (vectors**4).sum()
    edge = np.sqrt(cast.shape).sum() * max(2 * left.std(), 0.5)
    return bool(values[0] > edge and involved > max(3, _MIN_SHARE_ABSENT_TOGETHER * len(cast)))
