"""Evidence from tables in which most pairs have a tie, such as agreement in votes.

Such ties share their noise, so they cannot be counted one by one. A node's *profile* is its mean
tie to each group. The profiles of a group's members scatter around its centre, and that scatter is
the noise. It has heavy tails, so that a moderate's odd year proves little.
"""

from collections.abc import Iterator

import numpy as np

from nx_signed._core.network import ties_from_edges
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed._linalg.eigen import largest_eigenpairs
from nx_signed._linalg.kmeans import kmeans
from nx_signed.community._study import Grouping, Study
from nx_signed.timeline._chains import best_path
from nx_signed.timeline._evidence import Division, Evidence, cost_of_change, joining, windows
from nx_signed.timeline._series import Series

_STRETCHES, _MIN_STRETCH = 7, 4  # how many stretches of time choose the scale, and their periods
_TAILS = 10.0  # degrees of freedom of Student's t
_PRIOR_NODES = 10  # for which the scatter of all periods counts in that of one
_LEAST_SCATTER = 0.02  # of the strongest tie
_APART = 0.5  # of the usual contrast between a group and its nearest, for two groups to be two
_LOG_ODDS = 4.0  # the most that one period says of that
_CUTS_TRIED = 3  # of each strand, over the whole series
_MIN_PART = 3  # nodes; fewer who leave together are switchers


class TableEvidence(Evidence):
    def __init__(self, series: Series, rng: np.random.Generator) -> None:
        super().__init__(series, rng)
        self._tables = [period.ties.mixed(1, -1).toarray() for period in self._periods]
        largest = max(abs(table).max(initial=0) for table in self._tables) or 1
        self._tables = [table / largest for table in self._tables]
        self._unit = largest
        self._weights = [
            period.turnout * (period.ties.degree > 0) * (0.1 if thin else 1)
            for period, thin in zip(self._periods, series.thin)
        ]
        self._usual_contrast = 0.0

    def starts(self, k: int | None) -> Iterator[list[Floats]]:
        """Group a few stretches of time. The median one sets the scale, then coarser ones."""
        judged = np.flatnonzero(~self._series.thin)
        stretches = np.array_split(judged, min(_STRETCHES, max(len(judged) // _MIN_STRETCH, 1)))
        found = [(places, *self._grouped(places, k)) for places in stretches]
        if sum(bool(k or grouping.kind) for *_, grouping in found) < min(2, len(found)):
            found = [(judged, *self._grouped(judged, k))]  # one of several may stand out by chance
        found = [own for own in found if k or own[2].kind]
        counts = np.array([len(grouping.main_groups) for *_, grouping in found])
        for count in np.unique(np.sort(counts)[: (len(counts) + 1) // 2])[::-1]:
            alike = np.flatnonzero(counts == count)
            yield self._spread_from(*found[alike[len(alike) // 2]])

    def _spread_from(self, places: Ints, nodes: Ints, grouping: Grouping) -> list[Floats]:
        """Follow the groups of one stretch of time forwards and back."""
        self.kind, known = (
            grouping.kind,
            np.zeros((len(self._series.nodes), len(grouping.main_groups))),
        )
        known[nodes] = grouping.labels[:, None] == grouping.main_groups
        contrasts = self._contrast(self._mean_table(places, nodes), known[nodes])
        np.fill_diagonal(contrasts, np.inf)
        self._usual_contrast = float(np.nanmin(contrasts))
        middle = places[len(places) // 2]
        beliefs: list[Floats] = [known] * len(self._periods)
        for onwards in (range(middle, len(beliefs)), range(middle, -1, -1)):
            latest = known.copy()
            for t in onwards:
                beliefs[t] = self._followed(t, latest)
        return beliefs

    def _followed(self, t: int, latest: Floats) -> Floats:
        """Put each node in the nearest of the `latest` groups, and bring those up to date."""
        nodes, owner = self._periods[t].nodes, np.arange(latest.shape[1])
        own = latest[nodes]
        for _ in range(3):
            nearest = self._fit(t, *self._profiles(t, own, owner), _LEAST_SCATTER**2).argmax(axis=1)
            moves = (self._weights[t] > 0.5) | ~own.any(axis=1)
            own = np.where(moves[:, None], nearest[:, None] == owner, own)
        latest[nodes] = own
        return own

    def _mean_table(self, places: Ints | range, nodes: Ints) -> Floats:
        total, count = np.zeros((2, len(nodes), len(nodes)))
        for t in places:
            _, here, there = np.intersect1d(nodes, self._periods[t].nodes, True, True)
            weights = np.outer(self._weights[t][there], self._weights[t][there])
            total[np.ix_(here, here)] += weights * self._tables[t][np.ix_(there, there)]
            count[np.ix_(here, here)] += weights
        return total / count.clip(1e-9)

    def _presence(self, places: Ints | range) -> Floats:
        total = np.zeros(len(self._series.nodes))
        for t in places:
            total[self._periods[t].nodes] += self._weights[t]
        return total / (total.max() or 1)

    def _grouped(self, places: Ints, k: int | None) -> tuple[Ints, Grouping]:
        """The groups of the nodes that are there for most of some periods."""
        while True:
            presence = self._presence(places)
            nodes = np.flatnonzero(presence > 0.5)
            if len(places) == 1 or 2 * len(nodes) > np.count_nonzero(presence):
                break
            places = places[len(places) // 4 :][: len(places) // 2]  # in which fewer come and go
        nodes = nodes if len(nodes) >= (k or 2) else self._periods[places[0]].nodes
        table = self._unit * self._mean_table(places, nodes)
        one, other = np.nonzero(np.triu(table, 1))
        ties = ties_from_edges(len(nodes), one, other, table[one, other], False)
        return nodes, Study(self._series.network_of(nodes, ties), seed=self._rng).grouping(k)

    def _profiles(self, t: int, beliefs: Floats, owner: Ints) -> tuple[Floats, Floats]:
        """The weighted members of each group that has any, and each node's profile."""
        members = (beliefs @ joining(owner)) * self._weights[t][:, None]
        members[:, members.sum(axis=0) < 0.5 * self._weights[t].max(initial=0)] = 0
        others = members.sum(axis=0) - members
        # A node counts as a little of its own company, at the strength of its closest tie.
        closest = self._tables[t].max(axis=1, keepdims=True, initial=0)
        share = 0.1 * members + 1e-12
        means = (self._tables[t] @ members + share * closest) / (others + share)
        filled = members.any(axis=0)
        return members, (
            means - means[:, filled].sum(axis=1, keepdims=True) / max(filled.sum(), 1)
        ) * filled

    @staticmethod
    def _scatter(members: Floats, profiles: Floats) -> tuple[Floats, Floats]:
        """The centres, and the sum of the members' squared distances from them, by direction."""
        centres = members.T @ profiles / members.sum(axis=0).clip(1e-300)[:, None]
        whole = profiles.T @ (members.sum(axis=1, keepdims=True) * profiles)
        return centres, whole - centres.T @ (members.sum(axis=0)[:, None] * centres)

    def _fit(self, t: int, members: Floats, profiles: Floats, usual: float) -> Floats:
        (centres, scatter), filled = self._scatter(members, profiles), members.any(axis=0)
        scatter += _PRIOR_NODES * usual * np.eye(len(scatter))
        scatter /= max(members.sum() - filled.sum(), 0) + _PRIOR_NODES
        gaps = profiles[:, None] - centres
        distances = np.einsum("igk,igk->ig", gaps @ np.linalg.inv(scatter), gaps)
        fit = -(_TAILS + filled.sum() - 1) / 2 * np.log1p(distances / _TAILS)
        return np.where(filled, fit * self._weights[t][:, None], -1e3)

    def fits(self, beliefs: list[Floats], owners: Ints) -> list[Floats]:
        found = [self._profiles(t, own, owners[t]) for t, own in enumerate(beliefs)]
        scatter = sum(self._scatter(*own)[1].trace() for own in found)
        freedom = sum(members.sum() * (members.any(axis=0).sum() - 1) for members, _ in found)
        usual = max(scatter / max(freedom, 1), _LEAST_SCATTER**2)
        return [self._fit(t, *own, usual)[:, owners[t]] for t, own in enumerate(found)]

    @staticmethod
    def _contrast(table: Floats, members: Floats) -> Floats:
        """For each two groups, the mean tie inside them less that between them."""
        sizes = members.sum(axis=0)
        pairs = np.outer(sizes, sizes) - members.T @ members
        means = members.T @ table @ members / np.where(pairs > 0.25, pairs, np.nan)
        inside = np.where(np.isnan(means.diagonal()), table.max(initial=0), means.diagonal())
        return np.add.outer(inside, inside) / 2 - means

    def _log_odds(self, t: int, members: Floats) -> Floats:
        contrast = self._contrast(self._tables[t], members * self._weights[t][:, None])
        lead = np.nan_to_num(contrast / (_APART * self._usual_contrast or np.inf) - 1)
        return _LOG_ODDS * lead.clip(-1, 1) * (not self._series.thin[t])

    def apartness(self, beliefs: list[Floats], owners: Ints) -> Floats:
        return np.array([self._log_odds(t, own) for t, own in enumerate(beliefs)])

    def divisions(self, beliefs: list[Floats], owners: Ints) -> list[Division]:
        """Cut each strand along its main axis in each window, and keep a cut that is new there."""
        found, cost = [], cost_of_change(len(beliefs), beliefs[0].shape[1])
        for strand in range(beliefs[0].shape[1]):
            inside = [own[:, strand] > 0.5 for own in beliefs]
            cuts = [
                self._cut(places, inside) + (places,)
                for places in windows(len(beliefs))
                if len(places) == 2
            ]
            for gain, parts, places in sorted(cuts, key=lambda cut: -cut[0])[:_CUTS_TRIED]:
                if gain > _LOG_ODDS and self._comes_or_goes(parts, inside, cost):
                    found.append(Division(strand, (1 + parts @ [-1, 1]) / 2, places))
                    break
        return found

    def _comes_or_goes(self, parts: Floats, inside: list[Mask], cost: float) -> bool:
        """A cut is only a finer scale if it holds all through, with both parts in the strand."""
        gains = np.array([[self._cut_odds(t, parts, inside)] for t in range(len(inside))])
        present = np.array(
            [parts[p.nodes[own]].any(axis=0) for p, own in zip(self._periods, inside)]
        )
        apart = best_path(gains, cost)[:, 0] & present.all(axis=1)
        return bool(apart.any() and not apart.all())

    def _cut(self, places: range, inside: list[Mask]) -> tuple[float, Floats]:
        """The two parts into which some nodes fall in these periods, and the log-odds for that."""
        present = [self._periods[t].nodes[inside[t] & (self._weights[t] > 0.5)] for t in places]
        nodes, parts = (
            np.intersect1d(present[0], present[-1]),
            np.zeros((len(self._series.nodes), 2)),
        )
        if len(nodes) < 2 * _MIN_PART:
            return 0.0, parts
        table = self._mean_table(places, nodes)
        np.fill_diagonal(table, table.max(axis=1))
        table -= table.mean(axis=0)
        table -= table.mean(axis=1, keepdims=True)
        axis = largest_eigenpairs(table.__matmul__, len(nodes), 1)[1]
        side = kmeans(axis, 2, self._rng, tries=2)
        if np.bincount(side, minlength=2).min() < _MIN_PART:
            return 0.0, parts
        parts[nodes, side] = 1
        return sum(self._cut_odds(t, parts, inside) for t in places), parts

    def _cut_odds(self, t: int, parts: Floats, inside: list[Mask]) -> float:
        return float(self._log_odds(t, parts[self._periods[t].nodes] * inside[t][:, None])[0, 1])
