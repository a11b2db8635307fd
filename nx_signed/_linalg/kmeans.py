"""k-means that copes with repeated points and always returns k groups."""

import numpy as np
from scipy.cluster.vq import vq

from nx_signed._core.sparse_ops import group_sums
from nx_signed._core.types import Floats, Ints

_SAMPLE = 5000


def kmeans(points: Floats, k: int, rng: np.random.Generator, tries: int = 10) -> Ints:
    """The best of several runs from k-means++ starts, tried on a sample of many points."""
    sample = rng.permutation(points)[: max(_SAMPLE, 20 * k)]
    runs = [lloyd(sample, _spread_centres(sample, k, rng)) for _ in range(tries)]
    centres = min(runs, key=lambda centres: (vq(sample, centres)[1] ** 2).sum())
    labels, distance = vq(points, centres)
    return fill_empty(labels, k, distance)


def lloyd(points: Floats, centres: Floats, pinned: Ints | None = None) -> Floats:
    """Move centres to the means of their points. A `pinned` label of 0 or more never changes."""
    for _ in range(50):
        labels = vq(points, centres, check_finite=False)[0]
        if pinned is not None:
            labels = np.where(pinned >= 0, pinned, labels)
        sizes = np.bincount(labels, minlength=len(centres))[:, None]
        means = group_sums(labels, len(centres), points) / np.maximum(sizes, 1)
        centres, before = np.where(sizes > 0, means, centres), centres
        if (centres == before).all():
            break
    return centres


def fill_empty(labels: Ints, k: int, misfit: Floats) -> Ints:
    """Give each empty group one of the worst-fitting nodes that another group can spare."""
    labels = labels.astype(np.intp)
    sizes = np.bincount(labels, minlength=k)
    candidates = iter(np.argsort(-misfit, kind="stable"))
    for empty in np.flatnonzero(sizes == 0):
        node = next(node for node in candidates if sizes[labels[node]] > 1)
        sizes[labels[node]] -= 1
        labels[node] = empty
    return labels


def _spread_centres(points: Floats, k: int, rng: np.random.Generator) -> Floats:
    chosen, nearest = [int(rng.integers(len(points)))], np.inf
    for _ in range(k - 1):
        nearest = np.minimum(nearest, ((points - points[chosen[-1]]) ** 2).sum(axis=1))
        total = np.sum(nearest)
        chosen.append(rng.choice(len(points), p=nearest / total if total else None))
    return points[chosen]
