"""The cohesive-groups model, for networks that are mostly friendly and fall into circles.

In a network of trust or of votes, hostile ties are few, and most of them point at a handful of
outcasts. Asking only who is hostile to whom then gives one huge faction and a few tiny ones.
What divides such a network is who has dealings with whom. A cohesive group has more friendly
ties inside it, and fewer hostile ones, than chance would give nodes with so many ties. Signed
modularity measures just that, so the groups are the partition that maximises it.
"""

from functools import cached_property

import numpy as np
from scipy.special import softmax

from nx_signed._clustering.kmeans import fill_empty
from nx_signed._clustering.models.base import LARGEST_KERNEL, QUICK, Model, Problem
from nx_signed._clustering.modularity import Modularity
from nx_signed._clustering.optimiser.leiden import Leiden
from nx_signed._clustering.optimiser.search import maximise
from nx_signed._clustering.partitions import by_size, compact
from nx_signed._graph.reading import ties_from_edges
from nx_signed._graph.ties import Ties
from nx_signed._linalg.sparse_ops import membership, upper_entries
from nx_signed._similarity.kernels import kernel_ties
from nx_signed._types import Floats, Ints

_HIDDEN_SHARE = 0.25  # of the ties, in the test for circles
_STANDARD_ERRORS = 4.0  # which chance exceeds about once in 30,000 networks
_SLIGHT = 0.03  # a share of the ties too small to matter, however many ties there are
_MOST_MERGED = 1000  # groups that are compared pair by pair


class CohesiveGroups(Model):
    name, title = "cohesive", "cohesive groups"

    @cached_property
    def _judged(self) -> Ties:
        return self._problem.given

    def _quality(self, resolution: float = 1.0) -> Modularity:
        return Modularity.of(self._judged, resolution, self._problem.null)

    def unaided(self) -> Ints:
        return maximise(self._quality(), self._rng)

    def given_count(self, k: int) -> Ints:
        labels, quality = self.unaided(), self._quality()
        for resolution in 2.0 ** np.arange(1, 11):  # a higher resolution gives smaller groups
            if labels.max() + 1 >= k:
                break
            labels = maximise(self._quality(resolution), self._rng, QUICK)
        labels = fill_empty(_merged_down(quality, labels, k), k, -self._ties.degree)
        return Leiden(quality, self._rng).moved(labels, keep_count=True)

    def from_seeds(self, pinned: Ints) -> Ints:
        """A group takes the label of its seeds, or if it has none, of those closest to it by the
        walk. In a group whose seeds disagree, each node follows the closest.
        """
        closeness, labels = self._problem.closeness_to_seeds(pinned), self.unaided()
        groups = membership(labels, labels.max() + 1)
        held = (groups @ membership(pinned, pinned.max() + 1).T).toarray()[labels] > 0
        of_group = (groups @ closeness)[labels].argmax(axis=1)
        among_held = np.where(held, closeness, -np.inf).argmax(axis=1)
        return np.where(held.any(axis=1), among_held, of_group)

    def beliefs(self, labels: Ints) -> Floats:
        """Each node's chance to be in each group, if all other nodes are where `labels` has them.

        For each sign, ties fall inside a group at a rate of its own, and between groups at one
        common rate. Both are measured against the rate that the degrees alone would give.
        """
        groups = membership(labels, labels.max() + 1)
        own, ties = groups.T.toarray(), self._ties.rescaled()
        strengths = np.r_[ties.positive.data, ties.negative.data]
        as_counts = strengths.sum() / (strengths @ strengths)
        odds = np.tile(np.log(np.bincount(labels)), (len(labels), 1))
        for part in (ties.positive, ties.negative):
            links = as_counts * (part @ groups.T).toarray()
            degree, inside = links.sum(axis=1)[:, None], (links * own).sum(axis=0)
            volume, total = links.sum(axis=0), links.sum() or 1
            expected = volume**2 / total
            between = (total - inside.sum() + 1) / (total - expected.sum() + 1)
            within = (inside + between) / (expected + 1)
            odds += links * np.log(within / between)
            odds -= degree * (volume - degree * own) / total * (within - between)
        return softmax(odds, axis=1)


class FaintGroups(CohesiveGroups):
    """The last resort, when the ties alone show neither circles nor factions.

    A walk gathers evidence from ties several steps away, so this maximises the modularity of the
    walk's kernel, as the paper does, if the network is small enough for that.
    """

    @cached_property
    def _judged(self) -> Ties:
        walk = self._problem.walk
        if walk is None or self._ties.size > LARGEST_KERNEL:
            return self._problem.given
        return kernel_ties(self._ties, walk)


def _merged_down(quality: Modularity, labels: Ints, k: int) -> Ints:
    """Join the two groups that lose least by it, until at most k are left."""
    labels = np.minimum(by_size(labels), max(_MOST_MERGED, k) - 1)
    gains = quality.merged(labels).dense()
    np.fill_diagonal(gains, -np.inf)
    owner = np.arange(len(gains))
    for _ in range(len(gains) - k):
        kept, gone = np.unravel_index(gains.argmax(), gains.shape)
        gains[kept] = gains[:, kept] = gains[kept] + gains[gone]
        gains[gone] = gains[:, gone] = -np.inf
        owner[owner == gone] = kept
    return compact(owner[labels])


def camps_of(ties: Ties, labels: Ints, rng: np.random.Generator) -> Ints:
    """Join groups for as long as the ties between them are friendly on balance."""
    balance = Modularity.of(ties, resolution=0).merged(labels)
    return maximise(balance, rng, QUICK)[labels]


def has_friendly_circles(problem: Problem) -> bool:
    """Whether ties cluster in groups that hostility does not keep apart.

    An optimiser finds such groups even in a random network, so some ties are hidden from it.
    The groups are real if the hidden ties, whatever their signs, keep to them better than they
    keep to the camps that friendly groups form together.
    """
    ties, rng = problem.ties, problem.rng
    tails, heads, values = upper_entries(ties.mixed(1, -1))
    hidden = rng.random(len(values)) < _HIDDEN_SHARE
    if hidden.all() or not hidden.any():
        return False
    seen = ties_from_edges(ties.size, tails[~hidden], heads[~hidden], values[~hidden], False)
    groups = Leiden(Modularity.of(seen), rng).improved(np.arange(ties.size), passes=1)
    camps = camps_of(seen, groups, rng)
    problem.advance(1)

    tails, heads, shares = tails[hidden], heads[hidden], abs(values[hidden])
    shares = shares / shares.sum()

    def split_by_chance(labels: Ints) -> float:
        ends = np.bincount(labels[np.r_[tails, heads]], np.tile(shares / 2, 2))
        return float(1 - ends @ ends)

    # Ties that lie within a camp but between its groups: by chance, and in fact.
    expected = split_by_chance(groups) - split_by_chance(camps)
    found = shares @ ((groups[tails] != groups[heads]) & (camps[tails] == camps[heads]))
    error = np.sqrt(max(expected * (1 - expected), 0) * (shares @ shares))
    return bool(expected - found > max(_STANDARD_ERRORS * error, _SLIGHT))
