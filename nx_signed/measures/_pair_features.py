"""What a graph says about a pair of nodes that has no tie in it."""

from itertools import compress
from typing import NamedTuple

import numpy as np

from nx_signed._core.network import Ties
from nx_signed._core.sparse_ops import entries_at, row_of_entry, row_sums, with_values
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.walks._rules import Walk, step_matrix

STEPS = 4
_CELLS = 2_000_000  # of the walkers' states, at once


class Features(NamedTuple):
    """A row for each pair. None of it depends on the unit of the weights."""

    alone: Floats  # whether the tail, and the head, has no tie
    of_tail: Floats
    of_head: Floats
    of_both: Floats

    def take(self, rows: Ints | Mask) -> "Features":
        return Features(*(block[rows] for block in self))

    def usable(self, tail_alone: bool, head_alone: bool) -> Floats:
        """Without the columns that say nothing of such a pair, and would only mislead."""
        wanted = True, not tail_alone, not head_alone, not (tail_alone or head_alone)
        return np.hstack(list(compress(self, wanted)))


def features_of(ties: Ties, walk: Walk | None, tails: Ints, heads: Ints) -> Features:
    either = ties.undirected()
    columns: list[Floats] = [np.empty((len(tails), 0))]
    if walk is not None:
        # Walkers that ignore direction also see the reverse arc, and who else rates the two.
        for view in [ties, either] if ties.directed else [ties]:
            inflow = row_sums(view.mixed(1, 1).T)
            chance = (inflow[heads] + inflow.mean()) / (inflow.sum() or 1) + 1e-30
            columns += _visit_features(early_visits(view, walk, tails, heads) / chance)
    alone, of_nodes = either.degree[np.c_[tails, heads]] == 0, _degree_features(ties)
    return Features(alone * 1.0, of_nodes[tails], of_nodes[heads], np.column_stack(columns))


def feature_names(directed: bool, walked: bool) -> list[str]:
    """The names of the columns of `Features`, side by side."""
    of_node = [
        f"{measure}_{way}{unit}"
        for unit in ("ties", "strength")
        for way in (("out_", "in_") if directed else ("",))
        for measure in ("log_friendly", "log_hostile", "friendly_share_of", "root_hostile_share_of")
    ]
    views = ("walk", "undirected_walk")[: walked * (1 + directed)]
    of_walks = [
        f"{view}_{steps}_{measure}"
        for view in views
        for steps in [*(f"step_{step + 1}" for step in range(STEPS)), "all_steps"]
        for measure in ("log_positive", "log_negative", "arrives", "lead", "damped_lead")
    ]
    of_ends = [f"{end}_{name}" for end in ("source", "target") for name in of_node]
    return ["source_has_no_tie", "target_has_no_tie", *of_ends, *of_walks]


def _degree_features(ties: Ties) -> Floats:
    parts = ties.positive, ties.negative
    unit = sum(part.data.sum() for part in parts) / max(sum(part.nnz for part in parts), 1) or 1
    counted = [with_values(part, np.ones(part.nnz)) for part in parts]
    overall = (counted[0].nnz + 1) / (counted[0].nnz + counted[1].nnz + 2)
    columns = []
    for friendly, hostile in (counted, [part / unit for part in parts]):
        for flip in (False, True) if ties.directed else (False,):
            good, bad = (row_sums(part.T if flip else part) for part in (friendly, hostile))
            share = (good + overall) / (good + bad + 1)
            columns += [np.log1p(good), np.log1p(bad), share, np.sqrt(1 - share)]
    return np.column_stack(columns)


def _visit_features(visits: Floats) -> list[Floats]:
    """From visits over what chance would give: their sizes, and the lead of the positive."""
    columns = []
    for positive, negative in [*visits, visits.sum(axis=0)]:
        total = positive + negative
        columns += [np.log(positive + 0.05), np.log(negative + 0.05), total > 0]
        columns += [(positive - negative) / (total + softness) for softness in (1e-9, 1)]
    return columns


def early_visits(ties: Ties, walk: Walk, tails: Ints, heads: Ints) -> Floats:
    """The chance that a walker from each tail is at its head, by step and by sign."""
    size, step = ties.size, step_matrix(ties, walk).astype(np.float32)
    arriving = step.T.tocsr()
    visits = np.zeros((STEPS, 2, len(tails)))
    sources, column = np.unique(tails, return_inverse=True)
    width = int(np.clip(_CELLS // (2 * size), 8, 128))
    order = np.argsort(column, kind="stable")
    starts = range(0, len(sources), width)
    for start, pairs in zip(starts, np.split(order, np.searchsorted(column[order], starts[1:]))):
        states, whose = np.r_[heads[pairs], size + heads[pairs]], np.tile(column[pairs] - start, 2)
        spread = step[sources[start : start + width]]
        found: list[np.ndarray] = [entries_at(spread, whose, states)]
        # Walkers stay on few nodes at first, and the last step is needed only at the heads.
        while len(found) < STEPS - 1 and 50 * spread.nnz < 2 * size * width:
            spread = spread @ step
            found.append(entries_at(spread, whose, states))
        everywhere = spread.T.toarray(order="C")
        while len(found) < STEPS - 1:
            everywhere = arriving @ everywhere
            found.append(everywhere[states, whose])
        last = arriving[states]
        place = row_of_entry(last)
        arrivals = last.data * everywhere[last.indices, whose[place]]
        found.append(np.bincount(place, arrivals, len(states)))
        visits[:, :, pairs] = np.reshape(found, (STEPS, 2, -1))
    return visits
