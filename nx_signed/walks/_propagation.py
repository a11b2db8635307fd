"""The walk from many seeds, and its test against the same values placed at random."""

import math
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

import numpy as np

from nx_signed._core.arguments import InputError, choice, count, generator
from nx_signed._core.extras import import_extra
from nx_signed._core.messages import in_words, warn
from nx_signed._core.network import GraphLike, Network, Ties, graph_from, read_network
from nx_signed._core.options import WalkName
from nx_signed._core.progress import Advance, progress_bar
from nx_signed._core.statistics import q_values
from nx_signed._core.types import Floats, Ints, Seed, Source
from nx_signed._core.workers import Job, Plan
from nx_signed._linalg.solvers import TOLERANCE
from nx_signed.walks._long_run import LongRun, block_width, blocks
from nx_signed.walks._rules import Walk, as_walk, starts_at
from nx_signed.walks._traps import warn_of_traps_from

USUAL_P = 0.85  # as in PageRank. Below 1, no trap can take the walk away from most of its seeds.
_MIN_CLASS = 20  # nodes among which a seed is moved, so that its own place has a chance of 5%
_ROUNDING = 1e-6  # of the mean: a variance from sums of squares cannot tell a smaller spread from 0


@dataclass(frozen=True, repr=False)
class Propagation:
    """What `propagate` returns. Each attribute is ``{node: float}``.

    Attributes
    ----------
    scores : dict
        The share of its time that the walk spends at the node while positive, less that while
        negative.
    z : dict
        How many standard deviations the score lies above its mean under random seeds; 0 where those
        do not vary. This and the next two are empty if the test was skipped.
    p : dict
        The two-sided chance that random seeds give so extreme a score. It is never under
        ``2 / (samples + 1)``.
    q : dict
        The same with the false discovery rate controlled: of all the nodes with q under 0.05, about
        5% at most are there by chance (Benjamini and Hochberg, 1995).
    """

    scores: dict[Hashable, float]
    z: dict[Hashable, float]
    p: dict[Hashable, float]
    q: dict[Hashable, float]

    def __repr__(self) -> str:
        found = f", {sum(q < 0.05 for q in self.q.values()):,} with q < 0.05" if self.q else ""
        return f"<Propagation over {len(self.scores):,} nodes{found}>"

    def to_pandas(self) -> Any:
        """A DataFrame with a row for each node, and the columns score, z, p and q."""
        pandas = import_extra("pandas", "tables", "to_pandas")
        parts = {"score": self.scores, "z": self.z, "p": self.p, "q": self.q}
        columns = {
            title: [own.get(node, math.nan) for node in self.scores] for title, own in parts.items()
        }
        index = pandas.Index(list(self.scores), name="node", tupleize_cols=False)
        return pandas.DataFrame(columns, index)


def propagate(
    G: GraphLike,
    seeds: Source,
    *,
    walk: Walk | WalkName = "weak",
    direction: Literal["out", "in"] = "out",
    samples: int = 1000,
    seed: Seed = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Propagation:
    """What else some known nodes implicate, and whether random nodes would do the same.

    A walker starts, and restarts, at a seed that is drawn in proportion to the size of its value,
    and with that value's sign. For the start vector s, the scores are the positive less the
    negative entries of ``s (I - pT)⁻¹``, over the sum of them all. With only friendly ties and
    positive values, that is ``nx.pagerank(G, personalization=seeds)``.

    **Choose the walk.** Among people, an enemy's enemy is no friend: take the weak walk. In a
    regulatory network, or any other of causes and effects, a repressor's repressor does activate:
    take ``walk="strong"``. The weak walk would give many such effects the wrong sign.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    seeds : dict or Series of values, or a list or set of nodes
        A listed node has the value 1. A weak walker that starts negative restarts at its first
        hostile tie, so the friends of a known cheat are suspect, and his enemies are not cleared.
    walk : "weak", "strong", "srwr" or a walk object
        A walk that is given by name has p = 0.85.
    direction : "out" or "in"
        Along the arcs, to what the seeds would cause; or against them, to what would explain the
        seeds. Given the changes in a cell's genes, a regulator that was knocked out scores low.
    samples : int
        How many times the test moves the same values to random nodes that have about as many ties,
        in and out. 0 skips the test.
    seed : int or random generator, optional
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    Propagation
        It has ``scores``, ``z``, ``p`` and ``q``, each ``{node: float}``, and ``to_pandas()``.

    Raises
    ------
    NetworkXError
        If there are no seeds in G, if all their values are 0, or if one is not a finite number.

    Warns
    -----
    SignedGraphWarning
        If some seeds are not in G. They are left out.

    See Also
    --------
    weak_walk_similarity, strong_walk_similarity, explain_similarity

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> G = nx.DiGraph([("a", "b", {"sign": -1}), ("b", "c", {"sign": -1})])
    >>> found = nx_signed.propagate(G, {"a": -1}, walk="strong", samples=0)  # a is knocked out
    >>> {gene: round(score, 2) for gene, score in found.scores.items()}
    {'a': -0.39, 'b': 0.33, 'c': -0.28}
    """
    walk = walk if isinstance(walk, Walk) else replace(as_walk(walk), p=USUAL_P)
    samples, rng = count("samples", samples, 0), generator(seed)
    choice("direction", direction, ("out", "in"))
    network = read_network(*graph_from(G, sign, weight))
    nodes, values = network.seeds(_in_network(network.seed_values(seeds), network))
    ties = network.ties.reversed() if direction == "in" else network.ties

    start, state = starts_at(ties.size, nodes[None], values), LongRun(ties, walk, samples + 1)
    if state.traps:
        warn_of_traps_from(ties, walk, start)
    scores = state.from_starts(start)[0] + 0.0  # no -0.0
    if not samples:
        return Propagation(network.by_node(scores), {}, {}, {})

    placements = _Placements(network, nodes[values != 0], values[values != 0], rng)
    with progress_bar(progress, samples, "random seeds", "placement") as advance:
        job = Job(lambda: state, partial(_totals, placements, scores))
        parts = blocks(np.arange(samples), block_width(ties.size))
        shares = list(Plan(advance=advance).run(job, parts, ties.size))
    total, squares, above, below = np.sum(shares, axis=0)
    mean = total / samples
    spread = np.sqrt(np.maximum(squares / samples - mean**2, 0))
    varies = spread > TOLERANCE + _ROUNDING * abs(mean)
    z = np.divide(scores - mean, spread, out=np.zeros(ties.size), where=varies)
    # The true seeds count as one more placement, so that no p is too small.
    p = np.minimum(2 * (np.minimum(above, below) + 1) / (samples + 1), 1)
    return Propagation(*map(network.by_node, (scores, z, p, q_values(p))))


def _in_network(seeds: Mapping[Hashable, float], network: Network) -> dict[Hashable, float]:
    """The seeds that are nodes. Any others get a warning."""
    nodes = set(network.nodes)
    found = {node: value for node, value in seeds.items() if node in nodes}
    missing = [node for node in seeds if node not in nodes]
    if not found:
        raise InputError(
            f"no seed is in the network. The seeds look like {_some(missing)}, and the nodes like "
            f"{_some(network.nodes)}{_near_misses(missing, nodes)}"
        )
    if missing:
        warn(
            f"{len(missing):,} of the {len(seeds):,} seeds {'are' if missing[1:] else 'is'} not in "
            f"the network, and left out: {_some(missing)}{_near_misses(missing, nodes)}"
        )
    return found


def _some(names: list[Hashable]) -> str:
    return in_words(list(map(repr, names)), 3) or "nothing"


def _near_misses(missing: list[Hashable], nodes: Collection[Hashable]) -> str:
    spelt = {str(node).casefold(): node for node in nodes}
    near = [(seed, spelt[key]) for seed in missing if (key := str(seed).casefold()) in spelt]
    if not near:
        return ""
    seed, node = near[0]
    cause = "type" if str(seed) == str(node) else "letter case"
    return f". For {len(near):,} of them only the {cause} differs, as in {seed!r} for {node!r}"


class _Placements:
    """Moves the seeds' values to random nodes of about the same degree, no two to one node."""

    def __init__(
        self, network: Network, seeds: Ints, values: Floats, rng: np.random.Generator
    ) -> None:
        value = np.zeros(network.ties.size)
        value[seeds] = values
        classes = _degree_classes(network.ties, network.name_order())
        own = [value[members][value[members] != 0] for members in classes]
        self._classes = [(nodes, len(some)) for nodes, some in zip(classes, own) if len(some)]
        self.values, self._entropy = np.concatenate(own), int(rng.integers(2**63))

    def nodes(self, samples: Ints) -> Ints:
        """A row for each of a block of samples. It is the same on whichever thread it is drawn."""
        rng = np.random.default_rng([self._entropy, int(samples[0])])
        rows = [
            rng.permuted(np.tile(members, (len(samples), 1)), axis=1)[:, :wanted]
            for members, wanted in self._classes
        ]
        return np.hstack(rows)


def _degree_classes(ties: Ties, nodes: Ints) -> list[Ints]:
    """Cut the nodes in two by their number of ties, out or in, for as long as both parts are large.

    Each cut is as near as it can be to the middle of the wider range, on a logarithmic scale.
    """
    degrees = np.log1p([ties.neighbours, ties.reversed().neighbours])
    classes, waiting = [], [nodes]
    while waiting:
        members = waiting.pop()
        for own in sorted(degrees[:, members], key=np.ptp, reverse=True):
            levels, counts = np.unique(own, return_counts=True)
            below = np.cumsum(counts)
            cuts = levels[np.minimum(below, len(members) - below) >= _MIN_CLASS]
            if len(cuts):
                cut = cuts[abs(cuts - (levels[0] + levels[-1]) / 2).argmin()]
                waiting += [members[own <= cut], members[own > cut]]
                break
        else:
            classes.append(members)
    return classes


def _totals(
    placements: _Placements, scores: Floats, state: LongRun, share: list[Ints], advance: Advance
) -> Floats:
    """For each node, the sum of its random scores and of their squares, and how many of them are at
    least, and at most, its true score. Scores that the solver cannot tell apart count as both.
    """
    totals = np.zeros((4, state.size))
    for samples in share:
        rows = state.from_starts(
            starts_at(state.size, placements.nodes(samples), placements.values)
        )
        totals[0] += np.einsum("ij->j", rows)
        totals[1] += np.einsum("ij,ij->j", rows, rows)
        totals[2] += np.count_nonzero(rows >= scores - TOLERANCE, axis=0)
        totals[3] += np.count_nonzero(rows <= scores + TOLERANCE, axis=0)
        advance(len(samples))
    return totals
