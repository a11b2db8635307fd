"""Markov chains through time: each node's group, and whether two groups are apart."""

from collections.abc import Sequence

import numpy as np

from nx_signed._core.types import Floats, Ints, Mask

_MAX_LOG_ODDS = 60.0  # so that no product of chances rounds to 0


def smoothed(
    nodes: Sequence[Ints], fits: Sequence[Floats], shares: Sequence[Floats], rate: float, size: int
) -> tuple[list[Floats], float]:
    """Each node's chance to be in each group in each period, given all the periods.

    For each period, `fits` are the log-likelihoods of its `nodes` in each group, and `shares` are
    the groups' sizes. In each period a node draws a new group, in proportion to those, with the
    chance `rate`. The second result is the expected number of such draws. This is the
    forward-backward algorithm for a hidden Markov model.
    """
    groups = fits[0].shape[1]
    state, seen = np.zeros((size, groups)), np.full(size, -np.inf)
    likelihoods, priors, stays = [], [], []
    for place, (own, fit, share) in enumerate(zip(nodes, fits, shares)):
        stays.append(np.exp(np.log1p(-rate) * (place - seen[own]))[:, None])
        priors.append(stays[-1] * state[own] + (1 - stays[-1]) * share)
        likelihoods.append(np.exp((fit - fit.max(axis=1, keepdims=True)).clip(-_MAX_LOG_ODDS)))
        state[own], seen[own] = _unit_sum(priors[-1] * likelihoods[-1]), place
    state[:], draws, beliefs = 1, 0.0, []
    for own, share in zip(nodes[::-1], shares[::-1]):
        prior, stay, later = priors.pop(), stays.pop(), likelihoods.pop() * state[own]
        drawn = (1 - stay) * (later @ share)[:, None]
        draws += float((drawn[:, 0] / np.einsum("ij,ij->i", prior, later))[stay[:, 0] > 0].sum())
        beliefs.append(_unit_sum(prior * later))
        state[own] = _unit_sum(stay * later + drawn)
    return beliefs[::-1], draws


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
