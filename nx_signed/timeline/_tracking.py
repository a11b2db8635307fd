"""Fits the strands: each node's path among them, and when they are joined into groups."""

from typing import NamedTuple

import numpy as np

from nx_signed._core.progress import Advance, doing
from nx_signed._core.types import Floats, Ints
from nx_signed.timeline._chains import best_path, smoothed
from nx_signed.timeline._evidence import Division, Evidence, cost_of_change, joining
from nx_signed.timeline._series import Series
from nx_signed.timeline._sparse_evidence import SparseEvidence
from nx_signed.timeline._table_evidence import TableEvidence

_ROUNDS, _TOLERANCE = 30, 2e-4  # of the mean change in a node's beliefs
_STEP = 0.7  # the share of each update that is taken, so that neighbours do not swap for ever
_SEARCHES = 3  # for splits, each of which can halve every strand
_FIRST_RATE, _MAX_RATE = 0.01, 0.2  # at which a node draws a new group, in each period
_LASTING_RATE = 0.05  # above it the groups do not last, and a coarser scale is tried


class Tracks(NamedTuple):
    """For each period, each node's chance to be in each group, under its first strand."""

    beliefs: list[Floats]
    owners: Ints
    kind: str | None


@doing("following the groups")
def tracks_of(series: Series, k: int | None, rng: np.random.Generator, advance: Advance) -> Tracks:
    evidence = (TableEvidence if series.is_dense else SparseEvidence)(series, rng)
    fit = None
    for start in evidence.starts(k) if k != 1 and not series.thin.all() else ():
        fit = _Fit(series, evidence, start, advance)
        fit.settle()
        if fit.rate < _LASTING_RATE:
            break
    if fit is None:
        ones: list[Floats] = [np.ones((len(period.nodes), 1)) for period in series.periods]
        return Tracks(ones, np.zeros((len(ones), 1), np.intp), None)
    if k is None:
        fit.regroup()
        for _ in range(_SEARCHES):
            count = fit.strands
            if divisions := evidence.divisions(fit.beliefs, fit.owners):
                fit.divide(divisions)
                fit.regroup()
            if fit.strands <= count:
                break
    beliefs: list[Floats] = [own @ joining(owner) for own, owner in zip(fit.beliefs, fit.owners)]
    return Tracks(beliefs, fit.owners, evidence.kind)


class _Fit:
    def __init__(
        self, series: Series, evidence: Evidence, start: list[Floats], advance: Advance
    ) -> None:
        self._series, self._evidence, self._advance = series, evidence, advance
        self._nodes = [period.nodes for period in series.periods]
        self.beliefs, self.rate = start, _FIRST_RATE
        self.owners: Ints = np.tile(np.arange(self.strands), (len(start), 1))

    @property
    def strands(self) -> int:
        return self.beliefs[0].shape[1]

    def settle(self) -> None:
        """Learn the model from the beliefs and the beliefs from the model, until little changes."""
        size, appearances = len(self._series.nodes), sum(map(len, self._nodes))
        for _ in range(_ROUNDS):
            fits = self._evidence.fits(self.beliefs, self.owners)
            sizes = [own.sum(axis=0) + 0.1 for own in self.beliefs]
            found, draws = smoothed(
                self._nodes, fits, [s / s.sum() for s in sizes], self.rate, size
            )
            # As if one more draw had been seen, so that the first switch of a series can be found.
            self.rate = min((draws + 1) / (appearances - size + 1 / _FIRST_RATE), _MAX_RATE)
            change = sum(abs(new - old).sum() for new, old in zip(found, self.beliefs))
            self.beliefs = [old + _STEP * (new - old) for new, old in zip(found, self.beliefs)]
            if change < _TOLERANCE * appearances:
                break
        self.beliefs = found
        self._advance(1)

    def regroup(self) -> None:
        """Join strands for as long as they are one group. Drop those that are never alone."""
        for _ in range(2):
            self._join()
            while (spare := self._spare()) is not None:
                self._drop(spare)
                self._join()
            self.settle()

    def _join(self) -> None:
        order = np.argsort(-sum(own.sum(axis=0) for own in self.beliefs), kind="stable")
        self.beliefs = [own[:, order] for own in self.beliefs]
        gains = self._evidence.apartness(self.beliefs, self.owners[:, order])
        apart = best_path(gains, cost_of_change(len(gains), self.strands))
        self.owners = np.tile(np.arange(self.strands), (len(gains), 1))
        for strand in range(1, self.strands):
            heads = self.owners[:, :strand] == np.arange(strand)
            odds = np.where(
                heads & ~apart[:, strand, :strand], gains[:, strand, :strand].sum(axis=0), np.inf
            )
            joined = np.isfinite(odds.min(axis=1))
            self.owners[joined, strand] = odds.argmin(axis=1)[joined]

    def _spare(self) -> int | None:
        """The smallest strand that is never a group by itself."""
        counts = [np.bincount(own.argmax(axis=1), minlength=self.strands) for own in self.beliefs]
        filled = np.array(counts) > 0
        company = ((self.owners[:, :, None] == self.owners[:, None]) & filled[:, None]).sum(axis=2)
        spare = np.flatnonzero(~((company == 1) & filled).any(axis=0))
        return int(spare[-1]) if len(spare) and self.strands > 1 else None

    def _drop(self, strand: int) -> None:
        for own, owner in zip(self.beliefs, self.owners):
            company = np.flatnonzero(owner == owner[strand])
            for heir in company[company != strand][:1]:
                own[:, heir] += own[:, strand]
        self.beliefs = [np.delete(own, strand, axis=1) for own in self.beliefs]
        self.owners = np.delete(self.owners, strand, axis=1)

    def divide(self, divisions: list[Division]) -> None:
        for strand, leaving, places in divisions:
            for t, (own, nodes) in enumerate(zip(self.beliefs, self._nodes)):
                self.beliefs[t] = np.column_stack([own, own[:, strand] * leaving[nodes]])
                self.beliefs[t][:, strand] *= 1 - leaving[nodes]
            self.owners = np.column_stack([self.owners, self.owners[:, strand]])
            self.owners[places, -1] = self.strands - 1
        self.settle()
