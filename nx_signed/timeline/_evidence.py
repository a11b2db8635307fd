"""What the votes or the ties of each period say of its nodes' groups.

Both are counted one by one, so a period says as much as it holds, and cutting time more finely
changes nothing. A *block* is a set of nodes that move together. In each period it is a group, or is
joined with other blocks in one, so a split or a merger changes no node's block.

**Votes.** On each item, the members of a group say yes with a chance θ of that group's own. The
spread of θ over all items and groups is fitted, and says how disciplined the groups are. A vote's
likelihood in a group is its chance given the votes of that group's other members.

**Ties.** Between nodes with the degrees d and d', ties of each sign come at the Poisson rate
``d d' λ``, with one λ inside groups and another between them. This is the degree-corrected block
model of Karrer and Newman, Physical Review E 83, 016107 (2011), with signs.
"""

from abc import ABC, abstractmethod
from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import betaln, expit

from nx_signed._core.network import Network, ties_from_edges
from nx_signed._core.sparse_ops import (
    from_entries,
    membership,
    pair_codes,
    row_of_entry,
    row_sums,
    with_values,
)
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed.community._study import Grouping, Study
from nx_signed.timeline._series import Series, VotingPeriod

MAX_BLOCKS = 40  # smaller groups are not followed
ROUNDS, TOLERANCE = 40, 2e-4  # of any iteration, and of the mean change at which it stops
DAMPING = 0.7  # the share of each update that is taken, so that neighbours do not swap for ever

_LOG_ODDS_OF_YES = np.linspace(-4, 4, 16)
_CHANCES_OF_YES = expit(_LOG_ODDS_OF_YES)  # the values that θ can take
_FIRST_DISCIPLINE = 2.0, 0.25  # a member strays about one time in eight, until the votes say more
_FREE_VOTES = 0.02  # the share of the items on which a group may divide in any way
_PRIOR_LINES = 10  # as many lines of a group on an item as that first guess counts for
_WITHIN_GROUP = 0.05  # how often the halves of a group oppose each other, over how often groups do
_POOLED_TIES = 200_000  # from which the first groups come, or eight for each node if that is more
_MIN_TABLE_DISPERSION = 0.02  # a table's strengths are measurements, which can say more than counts


class Cells(NamedTuple):
    """The members of each block in each of some windows of time. All are cut in two at once."""

    unit: Ints  # of each appearance: its node in its window
    cell: Ints  # of each unit: its window times the number of blocks, plus its block
    blocks: int
    length: int  # of a window, in periods


class Evidence(ABC):
    """`beliefs` have a row for each appearance and a column for each block. `owners` have a row for
    each period, which gives each block the first block of its group.
    """

    observations: Floats  # how many independent votes or ties each appearance has
    dispersions = 1.0, np.inf  # the least and the most that all the nodes together may have
    kind: str | None = None  # of the first groups

    def __init__(self, series: Series, rng: np.random.Generator) -> None:
        self._series, self._rng = series, rng
        self._by_period = membership(series.place, len(series.periods))

    @abstractmethod
    def start(self, k: int | None) -> Floats | None:
        """The first beliefs, or None if there are no groups beyond chance."""

    @abstractmethod
    def log_likelihoods(self, beliefs: Floats, owners: Ints) -> Floats:
        """Of each appearance in each block, less that of a bystander, who sides with any of the
        groups afresh in each vote or tie.
        """

    @abstractmethod
    def log_odds_apart(self, beliefs: Floats, owners: Ints) -> Floats:
        """For each period and pair of blocks, the evidence that they are two groups."""

    @abstractmethod
    def bisect(self, cells: Cells, dispersion: float) -> tuple[Floats, Floats]:
        """For each cell, the log-odds that it is two groups, which allow for the search among all
        its cuts. For each unit, the chance that it is in the second.
        """


def joined(values: Floats, owners: Ints) -> Floats:
    """Add the columns of joined blocks into the first of them. `owners` has a row for each row."""
    places = owners + owners.shape[1] * np.arange(len(owners))[:, None]
    return 1.0 * np.bincount(places.ravel(), values.ravel(), values.size).reshape(values.shape)


class VoteEvidence(Evidence):
    kind = "factions"

    def __init__(self, series: Series, rng: np.random.Generator) -> None:
        super().__init__(series, rng)
        tables = [
            own.votes.table
            if isinstance(own, VotingPeriod)
            else sparse.csr_array((len(own.nodes), 0))
            for own in series.periods
        ]
        self._votes = sparse.csr_array(sparse.block_diag(tables)).sign()
        self._cast = [with_values(self._votes, 1.0 * (self._votes.data == s)) for s in (1, -1)]
        self._item_place = np.repeat(np.arange(len(tables)), [own.shape[1] for own in tables])
        contested = np.minimum(*(row_sums(cast.T) for cast in self._cast)) > 0
        self._weight = contested / self._copies()  # a unanimous item says nothing of sides
        self.observations = abs(self._votes) @ self._weight
        self._prior = _discipline(*_FIRST_DISCIPLINE)
        self._opposition = 0.5  # the share of the items on which two groups take opposite sides

    def _copies(self) -> Floats:
        """In how many periods each item stands, with the same votes, as when windows overlap."""
        columns, periods = self._votes.T.tocsr(), self._series.periods
        names = [v for own in periods if isinstance(own, VotingPeriod) for v, _ in own.votes.items]
        voters = 2 * self._series.node[columns.indices] + (columns.data > 0)
        items = list(zip(names, map(bytes, np.split(voters, columns.indptr[1:-1]))))
        counts = Counter(items)
        return np.array([counts[item] for item in items], float)

    def start(self, k: int | None) -> Floats:
        return np.ones((len(self._series.node), 1))

    def _posterior(self, yes: Floats, no: Floats) -> tuple[Floats, Floats]:
        """The chance of each θ given these counts of votes, and the log-likelihood of the votes."""
        logs = np.stack([yes, no], axis=-1) @ np.log([_CHANCES_OF_YES, 1 - _CHANCES_OF_YES])
        top = logs.max(axis=-1)
        joint = np.exp(logs - top[..., None]) * self._prior
        total = joint.sum(axis=-1)
        return joint / total[..., None], top + np.log(total)

    def log_likelihoods(self, beliefs: Floats, owners: Ints) -> Floats:
        place = self._series.place
        members = joined(beliefs, owners[place])
        yes, no = (cast.T @ members for cast in self._cast)
        posterior, present = self._posterior(yes, no)[0], np.minimum(yes + no, 1)
        if beliefs.shape[1] > 1:  # one group of all would only show how divided it is
            seen = np.tensordot(present * self._weight[:, None], posterior, 2)
            seen = seen + _PRIOR_LINES * _discipline(*_FIRST_DISCIPLINE)
            mean = np.average(abs(_LOG_ODDS_OF_YES), weights=seen)
            variance = np.average((abs(_LOG_ODDS_OF_YES) - mean) ** 2, weights=seen)
            self._prior = _discipline(mean, variance)

        fit, weight = np.zeros(beliefs.shape), self._weight[:, None]
        for cast, chances in zip(self._cast, (_CHANCES_OF_YES, 1 - _CHANCES_OF_YES)):
            # The chance of this vote for an outsider, and for a member once its own is taken out.
            outsider, member = posterior @ chances, 1 / (posterior @ (1 / chances))
            total = (present * outsider).sum(axis=1, keepdims=True)
            groups = present.sum(axis=1, keepdims=True) + 1e-9
            bystander = (total + 1e-9) / groups
            as_member = (total - present * (outsider - member) + 1e-9) / groups
            fit += cast @ (weight * np.log(outsider / bystander))
            fit += members * (cast @ (weight * np.log(member / outsider)))
            own_say = members * (cast @ (weight * np.log(as_member / bystander)))
            fit -= own_say.sum(axis=1, keepdims=True)
        return np.take_along_axis(fit, owners[place], 1)

    def _log_odds_opposed(self, agreement: Floats) -> Floats:
        """What an item says for two groups against one. `agreement` is the product of their lines,
        each of which is from -1 for a sure no to 1 for a sure yes.
        """
        apart, together = self._opposition, _WITHIN_GROUP * self._opposition
        return np.log((1 + agreement * (1 - 2 * apart)) / (1 + agreement * (1 - 2 * together)))

    def log_odds_apart(self, beliefs: Floats, owners: Ints) -> Floats:
        """Groups are apart if their majorities oppose each other nearly as often as is usual. The
        wings of a party differ too, beyond any doubt, but seldom so far as that.
        """
        yes, no = (cast.T @ beliefs for cast in self._cast)
        lines = self._posterior(yes, no)[0] @ np.sign(_CHANCES_OF_YES - 0.5)
        agreement, owner = lines[:, :, None] * lines[:, None], owners[self._item_place]
        say = (yes + no) * lines**2 * self._weight[:, None]
        pairs = say[:, :, None] * say[:, None] * (owner[:, :, None] != owner[:, None])
        if pairs.any():
            self._opposition = float(np.clip(np.average(agreement < 0, weights=pairs), 0.01, 0.5))
        by_period = membership(self._item_place, len(owners)) * self._weight
        odds = self._log_odds_opposed(agreement).reshape(len(agreement), -1)
        return (by_period @ odds).reshape(len(owners), *agreement.shape[1:])

    def bisect(self, cells: Cells, dispersion: float) -> tuple[Floats, Floats]:
        unit, cell, count = cells.unit[row_of_entry(self._votes)], cells.cell, cells.cell.max() + 1
        # Each item has a column for each block that voted on it.
        codes = self._votes.indices.astype(np.int64) * cells.blocks + cell[unit] % cells.blocks
        used = np.flatnonzero(np.bincount(codes))
        column = (np.cumsum(np.bincount(codes) > 0) - 1)[codes]
        votes = from_entries(self._votes.data, unit, column, (len(cell), len(used)))
        column_cell, weight = np.zeros(len(used), np.intp), self._weight[used // cells.blocks]
        column_cell[column] = cell[unit]

        second = _two_means(votes, cell, self._rng)
        parts = np.column_stack([1 - second, second])
        net, cast = votes.T @ parts, abs(votes).T @ parts
        yes, no = (cast + net) / 2, (cast - net) / 2
        posterior, alone = self._posterior(yes, no)
        gain = alone.sum(axis=1) - self._posterior(yes.sum(axis=1), no.sum(axis=1))[1]
        # The two parts choose their lines separately on some share of the items.
        gains = (np.logaddexp(gain + np.log(s), np.log1p(-s)) for s in (0.05, 0.2, 0.5, 0.99))
        odds = np.max([np.bincount(column_cell, weight * own, count) for own in gains], axis=0)
        sizes = np.array([np.bincount(cell, part, count) for part in parts.T])
        odds = odds / dispersion + betaln(*(sizes + 1)) + np.log(2)
        if cells.blocks > 1:
            lines = posterior @ np.sign(_CHANCES_OF_YES - 0.5)
            opposed = weight * self._log_odds_opposed(lines[:, 0] * lines[:, 1])
            odds = np.minimum(odds, np.bincount(column_cell, opposed, count) / dispersion)
        return np.where(sizes.min(axis=0) > 1, odds, -np.inf), second


def _discipline(mean: float, variance: float) -> Floats:
    """The chance of each θ, if the size of its log-odds is normal."""
    density = np.exp(-((abs(_LOG_ODDS_OF_YES) - mean) ** 2) / (2 * variance))
    return (1 - _FREE_VOTES) * density / density.sum() + _FREE_VOTES / len(density)


def _two_means(votes: Sparse, cell: Ints, rng: np.random.Generator) -> Floats:
    """Cut each cell's members across the main axis of their votes, then settle that by k-means."""
    cast = abs(votes)
    mean = row_sums(votes.T) / row_sums(cast.T)
    centred = with_values(votes, votes.data - mean[votes.indices])
    axis = rng.normal(size=len(cell))
    for _ in range(ROUNDS // 2):  # the power method
        axis = centred @ (centred.T @ axis)
        axis /= np.sqrt(np.bincount(cell, axis**2))[cell] + 1e-300
    second = 1.0 * (axis > 0)
    for _ in range(ROUNDS // 8):
        parts = np.column_stack([1 - second, second])
        centres = (centred.T @ parts) / (cast.T @ parts + 1)
        distances = cast @ centres**2 - 2 * (centred @ centres)
        second = 1.0 * distances.argmin(axis=1)
    return second


class TieEvidence(Evidence):
    def __init__(self, series: Series, rng: np.random.Generator) -> None:
        super().__init__(series, rng)
        ties = [period.ties for period in series.periods]
        parts = [
            sparse.csr_array(sparse.block_diag(own))
            for own in ([own.positive for own in ties], [own.negative for own in ties])
        ]
        strengths = np.concatenate([part.data for part in parts])
        self._are_counts = not (strengths % 1).any()
        strengths /= (largest := strengths.max(initial=0) or 1)
        unit = strengths.sum() / (strengths @ strengths or 1)  # now as variable as counts of ties
        self._ties = [part / largest * unit for part in parts]
        self._degree = row_sums(self._ties[0] + self._ties[1])
        self._copies, self._doubt = self._run_lengths(), cost_of_change(len(series.node))
        shares = np.split(1 / self._copies, [self._ties[0].nnz])
        self._once = [with_values(A, A.data * share) for A, share in zip(self._ties, shares)]
        self.observations = row_sums(self._once[0] + self._once[1])
        if not series.is_dense:  # the ties of a table share their noise, and others are counts
            self.dispersions = 1.0, 1.0
        elif not self._are_counts and np.ptp(strengths) > 0:
            self.dispersions = _MIN_TABLE_DISPERSION, np.inf

    def _run_lengths(self) -> Floats:
        """Through how many periods each tie merely lasts. Where most pairs are tied, the same sign
        in the next period may be a new observation.
        """
        series, size, periods = self._series, len(self._series.nodes), len(self._series.periods)
        rows, other = np.hstack([[row_of_entry(A), A.indices] for A in self._ties])
        sign = np.repeat([0, 1], [A.nnz for A in self._ties])
        pairs = (sign * size + series.node[rows]) * size + series.node[other]
        codes = pairs * (periods + 1) + series.place[rows]
        order = np.argsort(codes)
        run = np.empty(len(codes), np.intp)
        run[order] = np.cumsum(np.diff(codes[order], prepend=-2) != 1) - 1
        lengths = np.bincount(run)
        counts = np.bincount(series.place[rows], minlength=periods)
        filled = np.array([2 * own.size / max(len(own.nodes), 1) ** 2 for own in series.periods])
        by_chance = counts[:-1] @ filled[1:] * len(series.node) / max(periods * size, 1)
        lasting = max(1 - by_chance / max(len(run) - len(lengths), 1), 0)
        return 1.0 + lasting * (lengths[run] - 1.0)

    def _weight_over(self, periods: int) -> float:
        """What a tie counts for on average, in a window of so many periods."""
        return float(np.mean(1 / np.minimum(self._copies, (periods + 1) / 2)))

    def start(self, k: int | None) -> Floats | None:
        """The groups of all the ties together, or else of a third of the periods."""
        count, third = len(self._series.periods), max(len(self._series.periods) // 3, 1)
        thirds = range(count - third, count), range(third), range(third, count - third)
        for places in (range(count), *filter(None, thirds if count > 2 else ())):
            grouping = self._pooled_groups(places, k)
            is_whole, selection = len(places) == count, grouping.study.selection
            if k or (grouping.kind and (is_whole or selection.predicts_held_out)):
                self.kind, sizes = grouping.kind, np.bincount(grouping.labels)
                blocks = range(k) if k else [g for g in grouping.main_groups if sizes[g] > 1]
                return 1.0 * (grouping.labels[self._series.node, None] == blocks[: k or MAX_BLOCKS])
        return None

    def _pooled_groups(self, places: range, k: int | None) -> Grouping:
        series, size = self._series, len(self._series.nodes)
        parts = [sparse.triu(A).tocoo() for A in self._ties]
        tails, heads = np.hstack([[part.row, part.col] for part in parts])
        values = self._weight_over(len(places)) * np.r_[parts[0].data, -parts[1].data]
        within = np.flatnonzero(np.isin(series.place[tails], places))
        kept = self._rng.permutation(within)[: max(_POOLED_TIES, 8 * size)]
        ends = series.node[tails[kept]], series.node[heads[kept]]
        network = Network(series.nodes, ties_from_edges(size, *ends, values[kept], False))
        # Pooled ties may fill a table, and are counts all the same, which modularity suits.
        filled = 2 * network.ties.neighbours.sum() >= size * (size - 1)
        model = "cohesive" if filled and self._are_counts else None
        return Study(network, model=model, seed=self._rng).grouping(k)

    def _fit_rates(self, members: Floats) -> None:
        """Set the log-odds that a tie of each sign gives for one group, and for each sign and
        period those against it that a pair gives for each unit of degree at both ends.
        """
        volumes = self._by_period @ (self._degree[:, None] * members)
        own = self._by_period @ (self._degree[:, None] * members) ** 2
        pairs_inside = (volumes**2 - own).sum(axis=1)
        pairs_between = volumes.sum(axis=1) ** 2 - (volumes**2).sum(axis=1)
        pairs_between -= self._by_period @ (
            self._degree**2 * (members.sum(axis=1) ** 2 - (members**2).sum(axis=1))
        )
        pairs, counted = np.column_stack([pairs_inside, pairs_between]).clip(0), members.sum(axis=1)
        inside = np.array([self._by_period @ (members * (A @ members)).sum(1) for A in self._ties])
        every = np.array([self._by_period @ (counted * (A @ counted)) for A in self._ties])
        totals = np.column_stack([inside.sum(axis=1), (every - inside).sum(axis=1)]) + 1
        density = np.ones(2)
        for _ in range(10):  # each period has its own pace, and all share the two densities
            pace = every.sum(axis=0) / np.maximum(pairs @ density, 1e-300)
            density = totals.sum(axis=0) / (pace @ pairs + 2)
        rates = density * totals / totals.sum(axis=0)
        self._odds = np.log(rates[:, 0] / rates[:, 1])
        # Neighbours both ally and quarrel, but a hostile tie is never a sign of one group.
        self._odds[1] = min(self._odds[1], -self._odds[0])
        rates[1] = (
            totals[1].sum() / (pace @ pairs @ (ratio := np.exp([self._odds[1], 0])) + 2) * ratio
        )
        self._excess_density = pace * (rates[:, 0] - rates[:, 1]).sum()

    def log_likelihoods(self, beliefs: Floats, owners: Ints) -> Floats:
        place, degree = self._series.place, self._degree[:, None]
        members = joined(beliefs, owners[place])
        self._fit_rates(members)
        present = np.minimum((self._by_period @ members)[place], 1)
        groups = np.maximum(present.sum(axis=1, keepdims=True), 2)
        members = np.column_stack([members, members.sum(axis=1, keepdims=True) / groups])
        others = (self._by_period @ (degree * members))[place] - degree * members
        # The ties that a node's move would add to those expected must come out of the period's.
        added = self._excess_density[place, None] * degree * others
        added -= (added * members)[:, :-1].sum(axis=1, keepdims=True)
        count = (self._by_period @ degree)[place] / 2 + 1e-300
        full = -count * np.log(np.maximum(1 + added / count, 1e-9))
        once = full * self.observations[:, None] / (degree + 1e-300)
        for ties, distinct, odds in zip(self._ties, self._once, self._odds):
            said = np.log1p(np.expm1(odds) * members)
            full += ties @ said
            once += distinct @ said
        once, full = (np.take_along_axis(x, owners[place], 1) - x[:, -1:] for x in (once, full))
        # A tie that merely lasts counts once over all its periods. But what one period says beyond
        # doubt counts in full, however often it is said.
        behind = full.max(axis=1, keepdims=True) - full
        return np.minimum(once, once.max(axis=1, keepdims=True) - behind + self._doubt)

    def log_odds_apart(self, beliefs: Floats, owners: Ints) -> Floats:
        # Shared beliefs would count the friendships of doubtful nodes as ties between the blocks.
        block, (periods, k) = beliefs.argmax(axis=1), owners.shape
        place, members = self._series.place, np.eye(k)[block]
        self._fit_rates(joined(members, owners[place]))
        volumes = self._by_period @ (self._degree[:, None] * members)
        said = (self._excess_density[place] * self._degree)[:, None] * volumes[place]
        said -= sum(odds * (ties @ members) for ties, odds in zip(self._ties, self._odds))
        # One node that befriends another block has switched, and does not take its block with it.
        cell = place * k + block
        found = (membership(cell, periods * k) @ _winsorised(said, cell)).reshape(periods, k, k)
        found = np.maximum(found, found.transpose(0, 2, 1))
        size = np.maximum(self._weight_over(periods) * abs(found), abs(found) - self._doubt)
        return np.sign(found) * size

    def bisect(self, cells: Cells, dispersion: float) -> tuple[Floats, Floats]:
        unit, cell, count = cells.unit, cells.cell, cells.cell.max() + 1
        weight = self._weight_over(cells.length) / dispersion
        ties = sparse.triu(sum(o * A for o, A in zip(weight * self._odds, self._ties))).tocoo()
        tails, heads = unit[ties.row], unit[ties.col]
        inside = cell[tails] == cell[heads]
        couplings = from_entries(ties.data[inside], tails[inside], heads[inside], (len(cell),) * 2)
        # Absent ties count as they do over the periods: in proportion to the volume of each.
        place, degree = self._series.place, 1.0 * np.bincount(unit, self._degree, len(cell))
        codes, which = np.unique(pair_codes(cell[unit], place), return_inverse=True)
        squares = (
            weight * self._excess_density[codes % 2**32] * np.bincount(which, self._degree) ** 2
        )
        absent = 1.0 * np.bincount(codes >> 32, squares, count)
        absent /= np.bincount(cell, degree, count).clip(1e-9) ** 2
        return bisected(couplings, cell, degree, absent, self._rng)


def _winsorised(values: Floats, cell: Ints) -> Floats:
    """In each column, raise the lowest value of each cell to the second lowest."""
    found = values.copy()
    for column in found.T:
        order = np.lexsort((column, cell))
        first = np.flatnonzero(np.diff(cell[order], prepend=-1))
        first = first[np.bincount(cell)[cell[order[first]]] > 1]
        column[order[first]] = column[order[first + 1]]
    return found


def bisected(
    couplings: Sparse, group: Ints, degree: Floats, absent: Floats, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """For each group, the log-odds of two parts against one. For each node, its chance to be in the
    second part.

    `couplings` hold each tied pair inside a group once, with the log-odds that its ties give for
    being in one part. Any pair in one part also loses ``absent[group] * degree[u] * degree[v]``.
    The odds are summed over all ways to cut the group (Bethe's estimate), so they allow for the
    search.
    """
    pairs, size, groups = couplings.tocoo(), len(group), len(absent)
    senders, receivers = np.r_[pairs.row, pairs.col], np.r_[pairs.col, pairs.row]
    coupling = pairs.data.clip(-12, 12)  # so that no tanh rounds to 1
    pull, count = np.tile(np.tanh(coupling / 2), 2), len(coupling)
    # A field is half the log-odds of the second part, so its tanh is the mean of a side of ±1.
    field, messages = rng.normal(size=size), np.zeros(2 * count)
    restoring = (np.maximum(absent, 0) / 2)[group] * degree
    for _ in range(ROUNDS):
        updated = np.arctanh(pull * np.tanh(field[senders] - np.roll(messages, count)))
        change = abs(updated - messages).mean() if count else 0
        messages += DAMPING * (updated - messages)
        field = np.bincount(receivers, messages, size).astype(float)
        # One step of Newton's method for the field of the absent ties, which evens the two parts.
        side = np.tanh(field)
        susceptibility = np.bincount(group, restoring * degree * (1 - side**2), groups)
        lean = np.bincount(group, degree * side, groups) / (1 + susceptibility)
        field -= restoring * lean[group]
        if change < 5 * TOLERANCE:
            break
    cavity = np.tanh(field[senders] - np.roll(messages, count))
    updated = pull * cavity
    for_each = [np.bincount(receivers, np.log1p(side * updated), size) for side in (1, -1)]
    external_field = restoring * lean[group]
    of_nodes = np.logaddexp(for_each[0] - external_field, for_each[1] + external_field) - np.log(2)
    of_ties = np.log1p(updated[:count] * cavity[count:]) - np.log((1 + np.exp(-coupling)) / 2)
    volume, squares = (np.bincount(group, degree**power, groups) for power in (1, 2))
    evidence: Floats = 1.0 * np.bincount(group, of_nodes, groups)
    evidence -= np.bincount(group[pairs.row], of_ties, groups)
    evidence += (absent * (volume**2 - squares) + np.maximum(absent, 0) * lean**2) / 4
    return evidence, expit(2 * field)


def cost_of_change(tries: float) -> float:
    """In log-odds. A change must be 20 times as likely as chance at any of its times and places."""
    return float(np.log(20 * tries))
