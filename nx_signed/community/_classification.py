"""Factions from a few nodes whose side is known."""

import reprlib
from collections.abc import Hashable, Mapping
from operator import methodcaller
from typing import Any

import numpy as np
from scipy.sparse.csgraph import dijkstra

from nx_signed._core.arguments import InputError, choice, is_no_label
from nx_signed._core.messages import warn
from nx_signed._core.network import GraphLike, Network, Ties, graph_from, read_network
from nx_signed._core.options import (
    CLASSIFICATION_METHODS,
    ClassificationMethod,
    ModelName,
    WalkName,
)
from nx_signed._core.progress import silent
from nx_signed._core.sparse_ops import row_of_entry
from nx_signed._core.types import Floats, Ints
from nx_signed.community._models.base import Problem
from nx_signed.community._models.selection import ModelSelection, checked_model
from nx_signed.community._partitions import given_labels
from nx_signed.community._study import Study
from nx_signed.walks._long_run import LongRun, block_width, blocks
from nx_signed.walks._rules import Walk, as_walk, step_matrix
from nx_signed.walks._traps import warn_of_traps


def classify_nodes(
    G: GraphLike,
    seeds: Mapping[Any, Hashable] | str,
    *,
    walk: Walk | WalkName | None = "weak",
    method: ClassificationMethod = "auto",
    model: ModelName | None = None,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[Hashable, Hashable]:
    """Give every node the label of one of the seeds. The same input gives the same result.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    seeds : ``{node: label}`` dict, or the name of a node attribute
        Any number of seeds for each label. They keep their labels. None, NaN and empty text
        mean that a node has no label yet.
    walk : "weak", "strong", "srwr" or a walk object
        "auto" also takes None, to start from the adjacency itself.
    method : str
        - "auto": fit the model that `signed_communities` would choose, around the seeds. It
          withstands far more noise than "rank".
        - "rank": the paper's rule. A node takes the label of the seed in whose walk it ranks
          highest.
    model : "weights", "cohesive" or "signs", optional
        As in `signed_communities`.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        None for a node that no seed reaches.

    Warns
    -----
    SignedGraphWarning
        If "auto" is given fewer labels than the network has factions.

    See Also
    --------
    signed_communities, community_confidence

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import nx_signed
    >>> seeds = {"Gavev": "north", "Ove": "west", "Nagam": "east"}
    >>> nx_signed.classify_nodes(nx_signed.highland_tribes_graph(), seeds)["Gama"]
    'north'
    """
    G, sign, weight = graph_from(G, sign, weight)
    method = choice("method", method, CLASSIFICATION_METHODS)
    model = checked_model(model, method)
    network = read_network(G, sign, weight)
    given = given_labels(network, seeds) or {}
    known = {node: label for node, label in given.items() if not is_no_label(label)}
    if not known:
        raise InputError(
            "seeds must give at least one node a label, as a {node: label} dict or the name of a "
            f"node attribute, not {reprlib.repr(seeds)}"
        )
    order, ties = network.in_name_order()
    place = np.argsort(order)
    rows = place[network.positions(list(known), "seed")]
    labels = [label for _, label in sorted(zip(rows.tolist(), known.values()))]
    try:
        numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    except TypeError as error:
        raise InputError(f"seeds must give each node one hashable label: {error}") from None
    pinned = np.full(ties.size, -1)
    pinned[np.sort(rows)] = [numbers[label] for label in labels]
    if method == "rank":
        found = _by_rank(ties, as_walk(walk), pinned)
    else:
        found = _by_model(ties, None if walk is None else as_walk(walk), model, pinned)
        _warn_of_spare_factions(ties, np.where(pinned >= 0, pinned, found), model)
    names = [*numbers, None]
    return dict(zip(network.nodes, (names[n] for n in np.where(pinned >= 0, pinned, found)[place])))


def _warn_of_spare_factions(ties: Ties, labels: Ints, model: str | None) -> None:
    reached = np.flatnonzero(labels >= 0)
    ties, labels = ties.among(reached), labels[reached]
    if not (labels[row_of_entry(ties.negative)] == labels[ties.negative.indices]).any():
        return  # no label holds any hostility, so none holds two factions
    study = Study(Network(list(range(ties.size)), ties), model=model, walk=None)
    study.selection.notes_its_choice = False
    try:
        fewest = next((level for level in study.levels if level.kind == "factions"), None)
    except InputError:  # the model that was named finds nothing without the seeds
        return
    if fewest and (count := len(fewest.main_groups)) > labels.max() + 1:
        warn(
            f"the network has {count:,} factions, but the seeds have only {labels.max() + 1:,} "
            f"label{'s' if labels.max() else ''}, so some enemies share one and some friends may "
            "not: give a seed in every faction"
        )


def _by_rank(ties: Ties, walk: Walk, pinned: Ints) -> Ints:
    seeds, component = np.flatnonzero(pinned >= 0), ties.components()
    warn_of_traps(ties, walk, seeds)
    state = LongRun(ties, walk, len(seeds))
    labels = np.full(ties.size, -1)
    best_rank, best_value = np.full(ties.size, np.inf), np.zeros(ties.size)
    for block in blocks(seeds, block_width(ties.size)):
        for seed, row in zip(block, state.rows(block)):
            near = component == component[seed]
            rank = np.full(ties.size, np.inf)
            rank[near] = _ranks(row[near])
            wins = near & ((rank < best_rank) | ((rank == best_rank) & (row > best_value)))
            labels[wins], best_rank[wins], best_value[wins] = pinned[seed], rank[wins], row[wins]
    steps = step_matrix(ties, walk)
    steps.eliminate_zeros()
    distance = dijkstra(steps, indices=seeds, unweighted=True, min_only=True)
    return np.where(np.isfinite(distance).reshape(2, -1).any(axis=0), labels, -1)


def _ranks(values: Floats) -> Floats:
    """Places from the largest down. Values equal but for rounding share their mean place."""
    _, level, ties = np.unique(-values.astype(np.float32), return_inverse=True, return_counts=True)
    return (np.cumsum(ties) - ties / 2)[level]


def _by_model(ties: Ties, walk: Walk | None, model: str | None, pinned: Ints) -> Ints:
    """Each component is labelled from the seeds that it holds."""
    component = ties.components()
    labels = np.full(ties.size, -1)
    for part in np.unique(component[pinned >= 0]):
        nodes = np.flatnonzero(component == part)
        known = pinned[nodes]
        present = np.unique(known[known >= 0])
        if len(present) == 1 or (known >= 0).all():
            labels[nodes] = present[0]
            continue
        problem = Problem(ties.among(nodes), walk, np.random.default_rng(0), silent)
        local = np.where(known >= 0, np.searchsorted(present, known), -1)
        labels[nodes] = present[
            ModelSelection(problem, model).first(methodcaller("from_seeds", local))
        ]
    return labels
