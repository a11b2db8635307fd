"""SciPy's k-means, made to cope with repeated points and always to return k groups."""

import numpy as np
from scipy.cluster import vq

from nx_signed._core.types import Floats, Ints

_SAMPLE = 5000  # points, on which the centres are fitted
_CONVERGED = 1e-6  # the change of the mean distance to a centre, over the spread of the points


def kmeans(points: Floats, k: int, rng: np.random.Generator, tries: int = 10) -> Ints:
    """The labels of the best of several runs, by the sum of squared distances to the centres."""
    sample = rng.permutation(points)[: max(_SAMPLE, 20 * k)]
    runs = [refined_centres(sample, _kmeans_plus_plus(sample, k, rng)) for _ in range(tries)]
    centres = min(runs, key=lambda centres: (vq.vq(sample, centres)[1] ** 2).sum())
    labels, distance = vq.vq(points, centres)
    return fill_empty(labels, k, distance)


def _kmeans_plus_plus(points: Floats, k: int, rng: np.random.Generator) -> Floats:
    """Centres far apart (Arthur and Vassilvitskii, 2007).

    SciPy's own start takes k / 2 times as long, and divides by zero where points repeat.
    """
    chosen, nearest = [int(rng.integers(len(points)))], np.inf
    for _ in range(k - 1):
        nearest = np.minimum(nearest, ((points - points[chosen[-1]]) ** 2).sum(axis=1))
        total = np.sum(nearest)
        chosen.append(rng.choice(len(points), p=nearest / total if total else None))
    return points[chosen]


def refined_centres(points: Floats, centres: Floats) -> Floats:
    """Move each centre to the mean of its points until they settle. One with no points is lost."""
    if len(centres) == 1:  # SciPy would take a single number for k
        return points.mean(axis=0, keepdims=True)
    return vq.kmeans(points, centres, thresh=_CONVERGED * points.std())[0]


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
