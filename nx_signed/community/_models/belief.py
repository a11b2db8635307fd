"""Belief propagation for a signed block model with uneven degrees and unequal groups.

Node u has the degree k[u], and is in group a with the prior chance n[a]. Nodes u and v, in groups
a and b, share a Poisson number of ties with the mean ``k[u] k[v] density[a, b] / Σk``. A tie is
friendly with one chance inside groups, and a smaller one between them. Against a graph without
groups, the likelihood of the labels g is therefore

    Π n[g[u]]  ×  Π rate[sign, g[u], g[v]] ** strength  ×  exp(-Σ k[u] k[v] excess[g[u], g[v]])
    over nodes    over ties                                over pairs

where `rate` is how much more often a tie of that sign joins those two groups, and ``excess =
(density - 1) / Σk``. The message from u to v is u's belief about its group, were v not there:

    message[u → v][a]  ∝  n[a] exp(-k[u] h[a])  Π Σ message[w → u][b] rate[sign, b, a] ** strength

The product is over u's other neighbours w, and the sum over the groups b. The *external field*
``h = excess @ volume`` stands for all the absent ties, and a group's volume is its total degree.
Each round updates the messages and then the parameters (expectation maximisation). At a fixed
point, the normalisers give Bethe's estimate of the log-evidence.

References: A. Decelle, F. Krzakala, C. Moore and L. Zdeborová, Physical Review E 84, 066106 (2011);
B. Karrer and M. E. J. Newman, Physical Review E 83, 016107 (2011), for the uneven degrees.
"""

import math
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from scipy import sparse

from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import membership
from nx_signed._core.types import Floats, Ints, Sparse

_MAX_MESSAGES = 6e7  # each takes about 16 bytes with its temporaries
_MAX_LOG_ODDS = 9.0  # log-odds of one tie
_MAX_ROUNDS, _FEW_EDGES = 100, 10_000  # at most; a graph of more edges settles in half as many
_WARM_UP = 12  # rounds
_CONVERGED, _NEAR_FIXED = 5e-4, 0.1  # mean changes of a message in one round
_WARM_UP_CHANCE = 0.85  # of a tie inside a group being friendly, as assumed while warming up
_DAMPING = 0.7  # the share of each update that is taken, so that neighbours do not swap for ever
_STRENGTH_BINS = 8  # ties of one sign are pooled into this many strengths


class Density(Enum):
    """How the density of ties may depend on the groups."""

    EVEN = auto()  # not at all: only the signs tell
    INSIDE = auto()  # one density inside groups, one between
    FREE = auto()  # one for each pair of groups


class Fit(NamedTuple):
    """Each node's chance to be in each group, and the log-evidence against no groups at all."""

    beliefs: Floats
    density: Density
    evidence: float
    score: float  # the evidence less the cost of the parameters (Schwarz's criterion)

    @property
    def groups(self) -> int:
        return self.beliefs.shape[1]

    @property
    def labels(self) -> Ints:
        return self.beliefs.argmax(axis=1)


class Pool(NamedTuple):
    """A run of edges that have one sign and about one strength."""

    edges: slice
    hostile: int
    strength: float


class BlockModel:
    """The model on one undirected graph without loops."""

    def __init__(self, ties: Ties) -> None:
        parts = [sparse.triu(part, 1).tocoo() for part in (ties.positive, ties.negative)]
        ends = np.hstack([[part.row, part.col] for part in parts])
        hostile = np.repeat([0, 1], [part.nnz for part in parts])
        strength = np.concatenate([part.data for part in parts])
        strength /= strength.max()
        strength *= strength.sum() / (strength**2).sum()  # now as variable as counts of ties

        order, self._pools = _pooled(hostile, strength)
        strength = np.concatenate(
            [np.full_like(strength[p.edges], p.strength) for p in self._pools]
        )
        ends = ends[:, order]
        self._totals = np.bincount(hostile[order], strength, 2)
        # Messages go along every edge, then back along every edge.
        self.edges, self._senders = len(order), ends.ravel()
        self._receivers = membership(ends[::-1].ravel(), ties.size).astype(np.float32)
        self._degree = np.bincount(self._senders, np.tile(strength, 2), ties.size)

    @property
    def most_groups(self) -> int:
        """How many groups fit in about a gigabyte."""
        return int(min(_MAX_MESSAGES // len(self._senders), 200))

    def fit(self, beliefs: Floats, density: Density, pinned: Ints | None) -> Fit:
        """Refine `beliefs`. A node whose `pinned` label is 0 or more keeps it."""
        size, groups = beliefs.shape
        log_allowed = np.zeros((size, groups), np.float32)
        if pinned is not None:
            log_allowed[(pinned[:, None] >= 0) & (pinned[:, None] != np.arange(groups))] = -np.inf
        beliefs = _softmax(np.log(beliefs.astype(np.float32) + 1e-4) + log_allowed)[0]
        messages = beliefs[self._senders].reshape(2, -1, groups)
        factors = np.empty_like(messages)
        rates: Floats = np.ones((2, groups, groups))
        counts, _ = self._expectation_step(messages, rates, factors)

        for step in range(_MAX_ROUNDS if self.edges < _FEW_EDGES else _MAX_ROUNDS // 2):
            volume = self._volume(beliefs)
            rates, excess_density = self._maximisation_step(
                counts, volume, density, warming_up=step < _WARM_UP
            )
            counts, edge_normalisers = self._expectation_step(messages, rates, factors)
            field = _log_products(self._receivers, factors) + log_allowed
            field += np.log(_group_priors(beliefs)).astype(np.float32)
            beliefs, normaliser = self._beliefs_with_external_field(field, volume, excess_density)
            change = _update_messages(messages, factors, beliefs, self._senders, _DAMPING)
            if step > _WARM_UP and change < _CONVERGED:
                break
            if step > 2 * _WARM_UP and change > 3 * _NEAR_FIXED and self.edges >= _FEW_EDGES:
                break  # it swings, and so large a graph will not settle by luck

        # Bethe's estimate holds only near a fixed point.
        evidence = normaliser - edge_normalisers if change < _NEAR_FIXED else -math.inf
        # If one group has swallowed the others, their rates mean nothing, nor does the estimate.
        free = beliefs if pinned is None else beliefs[pinned < 0]
        if len(np.unique(free.argmax(axis=1))) == 1:
            evidence = min(evidence, 0.0)
        extra = {Density.EVEN: 0, Density.INSIDE: 1, Density.FREE: groups * (groups - 1) / 2 + 1}
        cost = groups * math.log(size) + extra[density] * math.log(1 + self._totals.sum())
        return Fit(beliefs, density, evidence, evidence - cost / 2)

    def _expectation_step(
        self, messages: Floats, rates: Floats, factors: Floats
    ) -> tuple[Floats, float]:
        """Fill `factors` with what each message tells its receiver.

        Return the expected ties of each sign between each pair of groups, and the sum of the
        edges' log-normalisers, which the nodes count twice.
        """
        counts, edge_normalisers = np.zeros_like(rates), 0.0
        for edges, hostile, strength in self._pools:
            power = np.clip(strength * np.log(rates[hostile]), -_MAX_LOG_ODDS, _MAX_LOG_ODDS)
            table = np.exp(power).astype(np.float32)
            np.matmul(messages[:, edges], table, out=factors[:, edges])
            out, back = messages[:, edges]
            total = np.einsum("ij,ij->i", factors[0, edges], back)
            counts[hostile] += strength * table * (out.T @ (back / total[:, None]))
            edge_normalisers += float(np.log(total).sum(dtype=float))
        return counts + counts.transpose(0, 2, 1), edge_normalisers

    def _maximisation_step(
        self, counts: Floats, volume: Floats, form: Density, warming_up: bool
    ) -> tuple[Floats, Floats]:
        """The likeliest rates of each sign relative to a graph without groups, and the excess
        density per pair of unit degrees. Groups are never less friendly inside than between;
        `warming_up` assumes that they are much more so, or a vague start would fade to nothing.
        """
        ends = 2 * self._totals.sum()
        inside = np.eye(len(volume), dtype=bool)
        expected, found = np.outer(volume, volume) / ends, counts.sum(axis=0)

        def by_place(table: Floats) -> Floats:
            return np.array([table[~inside].sum(), table[inside].sum()])

        density = np.ones_like(found)
        if form is not Density.EVEN:
            density = ((by_place(found) + 1) / (by_place(expected) + 1))[inside.astype(int)]
        if form is Density.FREE:
            density = (found + 2 * density) / (expected + 2)

        overall = np.clip(self._totals[0] / self._totals.sum(), 1e-6, 1 - 1e-6)
        pairs = by_place(expected * density) + 1e-9
        chance = (by_place(counts[0]) + overall) / (by_place(found) + 1)
        if warming_up:
            # The two chances must average to the overall one, or all nodes would move together.
            lead = min(
                max(_WARM_UP_CHANCE - overall, (1 - overall) / 2),
                0.7 * overall * pairs[0] / pairs[1],
            )
            lead = max(lead, min(chance[1] - overall, 0.99 * overall * pairs[0] / pairs[1]))
            chance = overall + lead * np.array([-pairs[1] / pairs[0], 1])
        friendly = np.where(inside, max(chance[1], overall), min(chance[0], overall))
        rates = density * np.array([friendly / overall, (1 - friendly) / (1 - overall)])
        return rates, (density - 1) / ends

    def _volume(self, beliefs: Floats) -> Floats:
        return np.einsum("i,ij->j", self._degree, beliefs)

    def _beliefs_with_external_field(
        self, field: Floats, volume: Floats, excess_density: Floats
    ) -> tuple[Floats, float]:
        """Add the field of all absent ties, which depends on the group volumes that it moves.

        Plain iteration would swing whole groups to and fro, so this takes Newton steps.
        """
        if not excess_density.any():
            return _softmax(field)
        values, vectors = np.linalg.eigh(excess_density)
        restoring = vectors * np.maximum(values, 0) @ vectors.T
        degree = self._degree.astype(np.float32)[:, None]
        for _ in range(8):
            external_field = excess_density @ volume
            beliefs, normaliser = _softmax(field - degree * external_field.astype(np.float32))
            wanted = self._volume(beliefs)
            if abs(wanted - volume).sum() < 0.01 * volume.sum():
                break
            weighted = degree * beliefs
            susceptibility = np.diag(degree[:, 0] @ weighted) - weighted.T @ weighted
            step = np.linalg.solve(
                np.eye(len(susceptibility)) + susceptibility @ restoring, wanted - volume
            )
            volume = volume + step * min(1, 0.1 * volume.sum() / abs(step).sum())
        return beliefs, normaliser + float(
            wanted @ (external_field - excess_density @ wanted / 2)
        )  # pairs once


def _pooled(hostile: Ints, strength: Floats) -> tuple[Ints, list[Pool]]:
    """An order of the edges in which pools are runs, each with a like share of the strength."""
    order = np.lexsort((strength, hostile))
    ordered = np.sort(strength)
    shares = np.searchsorted(
        np.cumsum(ordered), np.arange(1, _STRENGTH_BINS) / _STRENGTH_BINS * ordered.sum()
    )
    kind = (_STRENGTH_BINS * hostile + np.searchsorted(ordered[shares], strength))[order]
    starts = np.unique(kind, return_index=True)[1].tolist()
    runs = map(slice, starts, [*starts[1:], len(order)])
    return order, [Pool(r, hostile[order[r.start]], strength[order[r]].mean()) for r in runs]


def _group_priors(beliefs: Floats) -> Floats:
    """The size of each group, drawn towards equal as far as chance explains the differences."""
    sizes = np.einsum("ij->j", beliefs, dtype=float) + 1
    mean = sizes.mean()
    dispersion = ((sizes - mean) ** 2).sum() / mean / len(sizes)
    return (mean + (sizes - mean) * (1 - 1 / max(dispersion, 1))) / sizes.sum()


def _softmax(field: Floats) -> tuple[Floats, float]:
    """Rows as probabilities, and the sum of their log-normalisers."""
    top = np.asfortranarray(field).max(axis=1)
    chances = np.exp(np.maximum(field - top[:, None], -40))
    sums = np.einsum("ij->i", chances)
    return chances / sums[:, None], float((top + np.log(sums)).sum(dtype=float))


def beliefs_from_labels(labels: Ints, groups: int) -> Floats:
    """Beliefs that favour the given labels, if below `groups`, but can be talked out of them."""
    return 0.7 * (labels[:, None] == np.arange(groups)) + 0.3 / groups


# The passes of belief propagation over all messages.
#
# Messages and their factors have the shape (2, edges, groups): along each edge, then back.


def _log_products(receivers: Sparse, factors: Floats) -> Floats:
    """For each node and group, the logarithm of the product of the factors that it receives."""
    return receivers @ np.log(factors).reshape(-1, factors.shape[2])


def _update_messages(
    messages: Floats, factors: Floats, beliefs: Floats, senders: Ints, step: float
) -> float:
    """Move each message towards its sender's belief, less what the receiver had told the sender.

    Return the mean distance, summed over the groups, that a full step would have covered.
    """
    update = beliefs.take(senders, axis=0).reshape(messages.shape)
    update /= factors[::-1]
    update /= np.einsum("dij->di", update)[:, :, None]
    update -= messages
    change = messages.shape[2] * abs(update[:, :: 1 + len(senders) // 20_000]).mean()
    update *= step
    messages += update
    return float(change)
