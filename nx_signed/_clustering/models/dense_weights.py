"""The dense-weights model, for correlations and other tables in which most pairs have a value.

Each faction follows a hidden signal of its own, so its members resemble each other more than
they resemble outsiders. All nodes may also follow one common signal, as stocks follow the
market. That common mode raises every value and is no faction, so it is taken out (MacMahon and
Garlaschelli, 2015). Each signal that remains is a *pattern*: an eigenvalue past the edge of the
noise spectrum. Counting the patterns says about how many factions there are. The groups are
then the first of these that holds. *Plain* blocks, of any sizes, are found by average linkage:
each node's mean tie to its own group exceeds that to the next best (its *margin*) by far more
than the ties scatter. *Noisy* blocks leave nothing but noise once their mean ties are taken
away. Otherwise the factions shade into each other, as the sectors of a market do, and k-means
groups the nodes by their places along the patterns.
"""

from collections.abc import Iterable

import numpy as np
from scipy.cluster.vq import vq
from scipy.special import softmax

from nx_signed._clustering.kmeans import kmeans, lloyd
from nx_signed._clustering.models.base import Model, Problem, seed_shares
from nx_signed._clustering.models.noise_spectrum import count_patterns
from nx_signed._clustering.models.weight_table import WeightTable
from nx_signed._embedding.spectrum import centred_spectrum, kernel_operator
from nx_signed._graph.ties import Ties
from nx_signed._linalg.eigen import unit_rows
from nx_signed._linalg.sparse_ops import membership
from nx_signed._types import Floats, Ints

_FEWEST_NODES = 8  # with fewer, a table has no spectrum to speak of
_VAGUE_EDGE = 30  # nodes, up to which real groups may well hide below the edge of the noise
_ALIGNED = 0.9  # the share of nodes that must follow the top pattern for it to be common to all
_HIDDEN = 20  # groups too small or too alike to lift an eigenvalue clear of the noise, at most
_FAINT = 3  # the same, when the ties are too noisy for linkage
_RUNS = 12  # of k-means on each view; more no longer change the consensus
_LINKAGE_LEAD = 0.05  # k-means is fitted to the patterns, so it must explain this much more of them
_BEYOND_DOUBT = 2.0  # a mean margin, over the scatter, that linkage does not reach in pure noise
_ROUGH = 0.03  # the accuracy of the walk's eigenvectors on a large graph


def is_dense_and_weighted(ties: Ties) -> bool:
    """Whether at least half of all pairs have a tie, and the ties differ in strength."""
    ties = ties.loopless()
    strengths = np.concatenate([ties.positive.data, ties.negative.data])
    filled = 2 * ties.undirected().mixed(1, 1).nnz >= ties.size * (ties.size - 1)
    return bool(ties.size >= _FEWEST_NODES and filled and strengths.min() < strengths.max())


class DenseWeights(Model):
    name, title = "weights", "dense weights"

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        weights = self._ties.mixed(1, -1).toarray()
        weights /= abs(weights).max() or 1
        values, vectors = np.linalg.eigh(weights)
        self._vectors, self._patterns = vectors[:, ::-1], count_patterns(values[::-1])
        top = self._vectors[:, 0]
        self._common = bool(max(np.mean(top > 0), np.mean(top < 0)) >= _ALIGNED)
        self._own_patterns = max(self._patterns - self._common, 0)
        self._table = WeightTable(weights)
        if self._common:
            self._table = self._table.without_common_mode(self._best_linkage())

    def unaided(self) -> Ints:
        groups = self._best_linkage()
        if self._is_plain(groups):
            return groups
        fewest = max(self._own_patterns, 2)
        blocks = self._noisy_blocks(range(fewest, min(fewest + _FAINT, self._ties.size) + 1))
        if not self.supports(blocks):
            return np.zeros_like(groups)
        return blocks if self._table.is_explained_by(blocks) else self._shaded(groups, fewest)

    def given_count(self, k: int) -> Ints:
        groups = self._table.linkage_groups(k)
        if self._is_plain(groups):
            return groups
        blocks = self._noisy_blocks([k])
        return blocks if self._table.is_explained_by(blocks) else self._shaded(groups, k)

    def from_seeds(self, pinned: Ints) -> Ints:
        k, seeds = pinned.max() + 1, np.flatnonzero(pinned >= 0)
        groups = self.given_count(k)
        names = np.full(k, -1)
        names[groups[seeds]] = pinned[seeds]
        if (names[groups[seeds]] == pinned[seeds]).all():  # the seeds merely name the factions
            return names[groups]
        points = np.hstack(self._views(max(k, self._patterns)))
        return vq(points, lloyd(points, seed_shares(pinned).T @ points, pinned))[0]

    def supports(self, labels: Ints) -> bool:
        """Whether the table holds more than noise and a common mode."""
        if self._own_patterns or self._is_plain(labels):
            return True
        return (
            self._ties.size <= _VAGUE_EDGE and not self._common and self._table.evidence(labels) > 0
        )

    def beliefs(self, labels: Ints) -> Floats:
        """Each node's chance to be in each group, if its mean ties scatter normally about those
        of a typical member (linear discriminant analysis).
        """
        means, sizes = self._table.mean_ties(labels), np.bincount(labels)
        typical = membership(labels, len(sizes)) @ means / sizes[:, None]
        errors = means - typical[labels]
        covariance = errors.T @ errors / max(len(labels) - len(sizes), 1)
        # A mean of n ties is at least as uncertain as if they were independent.
        least = (self._table.scatter(labels) ** 2 + 1e-12) / sizes
        slopes = np.linalg.solve((covariance + np.diag(least)) / 2, typical.T)
        offsets = np.log(sizes) - np.einsum("gi,ig->g", typical, slopes) / 2
        return softmax(means @ slopes + offsets, axis=1)

    def _is_plain(self, labels: Ints) -> bool:
        margin, scatter = self._table.margins(labels).mean(), self._table.scatter(labels)
        return bool(margin > _BEYOND_DOUBT * scatter + 1e-9)

    def _noisy_blocks(self, counts: Iterable[int]) -> Ints:
        """The blocks, of any of these numbers, that best explain the table as a whole."""
        table, starts = self._table, []
        for k in counts:
            starts.append(table.linkage_groups(k))
            for patterns in {max(k - 1, 1), max(min(self._patterns, k), 1)}:
                starts.append(kmeans(unit_rows(self._vectors[:, :patterns]), k, self._rng))
        return max(map(table.settled, starts), key=table.evidence)

    def _shaded(self, linked: Ints, k: int) -> Ints:
        """k groups by k-means, unless the linkage groups explain the patterns about as well."""
        rival = self._consensus(k)
        points = unit_rows(self._vectors[:, : min(self._patterns, k)])
        points -= points.mean(axis=0)

        def explained(labels: Ints) -> float:
            sums = membership(labels, labels.max() + 1) @ points
            return float((sums**2).sum(axis=1) @ (1 / np.bincount(labels)))

        lead = explained(rival) - explained(linked)
        return rival if lead > _LINKAGE_LEAD * (points**2).sum() + 1e-9 else linked

    def _best_linkage(self) -> Ints:
        """The linkage groups of widest mean margin, split further while patterns are unexplained
        and no more nodes are left closer to another group than to their own.
        """
        table, fewest = self._table, max(self._own_patterns, 2)
        most = max(fewest, min(self._patterns + _HIDDEN, table.size // 2))
        margins: dict[int, Floats] = {}
        for k in range(fewest, most + 1):
            groups = table.linkage_groups(k)
            if margins and np.count_nonzero(np.bincount(groups) == 1) > k / 2:
                break  # further cuts only shed single nodes
            margins[k] = table.margins(groups)
        widest = max(margins, key=lambda k: margins[k].mean())
        placed = {k: np.count_nonzero(found > 1e-9) for k, found in margins.items()}
        finer = [k for k in margins if k <= self._patterns and placed[k] >= placed[widest]]
        return table.linkage_groups(max([widest, *finer]))

    def _views(self, k: int) -> list[Floats]:
        """Directions of the nodes along the top patterns of the table, and of the walk's kernel.

        Depending on a common mode and on hostility, k factions make k - 1, k or k + 1 patterns.
        """
        kernel = kernel_operator(self._ties, self._problem.walk, _ROUGH)
        walked = centred_spectrum(kernel, self._ties.size, k + 1, _ROUGH, insist=False).vectors
        counts = max(k - 1, 1), k, k + 1
        return [unit_rows(v[:, :count]) for v in (self._vectors, walked) for count in counts]

    def _consensus(self, k: int) -> Ints:
        """Group the nodes that many runs of k-means, on several views, tend to put together."""
        runs = [kmeans(view, k, self._rng, tries=1) for view in self._views(k) * _RUNS]
        return kmeans(np.hstack([np.eye(k)[labels] for labels in runs]), k, self._rng)
