"""The sparse-signs model, for networks in which hostility is what keeps factions apart.

Every node belongs to one hidden faction. A tie inside a faction is friendly with one chance, and
a tie between two factions with a smaller one; this is a signed *block model*. A first guess
groups the nodes whose walks look alike. Each node then updates its guess from its neighbours'
(belief propagation) until nothing changes, and the two chances are learnt along the way. That
also gives the *evidence*: how much better the factions explain the ties than no factions would.
Each extra faction must pay for itself in evidence, which decides how many there are.

    score = log-evidence - (k log N + d log M) / 2

for k factions, N nodes, M ties and d further parameters of density. `belief.py` has the likelihood.

Reference: G. Schwarz, Annals of Statistics 6, 461 (1978).
"""

from collections.abc import Iterable
from functools import cached_property
from math import inf

import numpy as np
from scipy.optimize import linear_sum_assignment

from nx_signed._core.sparse_ops import membership, row_of_entry
from nx_signed._core.types import Floats, Ints
from nx_signed._core.workers import on_threads
from nx_signed._linalg.eigen import DENSE
from nx_signed._linalg.kmeans import kmeans
from nx_signed.community._joining import split_until
from nx_signed.community._models.base import (
    QUICK,
    Model,
    Problem,
    Proposal,
    agreement_of_reruns,
    seed_shares,
)
from nx_signed.community._models.belief import BlockModel, Density, Fit, beliefs_from_labels
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import compact
from nx_signed.community._search.maximising import maximise
from nx_signed.walks._embedding import Spectrum, centred_spectrum, kernel_operator

_SPECTRUM_TOLERANCE = 0.03  # accuracy of a spectrum that is only a first guess
_FEW_NODES = 100  # below this, chance alone often gives a little evidence
_SCREENED_TIES = 10_000  # from which two fits decide whether dozens are worth making
_INITIAL_GROUPS = 8  # groups, when nobody says
# A fit can drop a group but never add one, so a search starts with this many times the groups
# that it expects. It starts again from more if hardly any, under this share, were dropped.
_HEADROOM, _MIN_SHARE_DROPPED = 1.5, 0.15
_PATIENCE = 2  # worse fits in a row that end the dropping of groups
_DECISIVE_SCORE_LEAD = 5.0  # "very strong" evidence, after Kass and Raftery (1995)
_REFITS = 3  # from fresh starts, which must agree with a confidence
_BELIEF_FLOOR = 1e-3  # added to every belief, so that a new fit can overturn a certainty


class SparseSigns(Model):
    name, title = "signs", "sparse signs"
    _most_sought = 200  # factions, when nobody says how many

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._large = problem.is_large
        self._spectrum: Spectrum | None = None

    @cached_property
    def _blocks(self) -> BlockModel:
        return BlockModel(self._ties)

    @property
    def most_groups(self) -> int:
        return min(self._ties.size, self._blocks.most_groups)

    def sketch(self) -> Ints:
        """Join the first groups for as long as the ties between them are friendly on balance."""
        labels = self._problem.first_pass
        return maximise(Modularity.of(self._ties, 0).merged(labels), self._rng, QUICK)[labels]

    def levels(self) -> list[Proposal] | None:
        optimum = self._problem.rough_optimum
        count = int(np.count_nonzero(np.bincount(optimum) > 1))
        too_many = count >= self._blocks.most_groups
        screened = self._ties.neighbours.sum() >= 2 * _SCREENED_TIES
        promising = self._promising_counts(optimum, count) if screened and not too_many else []
        if too_many or (screened and not promising):
            self._problem.known.fits_no_block_model = self._large
            return None
        most = min(self.most_groups, self._most_sought)
        best = self._simplest(beliefs_from_labels(optimum, max(min(count, most), 2)))
        while True:  # modularity joins small factions, so come down from more groups as well
            count = min(max(_INITIAL_GROUPS, int(_HEADROOM * best.groups)), most)
            best = _best([best, self._simplest(self._first_guess(count))])
            if count - best.groups > _MIN_SHARE_DROPPED * count or count == most:
                break
        for k in range(best.groups, min(best.groups + 1, most) + 1):
            best = _best([best, self.best_fit(self._first_guess(k))])
        if promising and best.score < 0:
            best = self.best_fit(beliefs_from_labels(optimum, promising[0]))
        if not self.convinces(best):
            return None
        labels = compact(best.labels)
        if self._ties.size < _FEW_NODES and optimum.max() > labels.max():
            finer = self.fit_to(optimum)  # so few ties can hardly pay for one more faction
            if finer and finer.score > best.score - _DECISIVE_SCORE_LEAD:
                labels = compact(finer.labels)
        return self._with_camps(labels)

    def _promising_counts(self, optimum: Ints, count: int) -> list[int]:
        """Of two numbers of groups, those that have any evidence. Leaves are left out, since a
        leaf fits some group whatever the sign of its one tie.
        """
        inner = np.flatnonzero(self._ties.neighbours > 1)
        ties = self._ties.among(inner)
        if not ties.degree.any():
            return []
        blocks = BlockModel(ties)

        def score(k: int) -> float:
            return blocks.fit(beliefs_from_labels(optimum[inner], k), Density.INSIDE, None).score

        # Two faint groups do not show in a fit of many.
        counts = sorted({2, min(max(count, 2), _INITIAL_GROUPS)})
        scores = on_threads(score, counts, ties.size, self._problem.advance)
        return [k for k, own in zip(counts, scores) if own > 0]

    def given_count(self, k: int) -> Ints | None:
        if k > self.most_groups or not self.convinces(best := self._best_of(k)):
            return None
        return split_until(self._ties, best.labels, k, self._rng)

    def from_seeds(self, pinned: Ints) -> Ints | None:
        k = pinned.max() + 1
        if k > self.most_groups:
            return None
        nearest = self._problem.closeness_to_seeds(pinned).argmax(axis=1)
        unseeded = self._best_of(k).beliefs
        agreement = seed_shares(pinned).T @ np.log(unseeded + _BELIEF_FLOOR)
        renamed = unseeded[:, linear_sum_assignment(agreement, maximize=True)[1]]
        starts = [beliefs_from_labels(np.where(pinned >= 0, pinned, nearest), k), renamed + 0.01]
        best = _best(self.best_fit(start, pinned) for start in starts)
        # The evidence includes the chance of the seeds' own labels, which is not the model's doing.
        given = np.log(best.beliefs.mean(axis=0))[pinned[pinned >= 0]].sum()
        best = best._replace(evidence=best.evidence - given, score=best.score - given)
        return best.labels if self.convinces(best) else None

    def confidence(self, labels: Ints) -> Floats | None:
        if (fit := self.fit_to(labels)) is None:
            return None
        sure = fit.beliefs[np.arange(len(labels)), _renamed(labels, fit)].clip(0, 1).astype(float)
        if self._large:
            return sure
        # Those chances hold if these groups are right, and another start may end in other groups.
        part = self._ties.components()
        k = max(len(np.unique(labels[part == np.bincount(part).argmax()])), 2)
        refits = (self._best_of(k).beliefs for _ in range(_REFITS))
        return np.minimum(sure, agreement_of_reruns(labels, refits))

    def supports(self, labels: Ints, forms: Iterable[Density]) -> bool:
        """Whether there is evidence for these groups, and not for others that a fit drifts to."""
        fit = self.fit_to(labels, forms)
        return bool(fit and fit.score > 0 and np.mean(fit.labels == _renamed(labels, fit)) > 0.5)

    def fit_to(self, labels: Ints, forms: Iterable[Density] = Density) -> Fit | None:
        """The best fit that starts from these groups, if there is evidence for it."""
        if self._problem.known.fits_no_block_model:
            return None
        part = self._ties.components()
        in_largest = np.unique(labels[part == np.bincount(part).argmax()])
        if labels.max() >= self.most_groups or len(in_largest) > self._most_sought:
            return None
        fits = (self._fit(beliefs_from_labels(labels, labels.max() + 1), form) for form in forms)
        best = _best(fits)
        return best if self.convinces(best) else None

    def convinces(self, fit: Fit) -> bool:
        """Whether there is evidence, and on a small network enough to pay for the parameters."""
        return fit.evidence >= 1 and (fit.score >= 0 or self._ties.size >= _FEW_NODES)

    def best_fit(self, start: Floats, pinned: Ints | None = None) -> Fit:
        """The best fit from one start, however the density of ties depends on the groups."""
        first = self._fit(start, Density.INSIDE, pinned)
        # The free form can tell apart groups that the others have already merged.
        free = self._fit(first.beliefs if self._large else start, Density.FREE, pinned)
        return _best([first, free, self._fit(first.beliefs, Density.EVEN, pinned)])

    def _fit(self, beliefs: Floats, density: Density, pinned: Ints | None = None) -> Fit:
        fit = self._blocks.fit(beliefs, density, pinned)
        self._problem.advance(1)
        return fit if self._are_factions(fit.labels) else fit._replace(evidence=-inf, score=-inf)

    def _are_factions(self, labels: Ints) -> bool:
        """Whether the groups hold even a quarter of the friendship that chance would put in them.

        Voters and motions, say, explain who is tied to whom very well, but are not two sides.
        """
        friendly, degree = self._ties.positive, self._ties.positive_degree
        inside = friendly.data[labels[row_of_entry(friendly)] == labels[friendly.indices]].sum()
        volumes = np.bincount(labels, degree)
        return bool(4 * inside >= volumes / (volumes.sum() or 1) @ volumes)

    def _best_of(self, k: int) -> Fit:
        """The best fit of k groups from several starts."""
        fits = [self.best_fit(self._first_guess(k))]
        # A start may split a large faction and join two small ones. Spare groups undo that.
        spare = min(max(k + 2, int(_HEADROOM * k)), self.most_groups)
        starts = [self._first_guess(spare)]
        if not self._large:
            starts.append(beliefs_from_labels(self._problem.rough_optimum, spare))
        for start in starts:
            fit = self._fit(start, fits[0].density)
            while fit.groups > k:
                fit = self._without_smallest(fit, (fit.groups - k + 1) // 2)
            fits.append(fit)
        best = _best(fits)
        return best if best.score < fits[0].score + 1 else self.best_fit(best.beliefs)

    def _simplest(self, start: Floats) -> Fit:
        """Drop the smallest groups for as long as that improves the score."""
        fit = best = self._fit(start, Density.INSIDE)
        setbacks = 0
        while fit.groups > 2 and setbacks < _PATIENCE:
            unused = fit.groups - len(np.unique(fit.labels))
            fit = self._without_smallest(fit, min(max(unused, 1), fit.groups - 2))
            best, setbacks = (fit, 0) if fit.score > best.score else (best, setbacks + 1)
        return self.best_fit(best.beliefs)

    def _without_smallest(self, fit: Fit, count: int) -> Fit:
        kept = np.argsort(-fit.beliefs.sum(axis=0), kind="stable")[:-count]
        return self._fit(fit.beliefs[:, kept] + _BELIEF_FLOOR, fit.density)

    def _first_guess(self, k: int) -> Floats:
        """Beliefs from k-means on the top eigenvectors of the walk's kernel."""
        size = self._ties.size
        if self._spectrum is None or len(self._spectrum.values) < k:  # costly, so it is reused
            count = size if size <= DENSE else k + 3 if self._large else 2 * k + 1
            walk = None if self._large else self._problem.walk  # which would take most of the time
            kernel = kernel_operator(self._ties, walk, _SPECTRUM_TOLERANCE)
            self._spectrum = centred_spectrum(
                kernel, size, count, _SPECTRUM_TOLERANCE, insist=False
            )
            self._problem.advance(1)
        labels = kmeans(self._spectrum.directions(2 * k), k, self._rng, tries=5)
        return beliefs_from_labels(labels, k)


class FaintSigns(SparseSigns):
    """The same, for a network in which no quick search predicts hidden ties.

    Only a few large factions can be that faint and still be found. A search for dozens, which
    costs the most, would look for them in noise.
    """

    _most_sought = 12


def _renamed(labels: Ints, fit: Fit) -> Ints:
    """The labels by the fit's names, since groups may have traded names while it was made."""
    overlap = membership(labels, fit.groups) @ fit.beliefs
    return linear_sum_assignment(overlap, maximize=True)[1][labels]


def _best(fits: Iterable[Fit]) -> Fit:
    return max(fits, key=lambda fit: fit.score)
