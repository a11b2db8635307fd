"""Each node's path among the groups: a hidden Markov model, fitted by expectation-maximisation.

If z(t) is a node's block in period t, and x(t) its votes or ties, a path has the weight

    P(z(1)) ∏ P(z(t) | z(t - 1)) P(x(t) | z(t)) ^ (1 / D).

In each period a node draws a new block with one fitted chance. `_evidence.py` gives P(x | z). The
*dispersion* D is how much more a node's evidence varies than that of independent observations
would, as when a moderate leans one way for a year. A node may also be a bystander, in no group.

C. Matias and V. Miele, Journal of the Royal Statistical Society B 79, 1119 (2017), for the block
model with a Markov chain for each node.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nx_signed._core.progress import Advance, doing
from nx_signed._core.sparse_ops import heaviest_of_each, membership, pair_codes
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.timeline._evidence import (
    DAMPING,
    MAX_BLOCKS,
    ROUNDS,
    TOLERANCE,
    Cells,
    Evidence,
    TieEvidence,
    VoteEvidence,
    cost_of_change,
    joined,
)
from nx_signed.timeline._series import Series

_MEMORY = 500  # observations of one node that may share a leaning, however time is cut
_TAILS = 8  # degrees of freedom of Student's t, by which a node far from every group counts less
_MAX_RATE = 0.2  # at which a node draws a new block, in each period
_MAX_LOG_ODDS = 60.0  # of one appearance, so that no product of chances rounds to 0


class Tracks(NamedTuple):
    beliefs: Floats  # each appearance's chance to be in each group, under the group's first block
    owners: Ints
    kind: str | None
    unclear: Mask  # the nodes of which too little was seen for a switch to be sure


@doing("following the groups")
def tracks_of(series: Series, k: int | None, rng: np.random.Generator, advance: Advance) -> Tracks:
    evidence = (VoteEvidence if series.of_votes else TieEvidence)(series, rng)
    start = evidence.start(k) if k != 1 and evidence.observations.any() else None
    if start is not None:
        fit = _HiddenMarkovFit(series, evidence, start, advance)
        kind = evidence.kind if fit.search(k) else None
        if fit.blocks > 1:
            return fit.tracks(kind)
    owners, unclear = np.zeros((len(series.periods), 1), np.intp), np.ones(len(series.nodes), bool)
    return Tracks(np.ones((len(series.node), 1)), owners, None, unclear)


class _HiddenMarkovFit:
    def __init__(self, series: Series, evidence: Evidence, start: Floats, advance: Advance) -> None:
        self._series, self._evidence, self._advance = series, evidence, advance
        self._by_period = membership(series.place, len(series.periods))
        self._batch = _batches(series.node, evidence.observations)
        self.beliefs, self.dispersion = start, 1.0
        self.rate: Floats = np.full(len(series.nodes), 0.5 / len(series.node))
        # How many chances each node had to switch.
        self._steps_alive = np.ptp(series.lifetimes, axis=0)
        self.owners: Ints = np.tile(np.arange(self.blocks), (len(series.periods), 1))

    @property
    def blocks(self) -> int:
        return self.beliefs.shape[1]

    def search(self, k: int | None) -> bool:
        """Cut blocks for as long as that pays, or until there are k. Is any cut beyond chance?"""
        self.expectation_maximisation()
        real = self.blocks > 1
        if k is None:
            self.regroup()
        while self.blocks < (k or MAX_BLOCKS):
            count, cuts = self.blocks, sorted(self._cuts(), key=lambda cut: -cut[0])
            real |= bool(cuts) and cuts[0][0] > 0
            cuts = cuts[:1] if k else [cut for cut in cuts if cut[0] > 0]
            if cuts:
                self._divide(cuts, everywhere=k is not None)
                if k is None:
                    self.regroup()
            if self.blocks <= count:
                break
        return real

    def tracks(self, kind: str | None) -> Tracks:
        series, owner = self._series, self.owners[self._series.place]
        self._restart()
        fit = self.expectation_maximisation(each_node=True)
        # A bystander is shown in the block that it is nearest to, but with little confidence.
        nearest = (np.eye(self.blocks)[self._usual_blocks()] + 1) / (self.blocks + 1)
        bystander = self._bystanders()[series.node, None]
        beliefs = (1 - bystander) * np.where(bystander > 0.5, nearest, self.beliefs)
        beliefs = joined(beliefs + bystander * nearest, owner)
        own = beliefs.argmax(axis=1)[:, None]
        rival = np.where(owner == own, -np.inf, fit).max(axis=1)
        lead = np.nan_to_num(np.take_along_axis(fit, own, 1)[:, 0] - rival, posinf=0)
        totals = np.bincount(series.node, lead, len(series.nodes))
        return Tracks(beliefs, self.owners, kind, totals / 2 < cost_of_change(len(series.nodes)))

    def _restart(self) -> None:
        """Paths that were found before all the blocks were known may have swapped whole blocks. So
        fit them again from each node's usual block, except in a block that this would leave empty.
        """
        usual = self._usual_blocks()
        lasts = np.isin(self.beliefs.argmax(axis=1), usual)
        self.beliefs[lasts] = np.eye(self.blocks)[usual[lasts]]
        self.expectation_maximisation()

    def _usual_blocks(self) -> Ints:
        """For each appearance, the block in which its node spends most time."""
        node = self._series.node
        return (membership(node, len(self.rate)) @ self.beliefs).argmax(axis=1)[node]

    def _shares(self) -> Floats:
        return _unit_sum(self._by_period @ self.beliefs + self.beliefs.mean(axis=0) + 1e-6)

    def expectation_maximisation(self, each_node: bool = False) -> Floats:
        """Learn the model from the beliefs and the beliefs from the model, until little changes."""
        for _ in range(ROUNDS):
            fit = self._evidence.log_likelihoods(self.beliefs, self.owners)
            fit /= self._dispersions(fit, each_node)[:, None]
            found, draws, _ = forward_backward(self._series, fit, self._shares(), self.rate)
            # A node's own draws are left out of its rate, lest they vouch for each other. Half a
            # draw is added, so that a first can be found.
            self.rate = np.minimum(
                (draws.sum() - draws + 0.5) / (self._steps_alive.sum() + 1), _MAX_RATE
            )
            change = abs(found - self.beliefs).sum(axis=1).mean()
            self.beliefs += DAMPING * (found - self.beliefs)
            if change < TOLERANCE:
                break
        self.beliefs = found
        self._advance(1)
        return fit

    def _bystanders(self) -> Floats:
        """Each node's chance that it never follows a group, whether it sides with each in turn or
        is a group of its own. The share of such nodes is fitted.
        """
        node, empty = self._series.node, self.blocks
        beliefs = np.insert(self.beliefs, empty, 0, 1)
        owners = np.insert(self.owners, empty, empty, 1)
        states = self._evidence.log_likelihoods(beliefs, owners) / self.dispersion
        states -= states[:, [empty]] * (np.bincount(node, states[:, empty]) > 0)[node, None]
        states[:, empty], chance = 0, np.zeros(len(self.rate))
        for _ in range(ROUNDS // 8):
            share = (chance.sum() + 0.5) / (len(chance) + 1)
            shares = np.insert((1 - share) * self._shares(), self.blocks, share, axis=1)
            total = forward_backward(self._series, states, shares, self.rate)[2]
            always = np.log(share) + self._steps_alive * np.log1p(-self.rate * (1 - share))
            chance = np.exp(np.minimum(always - total, 0))
        return chance

    def _dispersions(self, fit: Floats, each_node: bool) -> Floats:
        """True log-odds have a variance of about twice their mean. This is how far past that a
        node's lead over the other groups strays from its group's, over a batch of its observations.
        """
        place, amount = self._series.place, self._evidence.observations[:, None]
        own = self.beliefs.argmax(axis=1)
        lead = np.take_along_axis(fit, own[:, None], 1) - fit
        group = place * self.blocks + self.owners[place, own]
        by_group = membership(group, self.owners.size)
        expected = amount * ((by_group @ lead) / (by_group @ amount + 1e-12))[group]
        by_batch = membership(self._batch, self._batch.max() + 1)
        residual, mean = by_batch @ (lead - expected), by_batch @ expected
        rivals = np.count_nonzero(mean > 1e-9, axis=1)
        each = (residual**2 / np.where(mean > 1e-9, 2 * mean, np.inf)).sum(axis=1) / rivals.clip(1)
        # The median of a squared normal is 0.455, and a few switchers do not move it.
        usual = np.median(each[rivals > 0]) / 0.455 if rivals.any() else 1
        self.dispersion = float(np.clip(usual, *self._evidence.dispersions))
        if not each_node:
            return np.full(len(fit), self.dispersion)
        each *= residual.sum(axis=1) < 0  # a diehard is no less sure than its group
        heavy_tailed = (_TAILS * self.dispersion + each) / (_TAILS + 1)
        return np.maximum(heavy_tailed, self.dispersion)[self._batch]

    def regroup(self) -> None:
        """Join blocks for as long as they are one group. Drop those that are never alone."""
        for _ in range(2):
            self._join()
            while (redundant := self._redundant_block()) is not None:
                self._drop(redundant)
                self._join()
            self.expectation_maximisation()

    def _join(self) -> None:
        order = np.argsort(-self.beliefs.sum(axis=0), kind="stable")
        self.beliefs = self.beliefs[:, order]
        owners = np.argsort(order)[self.owners[:, order]]
        gains = self._evidence.log_odds_apart(self.beliefs, owners) / self.dispersion
        apart = best_path(gains, cost_of_change(owners.size))
        self.owners = np.tile(np.arange(self.blocks), (len(gains), 1))
        for block in range(1, self.blocks):
            heads = self.owners[:, :block] == np.arange(block)
            odds = np.where(
                heads & ~apart[:, block, :block], gains[:, block, :block].sum(axis=0), np.inf
            )
            together = np.isfinite(odds.min(axis=1))
            self.owners[together, block] = odds.argmin(axis=1)[together]

    def _redundant_block(self) -> int | None:
        """The smallest block that is never a group by itself."""
        alone = (self.owners[:, :, None] == self.owners[:, None]).sum(axis=2) == 1
        filled = self._by_period @ np.eye(self.blocks)[self.beliefs.argmax(axis=1)] > 0
        redundant = np.flatnonzero(~(alone & filled).any(axis=0))
        return int(redundant[-1]) if len(redundant) and self.blocks > 1 else None

    def _drop(self, block: int) -> None:
        """In each period, its members go to the first other block of its group."""
        same_group = self.owners == self.owners[:, [block]]
        same_group[:, block] = False
        successors = np.eye(self.blocks)[same_group.argmax(axis=1)] * same_group
        self.beliefs += successors[self._series.place] * self.beliefs[:, [block]]
        self.beliefs = np.delete(self.beliefs, block, axis=1)
        same = np.delete(self.owners, block, axis=1)
        self.owners = (same[:, :, None] == same[:, None]).argmax(axis=2)

    def _cuts(self) -> Iterator[tuple[float, int, Floats, Mask]]:
        """The best cut of each block in any window of time: the log-odds by which it pays, the
        block, each node's chance to be in its new part, and the periods of the window.
        """
        series, k = self._series, self.blocks
        best: dict[int, tuple[float, int, Floats, Mask]] = {}
        tilings = list(windows(len(series.periods)))
        for length, window in tilings:
            codes, unit = np.unique(
                pair_codes(window[series.place], series.node), return_inverse=True
            )
            block = (membership(unit, len(codes)) @ self.beliefs).argmax(axis=1)
            cell = (codes >> 32) * k + block
            odds, second = self._evidence.bisect(Cells(unit, cell, k, length), self.dispersion)
            # A cut for the whole series is as likely beforehand as those in all the other windows.
            odds -= cost_of_change(k * (len(tilings) * (window[-1] + 1) if window[-1] else 1))
            used = np.unique(cell)
            for own in used[heaviest_of_each(used % k, odds[used])].tolist():
                if odds[own] > best.get(own % k, (-np.inf,))[0]:
                    leaving = np.full(len(series.nodes), 0.5)
                    leaving[codes[cell == own] % 2**32] = second[cell == own]
                    best[own % k] = odds[own], own % k, leaving, window == own // k
        return iter(best.values())

    def _divide(self, cuts: list[tuple[float, int, Floats, Mask]], everywhere: bool) -> None:
        for _, block, leaving, periods in cuts:
            new = self.beliefs[:, block] * leaving[self._series.node]
            self.beliefs[:, block] -= new
            self.beliefs = np.column_stack([self.beliefs, new])
            owner = np.where(periods | everywhere, self.blocks - 1, self.owners[:, block])
            self.owners = np.column_stack([self.owners, owner])
        self.expectation_maximisation()


def _batches(node: Ints, observations: Floats) -> Ints:
    """Cut each node's appearances into runs of about equally many observations; number them."""
    order, total = np.argsort(node, kind="stable"), np.bincount(node, observations)
    before = np.empty(len(node))
    before[order] = np.cumsum(observations[order]) - observations[order] / 2
    share = (before - (np.cumsum(total) - total)[node]) / (total[node] + 1e-9)
    run = (share * np.round(total / _MEMORY)[node]).clip(0).astype(int)
    return np.unique(pair_codes(node, run), return_inverse=True)[1]


def windows(periods: int) -> Iterator[tuple[int, Ints]]:
    """Ways to tile time, so that any stretch is near a tile: its length and each period's tile."""
    places, length = np.arange(periods), 1
    while length < periods:
        for shift in {0, -periods % length or length // 2}:
            yield length, (places + shift) // length
        length *= 2
    yield periods, 0 * places


def forward_backward(
    series: Series, fit: Floats, shares: Floats, rate: Floats
) -> tuple[Floats, Floats, Floats]:
    """Each appearance's chance to be in each block, given all the periods. Then, for each node, its
    expected number of draws of a block, and the log-likelihood of all its appearances.

    `fit` has the log-likelihoods. In each period a node draws a new block with the chance `rate`,
    in proportion to that period's `shares`.
    """
    size, top = len(series.nodes), fit.max(axis=1)
    likelihood = np.exp((fit - top[:, None]).clip(-_MAX_LOG_ODDS))
    state, seen = np.zeros((size, fit.shape[1])), np.full(size, -np.inf)
    prior, stay = np.empty(fit.shape), np.empty((len(fit), 1))
    for place, rows in enumerate(series.spans):
        own = series.node[rows]
        stay[rows, 0] = (1 - rate[own]) ** (place - seen[own])
        prior[rows] = stay[rows] * state[own] + (1 - stay[rows]) * shares[place]
        state[own], seen[own] = _unit_sum(prior[rows] * likelihood[rows]), place
    support = np.log(np.einsum("ij,ij->i", prior, likelihood)) + top
    state[:], drawn = 1, np.empty(len(fit))
    for rows, share in zip(series.spans[::-1], shares[::-1]):
        own, later = series.node[rows], likelihood[rows]
        later *= state[own]  # it now has the evidence of the later periods too
        drawn[rows] = (1 - stay[rows, 0]) * (later @ share)
        state[own] = _unit_sum(stay[rows] * later + drawn[rows, None])
    draws = drawn / np.einsum("ij,ij->i", prior, likelihood) * (stay[:, 0] > 0)
    draws, support = (1.0 * np.bincount(series.node, own, size) for own in (draws, support))
    return _unit_sum(prior * likelihood), draws, support


def _unit_sum(rows: Floats) -> Floats:
    return rows / np.einsum("ij->i", rows)[:, None]


def best_path(gains: Floats, cost: float) -> Mask:
    """For each column of `gains`, the periods to choose so that their gains, less a `cost` for
    each change between chosen and not, are the most (Viterbi's algorithm).
    """
    lead, leads = np.zeros(gains.shape[1:]), []
    for gain in gains:
        lead = lead.clip(-cost, cost) + gain
        leads.append(lead)
    chosen = [leads.pop() >= 0]
    for lead in leads[::-1]:
        chosen.append(np.where(abs(lead) > cost, lead > 0, chosen[-1]))
    return np.array(chosen[::-1])
