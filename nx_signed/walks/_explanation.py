"""Why a walk takes a node for an ally or an enemy: by which ties, seeds and routes."""

import heapq
import itertools
import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from nx_signed._core.arguments import count
from nx_signed._core.network import GraphLike, Network, Ties, graph_from, read_network
from nx_signed._core.options import TrapRule, WalkName
from nx_signed._core.sparse_ops import from_entries, row_of_entry, with_values
from nx_signed._core.types import Floats, Ints, Mask, Source, Sparse
from nx_signed._linalg.choose import solver_for
from nx_signed._linalg.solvers import FREE, TOLERANCE
from nx_signed.walks._long_run import LongRun
from nx_signed.walks._rules import Walk, as_walk, starts_at
from nx_signed.walks._traps import steps_from, warn_of_traps_from


class Route(NamedTuple):
    """A path of nodes, the walker's sign at its end, and the chance that a walk takes it."""

    path: list[Hashable]
    sign: int
    probability: float


class _Parts(NamedTuple):
    positive: float
    negative: float
    hostile_ties: dict[tuple[Hashable, Hashable], float]
    routes: list[Route]


class Explanation(_Parts):
    """A similarity in its parts: what `explain_similarity` returns.

    It unpacks as ``(positive, negative, hostile_ties, routes)``, and has ``by_seed`` beside those.
    """

    by_seed: Mapping[Hashable, float] = MappingProxyType({})


# The default of p. It is told by its identity from a 1.0 that the user passes with another walk.
_USUAL_P = float("1")


def explain_similarity(
    G: GraphLike,
    source: Source,
    target: Hashable,
    *,
    walk: Walk | WalkName | None = None,
    p: float = _USUAL_P,
    traps: TrapRule = "stay",
    routes: int = 5,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Explanation:
    """Which hostile ties make `target` an enemy of `source`, and the likeliest routes between them.

    A weak walker that arrives as an enemy has crossed exactly one hostile tie, so the hostility
    divides exactly among those ties. With ``Y = (I - pT₊)⁻¹`` and L the walk's expected length,
    the tie from a to b carries ``Y[source, a] pT₋[a, b] Y[b, target] / L``. Any
    other walker can change its sign many times, and counts for the tie at which it last turned
    negative.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    source : node, or seeds as in `weak_walk_similarity`
    target : node
    walk : "weak", "strong", "srwr" or a walk object, optional
        By default the weak walk.
    p, traps
        As in `weak_walk_similarity`. A `p` that you pass, and ``traps="restart"``, replace the
        walk's own. If a weak walk stays in a trap that holds the target, each tie gets its share of
        the walkers that end there.
    routes : int
        How many routes to list.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    named tuple (positive, negative, hostile_ties, routes)
        - ``positive`` and ``negative`` are the shares of its time that the walk spends at the
          target as a friend and as an enemy. Their difference is the similarity.
        - ``hostile_ties`` is ``{(a, b): amount}``, the largest first, for a tie that is crossed
          from a to b. The amounts add up to ``negative``, less what negative seeds bring to the
          target without turning.
        - ``routes`` are the likeliest paths on which no node is visited twice with the same sign.
          Each has its ``path`` of nodes, its ``sign`` and its ``probability``, which includes
          the chance of starting at its seed.
        - The attribute ``by_seed`` is ``{seed: amount}``, the largest in size first. The amounts
          add up to the similarity.

    See Also
    --------
    allies_and_enemies, draw_explanation, weak_walk_similarity

    Examples
    --------
    >>> import nx_signed
    >>> why = nx_signed.explain_similarity(nx_signed.highland_tribes_graph(), "Alika", "Kohik")
    >>> tie, amount = next(iter(why.hostile_ties.items()))
    >>> tie, round(amount / why.negative, 1)
    (('Geham', 'Kohik'), 0.5)
    """
    G, sign, weight = graph_from(G, sign, weight)
    walk, routes = as_walk("weak" if walk is None else walk), count("routes", routes, 0)
    walk = walk if p is _USUAL_P else replace(walk, p=p)
    walk = walk if traps == "stay" else replace(walk, traps=traps)
    return explained(read_network(G, sign, weight), source, target, walk, routes)


def explained(
    network: Network, source: Source, target: Hashable, walk: Walk, routes: int
) -> Explanation:
    (seeds, values), end = network.seeds(source), network.position(target, "target")
    ties, nodes = network.ties.rescaled(), network.nodes
    start = starts_at(ties.size, seeds[None], values)
    warn_of_traps_from(ties, walk, start)
    arrivals = _Arrivals(ties, walk, start, end)

    amounts = arrivals.by_hostile_tie()
    order = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts)]
    ends = (
        map(nodes.__getitem__, own[order].tolist())
        for own in (row_of_entry(ties.negative), ties.negative.indices)
    )
    found = [
        Route([nodes[state % ties.size] for state in path], 1 if path[-1] == end else -1, chance)
        for chance, path in islice(_routes(ties, walk, arrivals.start, end), routes)
    ]
    hostile_ties = dict(zip(zip(*ends), amounts[order].tolist()))
    why = Explanation(arrivals.positive, arrivals.negative, hostile_ties, found)
    shares = arrivals.by_start()[seeds + ties.size * (values < 0)] + 0.0
    ranked = np.argsort(-abs(shares), kind="stable")
    why.by_seed = {nodes[seeds[place]]: float(shares[place]) for place in ranked}
    return why


class _Arrivals:
    """The time that one walk spends at one target, shared out by where its walkers came from."""

    def __init__(self, ties: Ties, walk: Walk, start: Sparse, target: int) -> None:
        self._ties, self._walk, self._target = ties, walk, target
        state = self._state = LongRun(ties, walk, 1)
        self._label = state.traps.label if state.traps else np.full(2 * ties.size, FREE)
        self._trapped = bool(state.ends_in_trap(start)[0])
        self._visits = np.vstack(state.visits.both_signs(start, entrywise=self._trapped))[:, 0]
        self.start: Floats = start.toarray()[0]
        if self._trapped:
            parts = [state.from_starts(start, part)[0] for part in ("positive", "negative")]
            self._density = np.concatenate(parts)
            if walk.traps == "restart":  # then only the walkers who start in a trap stay in it
                self.start *= self._label != FREE
                inside = sparse.csr_array(self.start[None])
                self._visits = np.vstack(state.visits.both_signs(inside, entrywise=True))[:, 0]
        else:
            self._density = self._visits.clip(0) / self._visits.sum()
        self.positive, self.negative = self._density[[target, ties.size + target]].tolist()

    def by_start(self) -> Floats:
        """The net density that comes from each of the 2N states: its chance, times its visits."""
        if np.count_nonzero(self.start) == 1:
            return (self.start > 0) * (self.positive - self.negative)
        size, amounts = self._ties.size, np.zeros(2 * self._ties.size)
        for state, density in (self._target, self.positive), (size + self._target, -self.negative):
            if density:
                tolerance = 0 if self._trapped else TOLERANCE
                ends = self._with_its_trap(state).reshape(2, size).T * 1.0
                blocks = self._state.between_copies(ends, False, tolerance)
                onward = np.concatenate([one[:, 0] + other[:, 1] for one, other in blocks])
                sent = self.start * onward.clip(0)
                amounts += sent * (density / (sent.sum() or 1))
        return amounts

    def by_hostile_tie(self) -> Floats:
        """The negative density, by the entry of A₋ at which its walkers last turned negative."""
        if not self.negative:
            return np.empty(0)
        ties, size, (on_friendly, on_hostile) = self._ties, self._ties.size, self._walk._tables()
        visits, start, stops = self._visits, self.start[size:], self._label != FREE
        ends = self._with_its_trap(size + self._target)
        if ends[:size].any():  # a trap that has both signs, in which walkers turn again and again
            visits, start, stops = self._density, 0 * start, stops & ~ends
            ends = np.arange(2 * size) == size + self._target

        # The visits to the target of a walker at each node, for as long as it stays negative.
        staying = self._state.visits.system(on_friendly[1, 1], on_hostile[1, 1])
        solver = solver_for(staying.absorbing(stops[size:], ties.divisor), 1)
        # A residual at a node misplaces the visits of the walkers that are there.
        weights = (visits[size:] + visits[size:].mean()) / ties.divisor
        rates = (ends[size:] * ties.divisor)[:, None]
        onward = solver.solve(rates, forward=False, error_weights=weights[None])[:, 0].clip(0)

        leaving = self._walk.p * (visits[:size] * ~stops[:size]).clip(0) / ties.divisor
        crossing = on_hostile[0, 1] * leaving[row_of_entry(ties.negative)] * ties.negative.data
        amounts = crossing * onward[ties.negative.indices]
        otherwise = (start + on_friendly[0, 1] * (leaving @ ties.positive)) @ onward
        return amounts * (self.negative / (amounts.sum() + otherwise or 1))

    def _with_its_trap(self, state: int) -> Mask:
        """A state, and if the walk stays in that state's trap, all the others there."""
        if self._trapped:
            return self._label == self._label[state]
        return np.arange(len(self._label)) == state


def _routes(
    ties: Ties, walk: Walk, start: Floats, target: int
) -> Iterator[tuple[float, list[int]]]:
    """The paths from any seed to either copy of the target, from the likeliest down."""
    seeds, origin = np.flatnonzero(start), len(start)
    step = steps_from(ties, walk, seeds)
    # One more state stands before the seeds, and leads to each with its chance.
    tails = np.r_[row_of_entry(step), np.full(len(seeds), origin)]
    step = from_entries(
        np.r_[step.data, start[seeds]], tails, np.r_[step.indices, seeds], (origin + 1, origin + 1)
    )
    both = (likeliest_paths(step, origin, end) for end in (target, ties.size + target))
    for chance, path in heapq.merge(*both, key=lambda route: -route[0]):
        yield chance, path[1:]


_LEAST_COST = 1e-300  # since SciPy takes a cost of 0 for no step at all


def likeliest_paths(step: Sparse, start: int, end: int) -> Iterator[tuple[float, list[int]]]:
    """Each path that visits no state twice, with its probability, from the likeliest down.

    This is Yen's method with its searches postponed. A path costs the negative logarithm of its
    probability. One search backwards from the end gives the cheapest way on from every state. Each
    further path leaves an earlier one somewhere and takes that way. Only if the way would visit a
    state twice does it need a search of its own.
    """
    if start == end:
        yield 1.0, [start]
        return
    costs = with_values(step, np.maximum(-np.log(step.data), _LEAST_COST))
    backwards = costs.T.tocsr()

    def ways_on(avoided: list[int]) -> tuple[Floats, Ints]:
        barred = np.where(np.isin(backwards.indices, avoided), np.inf, backwards.data)
        return dijkstra(with_values(backwards, barred), indices=end, return_predecessors=True)

    usual, turns = ways_on([start]), itertools.count()
    waiting: list[tuple[float, int, list[int], int, set[int]]] = []

    def offer(stem: list[int], taken: set[int], ways: tuple[Floats, Ints]) -> None:
        """Queue the cheapest path that begins with `stem` and goes on to none of `taken`."""
        row = slice(*costs.indptr[stem[-1] : stem[-1] + 2])
        others = costs.indices[row]
        totals = np.where(
            np.isin(others, [*stem, *taken]), np.inf, costs.data[row] + ways[0][others]
        )
        if totals.min(initial=np.inf) < np.inf:
            path = [*stem, int(others[totals.argmin()])]
            while path[-1] != end:
                path.append(int(ways[1][path[-1]]))
            total = totals.min() + (costs[stem[:-1], stem[1:]].sum() if stem[1:] else 0)
            heapq.heappush(waiting, (total, next(turns), path, len(stem), taken))

    offer([start], set(), usual)
    while waiting:
        total, _, path, length, taken = heapq.heappop(waiting)
        if len(set(path)) < len(path):
            offer(path[:length], taken, ways_on(path[:length]))
            continue
        yield math.exp(-total), path
        for place in range(length, len(path)):
            offer(path[:place], {path[place], *(taken if place == length else ())}, usual)
