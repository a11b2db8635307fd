"""The cohesive-groups model, for networks that are mostly friendly and fall into circles.

In a network of trust or of votes, hostile ties are few, and most of them point at a handful of
outcasts. Asking only who is hostile to whom then gives one huge faction and a few tiny ones.
What divides such a network is who has dealings with whom. A cohesive group has more friendly
ties inside it, and fewer hostile ones, than chance would give nodes with so many ties. Signed
modularity measures just that, so the groups are the partition that maximises it.

    Q = Σ (A[u, v] - k₊[u] k₊[v] / Σk₊ + k₋[u] k₋[v] / Σk₋) / (Σk₊ + Σk₋)

The sum is over the pairs within a group. A is the signed adjacency, and k₊ and k₋ are the friendly
and hostile degrees.

Reference: V. A. Traag and J. Bruggeman, Physical Review E 80, 036115 (2009).
"""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import membership
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._core.workers import on_threads, streams
from nx_signed.community._joining import largest_groups, mergers, split_until
from nx_signed.community._models.base import QUICK, Model, Proposal, agreement_of_reruns
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import effective_count
from nx_signed.community._search.maximising import Leiden, maximise, sketch
from nx_signed.walks._kernels import kernel_ties

Search = Callable[[Ties, np.random.Generator], Ints]

# The kernel has N² entries. On real networks past this size, clustering it takes many times as
# long as clustering the ties, and its groups fit the ties worse.
LARGEST_KERNEL = 1000
_RESOLUTIONS = 2.0 ** np.arange(11)  # a higher one gives smaller groups
_COUNT_TOLERANCE = 1.5  # the ratio within which two partitions have about as many groups
_RERUNS = 8, 24  # of a large network, and of a small one
_RERUN_LINKS = 5_000_000  # in all reruns together
# The relative spread of the random factor on each tie in a rerun. It is as much noise as losing
# a fifth of the ties would be, but cuts no node off.
_JITTER = 0.5


class CohesiveGroups(Model):
    name, title = "cohesive", "cohesive groups"

    @cached_property
    def _ties_to_cluster(self) -> Ties:
        return self._problem.given

    def _quality(self, resolution: float = 1.0) -> Modularity:
        return Modularity.of(self._ties_to_cluster, resolution, self._problem.null)

    def sketch(self) -> Ints:
        return self._problem.first_pass

    def levels(self) -> list[Proposal]:
        return self._with_camps(self._optimum())

    def _optimum(self) -> Ints:
        problem = self._problem
        if not problem.is_large:
            return maximise(self._quality(), self._rng)
        if problem.given.directed or problem.null != "symmetric":
            return maximise(self._quality(), self._rng, QUICK)
        return problem.rough_optimum

    def given_count(self, k: int) -> Ints:
        quality, labels = self._quality(), self._optimum()
        for resolution in _RESOLUTIONS[1:]:
            if np.count_nonzero(np.bincount(labels) > 1) >= k:
                break
            finer = maximise(self._quality(resolution), self._rng, QUICK)
            if _only_adds_single_nodes(labels, finer):
                break
            quality, labels = self._quality(resolution), finer
        labels = split_until(self._ties, _merged_down(quality, labels, k), k, self._rng)
        # With more groups than the ties want, single moves would drain the spare ones.
        moved = Leiden(quality, self._rng).moved(labels, keep_count=True)
        return moved if 2 * np.bincount(moved).min() > np.bincount(labels).min() else labels

    def from_seeds(self, pinned: Ints) -> Ints:
        """A group takes the label of its seeds, or if it has none, of those closest to it by the
        walk. In a group whose seeds disagree, each node follows the closest.
        """
        closeness = self._problem.closeness_to_seeds(pinned)
        labels = self._optimum()
        groups = membership(labels, labels.max() + 1)
        held = (groups @ membership(pinned, pinned.max() + 1).T).toarray()[labels] > 0
        of_group = (groups @ closeness)[labels].argmax(axis=1)
        among_held = np.where(held, closeness, -np.inf).argmax(axis=1)
        return np.where(held.any(axis=1), among_held, of_group)

    def confidence(self, labels: Ints) -> Floats:
        """Search again, several times, with the strengths of the ties shaken."""
        search, size = self.search_like(labels), self._ties.size

        def rerun(rng: np.random.Generator) -> Sparse:
            groups = search(self._ties.by_pair(partial(_jittered, rng)), rng)
            return membership(groups, groups.max() + 1).T.tocsr()

        count = int(np.clip(_RERUN_LINKS // self._ties.neighbours.sum(), *_RERUNS))
        found = on_threads(rerun, streams(self._rng, count, size), size, self._problem.advance)
        # So few runs cannot prove certainty: as in Laplace's rule, add one for and one against.
        return (len(found) * agreement_of_reruns(labels, found) + 1) / (len(found) + 2)

    def search_like(self, labels: Ints) -> Search:
        """A quick search, for use on other ties, that finds about as many groups as these."""
        wanted = effective_count(labels)
        null = self._problem.null
        known = self._problem.known.counts
        for resolution in _RESOLUTIONS:
            if resolution not in known:
                quality = Modularity.of(self._ties, resolution, null)
                known[resolution] = effective_count(sketch(quality, np.random.default_rng(0)))
            if _COUNT_TOLERANCE * known[resolution] > wanted:
                break

        def search(ties: Ties, rng: np.random.Generator) -> Ints:
            quality = Modularity.of(ties, resolution, null)
            found = _merged_down(quality, sketch(quality, rng), labels.max() + 1)
            return Leiden(quality, rng).moved(found, keep_count=True)

        return search


class FaintGroups(CohesiveGroups):
    """The last resort, when the ties alone predict nothing.

    A walk gathers evidence from ties several steps away, so this maximises the modularity of the
    walk's kernel, as the paper does. Without hostile ties every walk ends up the same.
    """

    @cached_property
    def _ties_to_cluster(self) -> Ties:
        walk, ties = self._problem.walk, self._ties
        if walk is None or ties.size > LARGEST_KERNEL or not ties.negative.sum():
            return self._problem.given
        return kernel_ties(ties, walk)


def _jittered(rng: np.random.Generator, friendly: Floats, hostile: Floats) -> tuple[Floats, Floats]:
    factors = rng.gamma(_JITTER**-2, _JITTER**2, len(friendly))
    return factors * friendly, factors * hostile


def _only_adds_single_nodes(coarse: Ints, fine: Ints) -> bool:
    """Whether the new groups are mostly single nodes, as when a group has no parts to show."""
    before, after = np.bincount(coarse), np.bincount(fine)
    return bool(2 * (np.sum(after == 1) - np.sum(before == 1)) > max(len(after) - len(before), 0))


def _merged_down(quality: Modularity, labels: Ints, k: int) -> Ints:
    """Join the two groups that lose least by it, until at most k are left."""
    if labels.max() < k:
        return labels
    labels = largest_groups(labels, k)
    owners = (owner for _, owner in mergers([quality.merged(labels).dense()], np.asarray))
    return labels if labels.max() < k else next(o for o in owners if o.max() < k)[labels]
