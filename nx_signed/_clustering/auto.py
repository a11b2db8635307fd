"""The default method: the walk's spectrum proposes factions and a block model refines them."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from math import inf

import numpy as np
from scipy.cluster.vq import vq
from scipy.optimize import linear_sum_assignment

from nx_signed._clustering.belief import BlockModel, Density, Fit, leaning
from nx_signed._clustering.kmeans import fill_empty, kmeans, lloyd
from nx_signed._clustering.modularity import Modularity
from nx_signed._clustering.optimiser import maximise
from nx_signed._clustering.partitions import by_size
from nx_signed._clustering.sizes import decided
from nx_signed._embedding.spectrum import Spectrum, centred_spectrum, kernel_operator
from nx_signed._graph.ties import Ties
from nx_signed._linalg.eigen import DENSE, unit_rows
from nx_signed._linalg.sparse_ops import membership, row_of_entry
from nx_signed._runtime.progress import Advance, silent
from nx_signed._similarity.kernels import kernel_ties
from nx_signed._types import Floats, Ints
from nx_signed._walks.models import Walk

_ROUGH = 0.03  # accuracy of a spectrum that is only a first guess
_FEW_NODES = 100
_MANY_EDGES = 200_000
_FIRST_GUESS = 8  # groups, when nobody says


class Factions:
    """Finds the factions of one undirected graph, in which every node has a tie."""

    def __init__(
        self, ties: Ties, walk: Walk | None, rng: np.random.Generator, advance: Advance = silent
    ) -> None:
        self._ties, self._walk, self._rng, self._advance = ties, walk, rng, advance
        self._model = BlockModel(ties)
        edges = (ties.positive.nnz + ties.negative.nnz) // 2
        self._large = edges > _MANY_EDGES
        self._rounds = 100 if edges < _MANY_EDGES / 20 else 50
        self._spectra: dict[Walk | None, Spectrum] = {}

    def given_count(self, k: int) -> Ints:
        """Exactly k groups."""
        if k > self._model.most_groups:
            return self._trimmed_optimum(k)
        if self._richer_than_blocks(k):
            return self._consensus(k)
        best = self._best_of(k)
        if self._too_little_to_learn_from(best):
            return self._spectral_labels(k)
        return fill_empty(decided(best.beliefs), k, -best.beliefs.max(axis=1))

    def unaided(self) -> Ints:
        """As many groups as the evidence supports."""
        optimum = self._optimum
        many = int(np.count_nonzero(np.bincount(optimum) > 1))
        most = min(self._ties.size, self._model.most_groups)
        if many >= self._model.most_groups:
            return optimum
        best = self._simplest(leaning(optimum, max(many, 2)))
        # Modularity joins small factions, so come down from more groups while that finds more.
        guess = max(_FIRST_GUESS, 3 * best.groups // 2)
        while True:
            guess = min(guess, most)
            best = _best([best, self._simplest(leaning(self._spectral_labels(guess), guess))])
            if best.groups < 0.85 * guess or guess == most:
                break
            guess = 3 * best.groups // 2
        for k in range(best.groups, min(best.groups + 1, most) + 1):
            best = _best([best, self._any_density(leaning(self._spectral_labels(k), k))])
        if not self._too_little_to_learn_from(best) and len(np.unique(best.labels)) > 1:
            return decided(best.beliefs)
        if self._walk is None or self._ties.size > DENSE:
            return optimum
        return maximise(Modularity.of(kernel_ties(self._ties, self._walk)), self._rng)

    def from_seeds(self, pinned: Ints) -> Ints:
        """A label for every node, given those in `pinned` that are 0 or more."""
        k = pinned.max() + 1
        seeded = membership(pinned, k).toarray().T
        seeded /= seeded.sum(axis=0)
        if self._richer_than_blocks(k):
            points = np.hstack(list(self._whitened(k)))
            return vq(points, lloyd(points, seeded.T @ points, pinned))[0]
        closeness = kernel_operator(self._ties, self._walk, 1e-6)(seeded)
        nearest = np.where(pinned >= 0, pinned, closeness.argmax(axis=1))
        if k > self._model.most_groups:
            return nearest
        unseeded = self._best_of(k).beliefs
        matching = linear_sum_assignment(seeded.T @ np.log(unseeded + 1e-3), maximize=True)[1]
        starts = [leaning(nearest, k), unseeded[:, matching] + 0.01]
        best = _best(self._any_density(start, pinned) for start in starts)
        # The evidence includes the chance of the seeds' own labels, which is not the model's doing.
        given = np.log(best.beliefs.mean(axis=0))[pinned[pinned >= 0]].sum()
        best = best._replace(evidence=best.evidence - given, score=best.score - given)
        return nearest if self._too_little_to_learn_from(best) else decided(best.beliefs)

    def _too_little_to_learn_from(self, fit: Fit) -> bool:
        """Whether the model found nothing, or more than a small graph can support."""
        return fit.evidence < 1 or (fit.score < 0 and self._ties.size < _FEW_NODES)

    def _fit(self, beliefs: Floats, density: Density, pinned: Ints | None = None) -> Fit:
        fit = self._model.fit(beliefs, density, pinned, self._rounds)
        self._advance(1)
        return fit if self._are_factions(fit.labels) else fit._replace(evidence=-inf, score=-inf)

    def _are_factions(self, labels: Ints) -> bool:
        """The two modes of a two-mode graph explain its ties very well, but take no sides."""
        friendly, degree = self._ties.positive, self._ties.positive_degree
        inside = friendly.data[labels[row_of_entry(friendly)] == labels[friendly.indices]].sum()
        volumes = np.bincount(labels, degree)
        return bool(4 * inside >= volumes / (volumes.sum() or 1) @ volumes)

    def _any_density(self, start: Floats, pinned: Ints | None = None) -> Fit:
        """The best fit from one start, whatever the form of the densities."""
        first = self._fit(start, Density.INSIDE, pinned)
        # The free form can tell apart groups that the others have already merged.
        free = self._fit(first.beliefs if self._large else start, Density.FREE, pinned)
        return _best([first, free, self._fit(first.beliefs, Density.EVEN, pinned)])

    def _best_of(self, k: int) -> Fit:
        """The best fit of k groups from several starts."""
        fits = [self._any_density(leaning(self._spectral_labels(k), k))]
        # A start may split a large faction and join two small ones. Spare groups undo that.
        spare = min(k + max(2, k // 2), self._ties.size, self._model.most_groups)
        for labels in [self._spectral_labels(spare), *([] if self._large else [self._optimum])]:
            fit = self._fit(leaning(labels, spare), fits[0].density)
            while fit.groups > k:
                fit = self._shrunk(fit, (fit.groups - k + 1) // 2)
            fits.append(fit)
        best = _best(fits)
        return best if best.score < fits[0].score + 1 else self._any_density(best.beliefs)

    def _simplest(self, start: Floats) -> Fit:
        """Drop the smallest groups for as long as that improves the score."""
        fit = best = self._fit(start, Density.INSIDE)
        setbacks = 0
        while fit.groups > 2 and setbacks < 2:
            unused = fit.groups - len(np.unique(fit.labels))
            fit = self._shrunk(fit, min(max(unused, 1), fit.groups - 2))
            best, setbacks = (fit, 0) if fit.score > best.score else (best, setbacks + 1)
        return self._any_density(best.beliefs)

    def _shrunk(self, fit: Fit, count: int) -> Fit:
        kept = np.argsort(-fit.beliefs.sum(axis=0), kind="stable")[:-count]
        return self._fit(fit.beliefs[:, kept] + 1e-3, fit.density)

    @cached_property
    def _optimum(self) -> Ints:
        return by_size(maximise(Modularity.of(self._ties), self._rng, effort=0.15))

    def _trimmed_optimum(self, k: int) -> Ints:
        """The modularity optimum, its smallest groups joined or its weakest nodes set apart."""
        return fill_empty(np.minimum(self._optimum, k - 1), k, -self._ties.degree)

    def _spectrum(self, walk: Walk | None, count: int) -> Spectrum:
        size = self._ties.size
        known = self._spectra.get(walk)
        if known is None or len(known.values) < min(count, size):
            kernel = kernel_operator(self._ties, walk, _ROUGH)
            count = size if size <= DENSE else count
            known = self._spectra[walk] = centred_spectrum(
                kernel, size, count, _ROUGH, insist=False
            )
            self._advance(1)
        return known

    def _spectral_labels(self, k: int) -> Ints:
        spectrum = self._spectra.get(self._walk)
        if spectrum is None or len(spectrum.values) < k:  # costly, so a short one is reused
            spectrum = self._spectrum(self._walk, k + 3 if self._large else 2 * k + 1)
        return kmeans(spectrum.directions(2 * k), k, self._rng, tries=5)

    def _richer_than_blocks(self, k: int) -> bool:
        """Whether a dense weighted graph holds more structure than k blocks and noise.

        Correlations do: members of a group follow it more or less closely. With the top k
        eigenvalues set aside, the next is then far past 2σ√N, where the spectrum of noise ends.
        """
        ties, size = self._ties, self._ties.size
        strengths = np.concatenate([ties.positive.data, ties.negative.data])
        if len(strengths) < 0.25 * size**2 or strengths.min() == strengths.max() or 4 * k > size:
            return False
        A = ties.mixed(1, -1).toarray() / strengths.max()
        values = np.linalg.eigvalsh(A)[:-k]
        values -= np.median(values)
        noise = np.sqrt(np.mean(values[1:] ** 2))  # mutual hostility makes one very low eigenvalue
        return bool(values[-1] > 1.5 * 2 * noise)

    def _whitened(self, k: int) -> Iterator[Floats]:
        """Views of the nodes in which the weakest of the top k or so patterns counts in full."""
        for walk in dict.fromkeys([self._walk, None]):
            vectors = self._spectrum(walk, k + 1).vectors
            for dimensions in (k - 1, k, k + 1):
                yield unit_rows(vectors[:, : max(dimensions, 1)])

    def _consensus(self, k: int) -> Ints:
        """Group the nodes that many runs of k-means, on several views, tend to put together."""
        runs = [
            kmeans(view, k, self._rng, tries=1) for view in self._whitened(k) for _ in range(10)
        ]
        return kmeans(np.hstack([np.eye(k)[labels] for labels in runs]), k, self._rng)


def _best(fits: Iterable[Fit]) -> Fit:
    return max(fits, key=lambda fit: fit.score)
