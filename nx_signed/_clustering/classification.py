"""Factions from a few nodes whose side is known."""

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import dijkstra

from nx_signed._clustering.auto import Factions
from nx_signed._graph.reading import read_network
from nx_signed._graph.ties import Ties
from nx_signed._runtime.arguments import InputError, choice
from nx_signed._types import Floats, Ints
from nx_signed._walks.chain import step_matrix
from nx_signed._walks.models import Walk, as_walk
from nx_signed._walks.state import LongRun, block_width, blocks

METHODS = ("auto", "rank")


def classify_nodes(
    G: nx.Graph,
    seeds: Mapping[Any, Hashable],
    *,
    walk: Walk | str | None = "weak",
    method: str = "auto",
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> dict[Hashable, Hashable]:
    """Give every node the label of one of the seeds. The same input gives the same result.

    Parameters
    ----------
    G : NetworkX graph
    seeds : ``{node: label}``
        Any number of seeds for each label. They keep their labels.
    walk : "weak", "strong", "srwr" or a walk object
        "auto" also takes None, to start from the adjacency itself.
    method : str
        - "auto": the walk starts belief propagation for a signed block model, which withstands
          far more noise. It ignores direction.
        - "rank": the paper's rule. A node takes the label of the seed in whose walk it ranks
          highest.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    dict
        None for a node that no seed reaches.

    Examples
    --------
    >>> import nx_signed
    >>> seeds = {"Gavev": "north", "Ove": "west", "Nagam": "east"}
    >>> nx_signed.classify_nodes(nx_signed.highland_tribes_graph(), seeds)["Gama"]
    'north'
    """
    method = choice("method", method, METHODS)
    if not isinstance(seeds, Mapping) or not seeds:
        raise InputError(f"seeds must be a dict of at least one {{node: label}}, not {seeds!r}")
    try:
        numbers = {label: number for number, label in enumerate(dict.fromkeys(seeds.values()))}
    except TypeError as error:
        raise InputError(f"seeds must give each node one hashable label: {error}") from None
    network = read_network(G, sign, weight)
    pinned = np.full(len(network.nodes), -1)
    pinned[network.positions(list(seeds), "seed")] = [numbers[label] for label in seeds.values()]
    if method == "rank":
        found = _by_rank(network.ties, as_walk(walk), pinned)
    else:
        found = _by_model(network.ties, None if walk is None else as_walk(walk), pinned)
    names = [*numbers, None]
    return dict(zip(network.nodes, (names[n] for n in np.where(pinned >= 0, pinned, found))))


def _by_rank(ties: Ties, walk: Walk, pinned: Ints) -> Ints:
    seeds, component = np.flatnonzero(pinned >= 0), ties.components()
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


def _by_model(ties: Ties, walk: Walk | None, pinned: Ints) -> Ints:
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
        factions = Factions(
            ties.among(nodes).undirected().loopless(), walk, np.random.default_rng(0)
        )
        local = np.where(known >= 0, np.searchsorted(present, known), -1)
        labels[nodes] = present[factions.from_seeds(local)]
    return labels
