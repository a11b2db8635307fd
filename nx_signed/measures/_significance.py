"""Whether a figure of a network is more than chance would give."""

import math
from collections.abc import Callable, Hashable
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError, check_plan, choice, count, generator
from nx_signed._core.messages import percent, warn
from nx_signed._core.network import GraphLike, graph_from, network_of, read_edges
from nx_signed._core.options import NullModel
from nx_signed._core.progress import Advance, progress_bar
from nx_signed._core.types import Ints, Seed
from nx_signed._core.workers import Executor, Job, Plan, on_threads
from nx_signed.balance._scores import balanced_share, triangle_counts, triangles_by_chance
from nx_signed.generators._null_models import Randomiser

_NULLS = {"signs": Randomiser.shuffled, "rewire": Randomiser.rewired}


class Significance(NamedTuple):
    """A network's figure, beside those of random networks."""

    observed: float
    mean: float
    std: float
    z: float
    p: float


def significance(
    G: GraphLike,
    statistic: Callable[[nx.Graph], float],
    *,
    null: NullModel = "signs",
    samples: int = 200,
    seed: Seed = None,
    executor: Executor = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Significance:
    """Compare a figure of G with the same figure of random networks.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    statistic : function
        It takes a graph and returns a number, as `triangle_balance` does.
    null : "signs" or "rewire"
        The random networks: those of `shuffle_signs`, or of `rewire_signed`.
    samples : int
        How many. The smallest p that they can show is ``2 / (samples + 1)``.
    seed : int or random generator, optional
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Share the samples among its workers. The result is the same. A pool of processes needs
        a statistic that can be pickled, and so no lambda.
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read. The statistic finds their values under the usual names too,
        so it need not be told of them.

    Returns
    -------
    named tuple (observed, mean, std, z, p)
        G's figure; the mean and standard deviation over the random networks; the number of
        standard deviations between G and that mean; and the two-sided p-value, which is twice
        the share of the networks, G among them, that lie at least as far out on G's side.

    Warns
    -----
    SignedGraphWarning
        If the figure is NaN on some random networks, which are then left out.

    See Also
    --------
    shuffle_signs, rewire_signed

    References
    ----------
    B. Phipson and G. K. Smyth, Statistical Applications in Genetics and Molecular Biology 9, 39
    (2010), on why the observed network is counted.

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> test = nx_signed.significance(G, nx_signed.triangle_balance, samples=99, seed=0)
    >>> round(test.observed, 2), round(test.mean, 1), test.p
    (0.87, 0.5, 0.02)
    """
    G, sign, weight = graph_from(G, sign, weight)
    null, samples = choice("null", null, _NULLS), count("samples", samples, 2)
    if not callable(statistic):
        raise InputError(f"statistic must be a function of a graph, not {statistic!r}")
    check_plan(executor, None)
    if (sign, weight) != ("sign", "weight"):
        statistic = partial(_under_usual_names, statistic, sign, weight)
    randomiser, observed = Randomiser(G, sign, weight), _figure(statistic, G.copy())
    if not math.isfinite(observed):
        raise InputError(f"the statistic is {observed} on this graph, so there is nothing to test")
    entropy = int(generator(seed).integers(2**63))
    job = Job(partial(_given, randomiser), partial(_draw, statistic, null, entropy))
    figures = np.empty(samples)
    with progress_bar(progress, samples, "significance", "sample") as advance:
        for found in Plan(executor, None, advance).run(job, list(np.arange(samples)[:, None]), 0):
            figures[list(found)] = list(found.values())
    return compared(observed, figures)


def compared(observed: float, figures: Any) -> Significance:
    known = figures[np.isfinite(figures)]
    if len(known) < 2:
        raise InputError("the statistic has no finite value on the random networks")
    if len(known) < len(figures):
        warn(
            f"the statistic is not finite on {len(figures) - len(known):,} samples, which were "
            "left out"
        )
    rounding = 1e-12 * abs(known).max()
    beyond = min((known >= observed - rounding).sum(), (known <= observed + rounding).sum())
    mean, std = float(known.mean()), float(known.std(ddof=1))
    lead = observed - mean if abs(observed - mean) > rounding else 0.0
    z = lead / std if std > rounding else math.copysign(math.inf, lead) if lead else 0.0
    return Significance(observed, mean, std, z, min(2 * (int(beyond) + 1) / (len(known) + 1), 1.0))


def _under_usual_names(
    statistic: Callable[[nx.Graph], Any], sign: Hashable, weight: Hashable, H: nx.Graph
) -> Any:
    """The statistic of a copy H, once `sign` and `weight` hold what the named attributes do."""
    values = read_edges(H, sign, weight).values.tolist()
    for (*_, tie), value in zip(H.edges(data=True), values):
        tie["sign"] = -1 if value < 0 else 1
        if weight != "weight":
            tie["weight"] = value
    return statistic(H)


def _given(randomiser: Randomiser) -> Randomiser:
    return randomiser


def _figure(statistic: Callable[[nx.Graph], Any], G: nx.Graph) -> float:
    value = statistic(G)
    if not isinstance(value, Real | np.bool_):
        raise InputError(f"the statistic must return one number, not a {type(value).__name__}")
    return float(value)


def _draw(
    statistic: Callable[[nx.Graph], Any],
    null: str,
    entropy: int,
    randomiser: Randomiser,
    share: list[Ints],
    advance: Advance,
) -> dict[int, float]:
    """Each sample has a generator of its own, so it does not matter who draws it."""
    found = {}
    for (sample,) in share:
        H = _NULLS[null](randomiser, np.random.default_rng([entropy, sample]))
        found[int(sample)] = _figure(statistic, H)
        advance(1)
    return found


# Whether a network's triangles are more balanced than chance, in figures and in words.
#
# The balance command and the report both give this one summary.


_SAMPLES = 49, 200  # the fewest can show a p of 0.04
_SHUFFLED_EDGES = 2_000_000  # in all samples together
_SLIGHT = 0.02  # a difference in a share that is not worth a verdict without a test


class TriangleTest(NamedTuple):
    triangles: dict[str, int]
    by_chance: dict[str, float]  # the mean counts when the signs are shuffled
    test: Significance | None  # of the share that is strongly balanced
    samples: int

    def sentence(self) -> str:
        total = int(sum(self.triangles.values()))
        if not total:
            return "The network has no triangles, so they cannot show how balanced it is."
        share, chance = (balanced_share(c, "strong") for c in (self.triangles, self.by_chance))
        verdict = "more balanced than" if share > chance else "less balanced than"
        if self.test.p >= 0.05 if self.test else abs(share - chance) < _SLIGHT:
            verdict = "about as balanced as"
        tested = f" (p = {self.test.p:.2g}, from {self.samples:,} shuffles)" if self.test else ""
        return (
            f"The network is {verdict} chance would make it. Of its {total:,} triangles, "
            f"{percent(share)} are balanced, against {percent(chance)} if the signs were "
            f"shuffled{tested}."
        )


def triangle_test(
    G: nx.Graph,
    samples: int | None,
    seed: Seed,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> TriangleTest:
    """With 0 `samples` there is no p-value, and with None their number suits the size of G."""
    edges = read_edges(G, sign, weight)
    ties, real = network_of(G, edges).ties, np.flatnonzero(edges.values)
    triangles, test = triangle_counts(ties), None
    by_chance = triangles_by_chance(ties, sum(triangles.values()))
    if samples is None:
        samples = int(np.clip(_SHUFFLED_EDGES // max(len(edges.values), 1), *_SAMPLES))

    def shuffled_share(sample: int) -> float:
        values, rng = edges.values.copy(), np.random.default_rng([entropy, sample])
        values[real] = abs(values[real]) * rng.permutation(np.sign(values[real]))
        counts = triangle_counts(network_of(G, edges._replace(values=values)).ties)
        return balanced_share(counts, "strong")

    if samples and any(triangles.values()):
        turns, entropy = range(count("samples", samples, 2)), int(generator(seed).integers(2**63))
        with progress_bar(progress, samples, "significance", "sample") as advance:
            shares = on_threads(shuffled_share, list(turns), ties.size, advance)
        test = compared(balanced_share(triangles, "strong"), np.array(shares))
    return TriangleTest(triangles, by_chance, test, samples)
