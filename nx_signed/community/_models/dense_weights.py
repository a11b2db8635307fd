"""The dense-weights model, for correlations and other tables in which most pairs have a value.

The members of a group have alike rows in the table. Each way in which rows differ by more than
noise is a *pattern*: an eigenvector whose eigenvalue lies past the edge of the noise. A node's
places along the patterns, scaled to length 1, say whom it resembles and not how strongly. The
finest groups are clusters of those points, and joining the closest pair of groups again and again
gives a tree. The levels are the cuts of that tree at which the groups are sharpest. A signal that
all nodes share, as stocks share the market, is one more pattern, and separates nobody.

    point[u]  ∝  (x₁[u] (λ₁ - λ̄) ** p, ..., xₘ[u] (λₘ - λ̄) ** p)
    sharpness = mean over the nodes of (b - a) / max(a, b)

Here x and λ are the m patterns and their eigenvalues, λ̄ is the mean of the other eigenvalues, and
p is a small power. The sharpness is the silhouette: a is a node's mean distance to its own group,
and b that to the nearest other.

References: L. Laloux, P. Cizeau, J.-P. Bouchaud and M. Potters, Physical Review Letters 83, 1467
(1999), for the edge of the noise; P. J. Rousseeuw, Journal of Computational and Applied Mathematics
20, 53 (1987).
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.cluster.vq import vq
from scipy.spatial.distance import squareform
from scipy.special import ndtri, softmax

from nx_signed._core.memory import require_memory
from nx_signed._core.messages import argument
from nx_signed._core.sparse_ops import group_sums
from nx_signed._core.types import Floats, Ints
from nx_signed._linalg.eigen import unit_rows
from nx_signed._linalg.kmeans import kmeans, refined_centres
from nx_signed.community._joining import block_sums, closeness, mergers, split_until
from nx_signed.community._models.base import (
    Model,
    Problem,
    Proposal,
    agreement_of_reruns,
    seed_shares,
)
from nx_signed.community._partitions import compact, rand_index

_DENSE_COPIES = 6  # the table, its eigenvectors and their workspace, and the distances
# Each pattern counts by this power of its eigenvalue. At 1/2 the points would reproduce the table,
# and the main conflict would drown all else. At 0 the faintest pattern would count as much as it.
_CLUSTERING_POWER, _SILHOUETTE_POWER = 1 / 8, 1 / 4
_MAX_KMEANS_ROUNDS = 50
_MAX_LEVELS = 3
_MAX_LEVEL_ARI = 0.8  # the adjusted Rand index above which two levels tell the same story
_MIN_MERGE_MARGIN = 0.2  # how much closer joined groups must be than others, besides any noise
# A node has under this share of the tie to its own group that it has to another.
_MAX_OWN_TIE_RATIO = 0.25
_RERUNS = 12
_SUBSAMPLE_SHARE = 0.8  # for the confidence, and the share of the nodes that each one groups


class DenseWeights(Model):
    name, title = "weights", "dense weights"

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        size, advice = self._ties.size, f"Pass {argument('model', 'cohesive')}."
        require_memory(8.0 * _DENSE_COPIES * size**2, f"a table of {size:,} nodes", advice)
        table = self._ties.mixed(1, -1).toarray()
        self._unit = float(abs(table).max()) or 1.0
        self._table = table / self._unit
        values, vectors = np.linalg.eigh(self._table)
        self._values, self._vectors = values[::-1], vectors[:, ::-1]
        self._patterns, self._blocks = count_patterns(self._values), plain_blocks(self._table)
        if self._blocks is not None and self._blocks.max() >= self._patterns:
            self._patterns = int(self._blocks.max()) + 1
        else:
            self._blocks = None
        # A node is as close to itself as to its best friend, which gives it a tie inside any group.
        np.fill_diagonal(self._table, abs(self._table).max(axis=1))

    def sketch(self) -> Ints:
        return max(self._tree, key=self._problem.modularity.value)

    def levels(self) -> list[Proposal]:
        """The sharpest cut, the one with most hostility between its groups, and then the
        cuts that stand out from their neighbours.
        """
        points = self._points(self._patterns, _SILHOUETTE_POWER)
        cuts = [Proposal(labels, _silhouette(points, labels)) for labels in self._tree]
        if len(cuts) == 1:
            return cuts
        scores = np.pad([cut.sharpness for cut in cuts[:-1]], 1, "edge")
        leads = 2 * scores[1:-1] - scores[:-2] - scores[2:]
        peaks = [cuts[place] for place in np.argsort(-leads, kind="stable") if leads[place] > 0]
        best = max(cuts, key=lambda cut: cut.sharpness)
        camps = max(cuts[::-1], key=lambda cut: block_sums(self._table, cut.labels).trace())
        chosen = [best]
        for cut in [camps, *peaks] if camps.labels.any() else peaks:
            if all(_differ(cut.labels, other.labels) for other in chosen) and (
                cut.labels.max() > best.labels.max()
                or self._merges_close_groups(best.labels, cut.labels)
            ):
                chosen.append(cut)
        levels = sorted(chosen[:_MAX_LEVELS], key=lambda cut: cut.labels.max())
        coarser = [cut.labels for cut in levels if cut.labels.max() < best.labels.max()]
        cleaned = list(self._without_strays([cut.labels for cut in levels[len(coarser) :]]))
        # For each node, one member of the group that it is now in.
        member = np.unique(best.labels, return_index=True)[1][cleaned[0]]
        cleaned = [*(labels[member] for labels in coarser), *cleaned]
        return [cut._replace(labels=compact(labels)) for cut, labels in zip(levels, cleaned)]

    def given_count(self, k: int) -> Ints:
        patterns = max(self._patterns, k)
        points, judged = (
            self._points(patterns, power) for power in (_CLUSTERING_POWER, _SILHOUETTE_POWER)
        )
        joined = next(cut for cut in self._joined(self._finest(points, k)) if cut.max() < k)
        candidates = joined, _refined_by_kmeans(points, joined), self._clusters(points, k)
        best = max(candidates, key=lambda labels: _silhouette(judged, labels))
        return split_until(self._ties, next(self._without_strays([best])), k, self._rng)

    def from_seeds(self, pinned: Ints) -> Ints:
        k, seeds = pinned.max() + 1, np.flatnonzero(pinned >= 0)
        groups = self.given_count(k)
        names = np.full(k, -1)
        names[groups[seeds]] = pinned[seeds]
        if (names[groups[seeds]] == pinned[seeds]).all():  # the seeds merely name the groups
            return names[groups]
        points = self._points(max(self._patterns, k), _SILHOUETTE_POWER)
        return _kmeans_from_seeds(points, pinned)

    def confidence(self, labels: Ints) -> Floats:
        """Group samples of the nodes afresh, and see how surely each node fits those groups."""
        k = labels.max() + 1
        return agreement_of_reruns(labels, (self._rerun(k) for _ in range(_RERUNS)))

    def has_groups(self) -> bool:
        """Whether the table holds more than noise and a signal that all nodes share."""
        return len(self._tree) > 1

    def contrast(self, labels: Ints) -> float:
        """How much closer the ties inside these groups are than in random ones of the same sizes,
        in standard errors.
        """
        size, sizes = len(labels), np.bincount(labels)
        left = self._table - np.diag(self._table.diagonal())
        own = (left.sum(axis=1) - left.sum() / (2 * size - 2)) / max(size - 2, 1)
        left -= np.add.outer(own, own)
        np.fill_diagonal(left, 0)
        inside = sizes @ (sizes - 1) / (size * (size - 1))
        error = np.sqrt(2 * inside * (1 - inside) * (left**2).sum())
        return float(block_sums(left, labels).trace() / (error or np.inf))

    def shared_noise(self, labels: Ints, unit: float) -> Floats:
        """The variance, over samples of the same records, of the sum of the ties between each two
        groups. The ties are multiplied by `unit`.
        """
        inner = block_sums(self._table, labels).diagonal().clip(0) * self._unit * unit
        return np.outer(inner, inner) * self.error**2

    @property
    def signals(self) -> float:
        """About how many independent signals the table has."""
        leads = self._eigenvalues_above_noise(max(self._patterns, 1))
        return float(leads.sum() ** 2 / ((leads @ leads) or 1))

    @cached_property
    def error(self) -> float:
        """How far from 0 the correlation of two independent signals strays in this sample."""
        table, values = self._table * self._unit, self._values * self._unit
        return sampling_error(table, values, self._vectors, max(self._patterns, 1))

    @cached_property
    def _tree(self) -> list[Ints]:
        """Ever fewer groups, down to one."""
        if self._blocks is not None:
            return list(self._joined(self._blocks))
        if not self._patterns:
            return [np.zeros(self._ties.size, np.intp)]
        return list(self._joined(self._finest(self._points(self._patterns, _CLUSTERING_POWER))))

    def _eigenvalues_above_noise(self, patterns: int) -> Floats:
        noise = self._values[patterns:]
        return np.maximum(self._values[:patterns] - (noise.mean() if len(noise) else -1), 0)

    def _points(self, patterns: int, power: float) -> Floats:
        return unit_rows(
            self._vectors[:, :patterns] * self._eigenvalues_above_noise(patterns) ** power
        )

    def _finest(self, points: Floats, at_least: int = 1) -> Ints:
        """Groups that are all hostile to each other make one pattern fewer than their number."""
        return self._clusters(points, max(self._patterns + 1, at_least))

    def _clusters(self, points: Floats, k: int) -> Ints:
        """At most k clusters, by k-means from Ward's tree and from fixed random starts."""
        tree = fcluster(linkage(points, "ward"), k, "maxclust") - 1
        if tree.max() + 1 < k:  # many points coincide
            return tree
        candidates = _refined_by_kmeans(points, tree), kmeans(points, k, np.random.default_rng(0))
        return min(candidates, key=lambda labels: _scatter(points, labels))

    def _joined(self, labels: Ints, nodes: Ints | slice = slice(None)) -> Iterator[Ints]:
        """These groups, and then ever fewer. As in Ward's method, small groups join first."""

        def merge_score(sums: Floats, sizes: Floats) -> Floats:
            inverse = 1 / sizes.diagonal()
            return (closeness(sums) - 1) / np.sqrt(np.add.outer(inverse, inverse))

        tables = [
            block_sums(self._table[nodes][:, nodes], labels),
            np.diag(1.0 * np.bincount(labels)),
        ]
        yield labels
        yield from (owner[labels] for _, owner in mergers(tables, merge_score))

    def _without_strays(self, nested: list[Ints]) -> Iterator[Ints]:
        """Move each node whose own ties plainly contradict its group, from the coarsest level down.

        A node that is like no other, as a member who joined late is, falls into some fine cluster
        by accident, and would follow that cluster up the tree.
        """
        nodes = np.arange(self._ties.size)
        before: Ints = np.zeros(len(nodes), np.intp)
        parents = before
        for labels in nested:
            sums = group_sums(labels, labels.max() + 1, self._table).T
            pull = sums / np.sqrt(np.bincount(labels, sums[nodes, labels]).clip(1e-300))
            inside = before[np.unique(labels, return_index=True)[1]] == parents[:, None]
            best = np.where(inside, pull, -np.inf).argmax(axis=1)
            own, other = pull[nodes, labels], pull[nodes, best]
            stray = own < _MAX_OWN_TIE_RATIO * other
            before, parents = labels, np.where(stray | ~inside[nodes, labels], best, labels)
            yield parents

    def _merges_close_groups(self, fine: Ints, coarse: Ints) -> bool:
        """Whether the groups that a coarser cut joins are closer than chance would make them."""
        sums, owner = block_sums(self._table, fine), coarse[np.unique(fine, return_index=True)[1]]
        near, pairs = closeness(sums), np.triu_indices(len(sums), 1)
        joined, sizes = (owner[:, None] == owner)[pairs], np.bincount(fine)
        weights = np.outer(sizes, sizes)[pairs]
        inside, between = (
            np.average(near[pairs][part], weights=weights[part]) for part in (joined, ~joined)
        )
        return bool(inside - between > max(_MIN_MERGE_MARGIN, 3 * self.error))

    def _rerun(self, k: int) -> Floats:
        """Each node's chance to be in each of k groups that are found among some of the nodes."""
        size, patterns = self._ties.size, max(self._patterns, k - 1, 1)
        points = self._points(patterns, _CLUSTERING_POWER)
        nodes = np.sort(
            self._rng.permutation(size)[: max(round(_SUBSAMPLE_SHARE * size), min(4 * k, size))]
        )
        count = min(max(self._patterns + 1, k), len(nodes))
        finest = _refined_by_kmeans(
            points[nodes], fcluster(linkage(points[nodes], "ward"), count, "maxclust") - 1
        )
        joined = next(cut for cut in self._joined(finest, nodes) if cut.max() < k)
        centres = _centres(points[nodes], finest)
        variance = _scatter(points[nodes], finest) / max(len(nodes) - len(centres), 1) / patterns
        fits = (points @ centres.T - (centres**2).sum(axis=1) / 2) / (variance + 1e-9)
        owner = joined[np.unique(finest, return_index=True)[1]]
        self._problem.advance(1)
        return softmax(fits, axis=1) @ np.eye(owner.max() + 1)[owner]


def _differ(one: Ints, other: Ints) -> bool:
    fewer, more = sorted((one.max() + 1, other.max() + 1))
    return bool(more >= 2 * fewer) or rand_index(one, other) < _MAX_LEVEL_ARI


def _centres(points: Floats, labels: Ints) -> Floats:
    return group_sums(labels, labels.max() + 1, points) / np.bincount(labels)[:, None]


def _scatter(points: Floats, labels: Ints) -> float:
    return float(((points - _centres(points, labels)[labels]) ** 2).sum())


def _kmeans_from_seeds(points: Floats, pinned: Ints) -> Ints:
    """k-means that starts at the seeds, each of which keeps its `pinned` label of 0 or more."""
    labels, before = vq(points, seed_shares(pinned).T @ points)[0], pinned
    for _ in range(_MAX_KMEANS_ROUNDS):
        if np.array_equal(labels, before):
            break
        centres = _centres(points, np.where(pinned >= 0, pinned, labels))
        labels, before = vq(points, centres)[0], labels
    return labels


def _refined_by_kmeans(points: Floats, labels: Ints) -> Ints:
    return compact(vq(points, refined_centres(points, _centres(points, labels)))[0])


def _silhouette(points: Floats, labels: Ints) -> float:
    """How much nearer the nodes are to their own group than to the next, from -1 to 1, on average
    (Rousseeuw, 1987). The distance is 1 less the cosine, and a node on its own scores 0.
    """
    sizes, own = np.bincount(labels), (np.arange(len(labels)), labels)
    if len(sizes) < 2:
        return 0.0
    alike = points @ _centres(points, labels).T
    others = sizes[labels] - 1
    home = 1 - (alike[own] * sizes[labels] - (points**2).sum(axis=1)) / np.maximum(others, 1)
    alike[own] = -np.inf
    away = 1 - alike.max(axis=1)
    return float(np.mean((others > 0) * (away - home) / np.maximum(np.maximum(home, away), 1e-9)))


# What stands out from the noise in a dense symmetric table.


# The edge is a limit for large matrices. The largest of n noise eigenvalues overshoots it by
# chance, and is a pattern only past (_EDGE_MARGIN + _EDGE_MARGIN_IF_FEW / n) times the edge.
_EDGE_MARGIN, _EDGE_MARGIN_IF_FEW = 1.25, 6.0
_FLOOR_TOLERANCE = 0.02  # how near to the lowest eigenvalue rounding leaves those that equal it
_ROUND_OFF = 1e-9
_MAX_NEGATIVE_MASS = 0.02  # of the trace; missing values and rounding give correlations this much
_MIN_NOISE_VALUES = 6  # eigenvalues, from which an edge can be told
SMALL_TABLE = 60  # nodes, past which the spectrum shows all the blocks that matter
# In 99 of 100 tables of pure noise, the margin of the best blocks is under
# (_MIN_MARGIN + _MIN_MARGIN_IF_FEW / N) times the scatter of the ties.
_MIN_MARGIN, _MIN_MARGIN_IF_FEW = 1.3, 18.0

# A table that cannot be of correlations, or is too small, does not tell its error. It is given
# that of 400 observations, which is about the roll calls of one parliament.
_DEFAULT_ERROR = 0.05
_ROUNDING = 0.006  # times √N, what two decimals can take from the lowest eigenvalue
_FACTOR_STEPS, _MAX_COMMUNALITY = 20, 0.995  # as is usual in factor analysis


def count_patterns(values: Floats) -> int:
    """How many of the eigenvalues, given from the largest down, lie past the edge of the noise.

    The table has an empty diagonal. The count is the largest m for which the m-th eigenvalue
    clears the edge that all later ones imply. At least two thirds of the spectrum is taken to be
    noise, not counting the floor of equal eigenvalues that correlations have when there were fewer
    observations than variables.
    """
    above_floor = int(np.count_nonzero(values > values[-1] + _FLOOR_TOLERANCE * abs(values[-1])))
    most = min(above_floor // 3, len(values) - _MIN_NOISE_VALUES)
    for count in range(max(most, 1), 0, -1):
        # Hostility between all groups makes one very low eigenvalue, which is not noise.
        noise, least = values[count : max(len(values) - 1, count + 1)], values[count - 1]
        margin = _EDGE_MARGIN + _EDGE_MARGIN_IF_FEW / (len(values) - count)
        edge = noise.mean() + margin * _noise_edge(noise)
        if least - max(edge, 0) > _ROUND_OFF * values[0]:
            return count
    return 0


def _noise_edge(noise: Floats) -> float:
    """How far above their mean the eigenvalues of noise end.

    For N variables of variance s observed T times, with q = N / T, the Marchenko-Pastur law
    ends ``s (2√q + q)`` above its mean. Its variance is s²q and its third moment s³q², so the
    edge follows from the eigenvalues alone and T need not be known. Noise that is independent
    for each pair has no skew, and the same formula gives the edge of Wigner's semicircle.
    """
    centred = noise - noise.mean()
    variance, third = np.mean(centred**2), np.mean(centred**3)
    return float(2 * np.sqrt(variance) + max(third, 0) / variance) if variance else 0.0


def plain_blocks(table: Floats) -> Ints | None:
    """The blocks that a small table plainly has, if any. Its spectrum is too short to tell.

    A node's *margin* is its mean tie to its own block, less that to the next best. Blocks are
    plain if the margins are far wider than the ties scatter.
    """
    size, strongest = len(table), abs(table).max(axis=1)
    if not 4 <= size <= SMALL_TABLE:
        return None
    scale = np.sqrt(np.maximum(strongest, 1e-9))
    even = table / np.outer(scale, scale)
    tree = linkage(squareform(even.max() - even, checks=False), "average")
    best, widest = None, _ROUND_OFF
    for k in range(2, size // 2 + 1):
        labels = fcluster(tree, k, "maxclust") - 1
        sizes, own = np.bincount(labels), (np.arange(size), labels)
        real = np.flatnonzero(sizes > 1)
        if len(real) < 2:
            continue
        means = group_sums(labels, len(sizes), table).T
        home, means[own] = means[own] / np.maximum(sizes[labels] - 1, 1), -np.inf
        margin = np.mean((sizes[labels] > 1) * (home - (means / sizes).max(axis=1)))
        if margin > max(
            (_MIN_MARGIN + _MIN_MARGIN_IF_FEW / size) * _noise_between_groups(table, labels), widest
        ):
            best, widest = labels, float(margin)
    return best


def _noise_between_groups(table: Floats, labels: Ints) -> float:
    """The standard deviation of the ties between groups, less each end's mean tie to the other's
    group. That leaves only the noise of each pair on its own.
    """
    sizes = np.bincount(labels)
    means = np.eye(len(sizes))[labels].T / sizes[:, None]
    left = table - (means @ table)[labels]
    left = left - (means @ left.T)[labels].T
    free = (sizes - 1).sum() ** 2 - ((sizes - 1) ** 2).sum()
    return float(np.sqrt((left[labels[:, None] != labels] ** 2).sum() / free)) if free else np.inf


def resembles_correlations(table: Floats) -> bool:
    """Whether a table with an empty diagonal could hold correlations.

    With a diagonal of 1, such a table has hardly a negative eigenvalue. Sums of ratings, whose
    noise is each pair's own, have many.
    """
    if abs(table).max() > 1 + _ROUND_OFF:
        return False
    values = np.linalg.eigvalsh(table) + 1
    return bool(-values[values < 0].sum() < _MAX_NEGATIVE_MASS * len(table))


def sampling_error(table: Floats, values: Floats, vectors: Floats, patterns: int) -> float:
    """How far from 0 the correlation of two independent signals strays in this table's sample.

    All the ties between the followers of two signals share that one error, which is 1/√T for T
    observations. The same error scatters the single ties around the patterns, once each is divided
    by what its two ends do not share with the patterns. So T need not be known. The diagonal is
    ignored, and `values` and `vectors` are those of the table with an empty one.
    """
    if abs(table).max() > 1 + 1e-9 or values[-1] < -1 - _ROUNDING * np.sqrt(len(table)):
        return _DEFAULT_ERROR
    empty, basis = table - np.diag(table.diagonal()), vectors[:, :patterns]
    shared = abs(empty).max(axis=1)
    for _ in range(_FACTOR_STEPS):  # principal-axis factoring
        basis = np.linalg.qr(empty @ basis + (shared[:, None] + 1) * basis)[0]
        strengths, turn = np.linalg.eigh(basis.T @ (empty @ basis + shared[:, None] * basis))
        loadings = basis @ turn * np.sqrt(strengths.clip(0))
        shared = (loadings**2).sum(axis=1).clip(0, _MAX_COMMUNALITY)
    left = (empty - loadings @ loadings.T) / np.sqrt(np.outer(1 - shared, 1 - shared))
    size = len(table)
    free = ((size - patterns) ** 2 - size - patterns) / (size * (size - 1))
    if free * size * (size - 1) < 2 * _MIN_NOISE_VALUES:
        return _DEFAULT_ERROR
    return float(np.median(abs(left[np.triu_indices(size, 1)])) / ndtri(0.75) / np.sqrt(free))
