"""Sign prediction, by logistic regression on the features of a pair of nodes.

    P(the tie from u to v is friendly) = 1 / (1 + exp(-β · features(u, v)))

The features are the signed degrees of both ends, and the visits to v in a walk's first steps from
u. They are measured while the pair's own tie is held out.

Reference: J. Leskovec, D. Huttenlocher and J. Kleinberg, WWW (2010).
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import compress
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy.special import softmax

from nx_signed._core.arguments import InputError, generator
from nx_signed._core.network import (
    GraphLike,
    Network,
    Ties,
    graph_from,
    read_network,
    ties_from_edges,
)
from nx_signed._core.options import WalkName
from nx_signed._core.progress import progress_bar
from nx_signed._core.sparse_ops import entries_at, pair_codes, row_of_entry, row_sums, with_values
from nx_signed._core.types import Floats, Ints, Mask, Seed
from nx_signed._linalg.logistic import Logistic
from nx_signed.walks._rules import Walk, as_walk, step_matrix

_FOLDS = 10
_RIDGES = 3.0, 10.0, 30.0, 100.0, 1e3, 1e5  # the last gives every pair the base rate
_FEW_EXAMPLES = 5000  # with more, the ridge hardly matters
_ENOUGH = 50_000  # ties to learn from
_WORK = 4e10  # walkers' sources times the size of the graph, for learning


def predict_signs(
    G: GraphLike,
    pairs: Iterable[tuple[Hashable, Hashable]],
    *,
    walk: Walk | WalkName | None = "weak",
    seed: Seed = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[tuple[Hashable, Hashable], float]:
    """The probability that a tie from u to v would be positive, learnt from G alone.

    A logistic regression reads the signed degrees of both nodes, and the positive and negative
    visits to v in the first four steps of a walk from u. It learns from G's own ties, hiding a
    tenth at a time, so that no tie's sign is among its own features. A pair that G already
    joins is predicted while hidden, too.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
        It needs ties of both signs. If it is undirected, (u, v) and (v, u) get one answer.
    pairs : iterable of (u, v)
        Nodes of G, which may be without ties.
    walk : "weak", "strong", "srwr", a walk object or None
        None learns from the signed degrees alone.
    seed : int or random generator, optional
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        ``{(u, v): probability}``.

    See Also
    --------
    pair_features, fairness_goodness, walk_embedding

    References
    ----------
    J. Leskovec, D. Huttenlocher and J. Kleinberg, "Predicting Positive and Negative Links in Online
    Social Networks", WWW (2010), for the task and the features of degree.

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> chance = nx_signed.predict_signs(G, [("Ove", "Asaro"), ("Gavev", "Masil")], seed=0)
    >>> chance["Ove", "Asaro"] > 0.5 > chance["Gavev", "Masil"]
    True
    """
    G, sign, weight = graph_from(G, sign, weight)
    model, rng = None if walk is None else as_walk(walk), generator(seed)
    network = read_network(G, sign, weight)
    asked, ends = _checked_pairs(network, pairs)
    known = _KnownPairs(network.ties.loopless())
    for part, word in ((known.ties.positive, "positive"), (known.ties.negative, "negative")):
        if not part.nnz:
            raise InputError(
                f"the graph has no {word} tie between two nodes, and learning needs both signs"
            )
    if not asked:
        return {}
    tails, heads = known.oriented(*ends)
    place = known.places(tails, heads)
    fold = rng.permutation(len(known.tails)) % _FOLDS
    studied = known.affordable(fold, rng)
    studied[place[place >= 0]] = True

    rounds = [(fold == number, (fold == number) & studied) for number in range(_FOLDS)]
    rounds.append(known.with_newcomers(int(studied.sum()), rng))
    rows, found = [], []
    with progress_bar(progress, len(rounds), "signs", "round") as advance:
        for hidden, wanted in rounds:
            chosen = np.flatnonzero(wanted)
            if len(chosen):
                rest = known.without(hidden)
                found.append(features_of(rest, model, known.tails[chosen], known.heads[chosen]))
                rows.append(chosen)
            advance(1)
    features, order, new = Features(*map(np.vstack, zip(*found))), np.concatenate(rows), place < 0
    outcomes, chances = known.friendly[order], np.empty(len(asked))
    if new.any():
        queries = features_of(known.ties, model, tails[new], heads[new])
        chances[new] = _predicted(features, outcomes, queries)
    distinct, first_row = np.unique(order, return_index=True)
    for number in np.unique(fold[place[~new]]):
        others, here = fold[order] != number, ~new & (fold[place] == number)
        others |= not others.any()
        queries = features.take(first_row[np.searchsorted(distinct, place[here])])
        chances[here] = _predicted(features.take(others), outcomes[others], queries)
    return dict(zip(asked, chances.tolist()))


def pair_features(
    G: GraphLike,
    pairs: Iterable[tuple[Hashable, Hashable]],
    walk: Walk | WalkName | None = "weak",
    *,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> tuple[Floats, list[str]]:
    """The features from which `predict_signs` learns, for a model of your own.

    A pair that G joins is measured while its tie is hidden, with at most a tenth of the others. So
    no tie's sign is among its own features, and you can train on G's own edges.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    pairs : iterable of (u, v)
        If G is undirected, the end with more ties counts as the source.
    walk : "weak", "strong", "srwr", a walk object or None
        None gives the features of the signed degrees alone.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    features : numpy.ndarray
        A row for each pair. Each end has the logarithms of its friendly and hostile ties and their
        shares, by number and by strength. Each of the walk's first four steps, and their sum, has
        the logarithms of the positive and negative walkers that arrive at the target over what
        chance would bring, whether any arrives, and the lead of the positive ones. A DiGraph is
        walked both along its arcs and without regard to them.
    names : list of str
        The name of each column.

    See Also
    --------
    predict_signs, sample_walks

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> features, names = nx_signed.pair_features(G, G.edges)
    >>> features.shape, names[2]
    ((58, 43), 'source_log_friendly_ties')
    """
    network = read_network(*graph_from(G, sign, weight))
    model, known = None if walk is None else as_walk(walk), _KnownPairs(network.ties.loopless())
    tails, heads = known.oriented(*_checked_pairs(network, pairs)[1])
    names, place = feature_names(known.ties.directed, model is not None), known.places(tails, heads)
    features, fold = np.empty((len(tails), len(names))), np.where(place < 0, -1, place % _FOLDS)
    for number in np.unique(fold):
        rows = fold == number
        rest = known.without(np.isin(np.arange(len(known.tails)), place[rows]))
        features[rows] = np.hstack(features_of(rest, model, tails[rows], heads[rows]))
    return features, names


def _predicted(examples: Features, outcomes: Floats, queries: Features) -> Floats:
    """Chances from one regression for each case of which ends have ties."""
    chances = np.empty(len(queries.alone))
    # That newcomers differ is believed only on the evidence of many.
    examples = examples._replace(alone=examples.alone * (examples.alone.sum(axis=0) >= 50))
    for case in np.unique(queries.alone, axis=0):
        rows = (queries.alone == case).all(axis=1)
        chances[rows] = _averaged(
            examples.usable(*case), outcomes, queries.take(rows).usable(*case)
        )
    return chances


def _averaged(examples: Floats, outcomes: Floats, queries: Floats) -> Floats:
    """The mean of ever more cautious regressions, each weighted by its evidence.

    Each tie counts twice, as an example and in the features of the others, so the loss is halved.
    """
    ridges = _RIDGES if len(outcomes) < _FEW_EXAMPLES else _RIDGES[:1]
    models = [Logistic(examples, outcomes, ridge) for ridge in ridges]
    weights = softmax([-model.loss / 2 - model.complexity for model in models])
    return weights @ np.array([model.chances(queries) for model in models])


def _checked_pairs(network: Network, pairs: Any) -> tuple[list[tuple[Any, Any]], Ints]:
    asked, ends = [], []
    for pair in pairs if isinstance(pairs, Iterable) else [pairs]:
        both = () if isinstance(pair, str) or not isinstance(pair, Iterable) else tuple(pair)
        if len(both) != 2:
            raise InputError(f"pairs must be a list of (u, v), but it holds {pair!r}")
        try:
            ends.append([network.position(node, "node") for node in both])
        except nx.NodeNotFound as error:
            raise nx.NodeNotFound(
                f"in the pair {both!r}, {error}. Add a newcomer first, with G.add_node"
            ) from None
        asked.append((both[0], both[1]))
    return asked, np.array(ends, np.int64).reshape(-1, 2).T


class _KnownPairs:
    """The pairs that have a tie. Parallel ties are hidden together."""

    def __init__(self, ties: Ties) -> None:
        self.ties, either = ties, ties.mixed(1, 1)
        tails, heads = self.oriented(row_of_entry(either), either.indices)
        self._codes = np.unique(pair_codes(tails, heads))
        self.tails, self.heads = self._codes >> 32, self._codes & 0xFFFFFFFF
        self._strengths = [
            entries_at(part, self.tails, self.heads) for part in (ties.positive, ties.negative)
        ]
        self.friendly: Floats = self._strengths[0] / sum(self._strengths)

    def oriented(self, tails: Ints, heads: Ints) -> tuple[Ints, Ints]:
        """Undirected pairs with the busier end first, which leaves few sources to walk from."""
        if self.ties.directed:
            return tails, heads
        lead = self.ties.neighbours[tails] - self.ties.neighbours[heads]
        swap = (lead < 0) | ((lead == 0) & (tails > heads))
        return np.where(swap, heads, tails), np.where(swap, tails, heads)

    def places(self, tails: Ints, heads: Ints) -> Ints:
        """The place of each of these pairs among the known, or -1."""
        codes = pair_codes(tails, heads)
        place = np.searchsorted(self._codes, codes)
        return np.where(np.r_[self._codes, -1][place] == codes, place, -1)

    def without(self, hidden: Mask) -> Ties:
        values = np.r_[self._strengths[0] * ~hidden, -self._strengths[1] * ~hidden]
        tails, heads = np.tile(self.tails, 2), np.tile(self.heads, 2)
        return ties_from_edges(self.ties.size, tails, heads, values, self.ties.directed)

    def with_newcomers(self, examples: int, rng: np.random.Generator) -> tuple[Mask, Mask]:
        """Pairs to hide so that some nodes have few ties or none, and a few of them to learn from.

        In a graph where everyone has many ties, the model would otherwise never meet such a node.
        """
        size = self.ties.size
        loss = (rng.random(size) < 0.1) * np.minimum(rng.uniform(0.6, 1.4, size), 1)
        hidden = rng.random(len(self.tails)) < np.maximum(loss[self.tails], loss[self.heads])
        share = max(300, examples / 50) / max(hidden.sum(), 1)
        return hidden, hidden & (rng.random(len(hidden)) < share)

    def affordable(self, fold: Ints, rng: np.random.Generator) -> Mask:
        """The pairs to learn from: on a large graph a few folds, then a sample of the sources."""
        chosen = fold < max(1, _FOLDS * _ENOUGH // len(fold))
        walks = len(np.unique(self.tails[chosen] * _FOLDS + fold[chosen]))
        share = _WORK / (walks * (len(fold) + 5 * self.ties.size))
        return chosen & (rng.random(self.ties.size) < max(share, 2000 / walks))[self.tails]


# What a graph says about a pair of nodes that has no tie in it.


STEPS = 4
_CELLS = 2_000_000  # of the walkers' states, at once


class Features(NamedTuple):
    """A row for each pair. None of it depends on the unit of the weights."""

    alone: Floats  # whether the tail, and the head, has no tie
    of_tail: Floats
    of_head: Floats
    of_both: Floats

    def take(self, rows: Ints | Mask) -> Features:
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
