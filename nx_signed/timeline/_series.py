"""The networks of all periods as arrays, on one numbering of their nodes."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.network import Network, Ties, graph_from, read_network, ties_from_edges
from nx_signed._core.progress import Advance
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.io._records.agreement import MAX_ACTORS_FOR_ALL_PAIRS, agreement_table
from nx_signed.io._records.projection import projection_of
from nx_signed.io._records.votes import Votes, side_of, votes_of

_THIN = 0.1  # of the usual number of votes or ties, below which a period cannot be judged alone


class Period(NamedTuple):
    """One period's nodes, in the order of their names, and the ties among them."""

    nodes: Ints  # their numbers in the series
    ties: Ties  # undirected, and without loops
    size: int  # the number of items voted on, or else of ties
    turnout: (
        Floats  # each node's votes over the usual number, up to 1; for ties, whether it has one
    )


class Series:
    def __init__(self, graphs: Any, sign: Hashable, weight: Hashable, advance: Advance) -> None:
        if isinstance(graphs, nx.Graph) or not isinstance(graphs, Mapping | Sequence) or not graphs:
            raise InputError(
                "expected a dict or a list with a graph for each period, as snapshots(G) gives"
            )
        given = graphs.items() if isinstance(graphs, Mapping) else enumerate(graphs)
        self.graphs: dict[Any, nx.Graph] = {}
        self.attributes: dict[Hashable, Mapping[Hashable, Any]] = {}  # each node's latest
        self.of_votes = False
        found = []
        for name, G in given:
            found_graph = graph_from(G, sign, weight)
            self.graphs[name], self.roles = found_graph[0], found_graph[1:]
            try:
                network = read_network(self.graphs[name], *self.roles)
            except InputError as error:
                raise InputError(f"in period {name!r}, {error}") from None
            found.append(self._prepared(network))
            advance(1)
        self.names = list(self.graphs)
        listed = list(self.attributes)
        self.nodes = [
            listed[row] for row in Network(listed, _no_ties(len(listed))).in_name_order()[0]
        ]
        number = {node: row for row, node in enumerate(self.nodes)}
        self.periods = []
        while found:
            nodes, ties, size, turnout = found.pop(0)
            rows = np.array([number[node] for node in nodes], np.intp)
            order = np.argsort(rows)
            self.periods.append(Period(rows[order], ties.among(order), size, turnout[order]))

    def _prepared(self, network: Network) -> tuple[list[Hashable], Ties, int, Floats]:
        modes = {own.get("bipartite") for own in network.attributes.values()}
        if modes != {0, 1}:
            self.attributes.update(network.attributes)
            ties = network.ties.undirected().loopless()
            return network.nodes, ties, int(ties.neighbours.sum()) // 2, 1.0 * (ties.degree > 0)
        self.of_votes, votes = True, votes_of(network, side_of(network, 0))
        for actor, own in votes.actors:
            self.attributes[actor] = {key: own[key] for key in own if key != "bipartite"}
        cast = np.diff(votes.table.indptr)
        turnout = np.minimum(cast / max(np.median(cast), 1), 1)
        return [actor for actor, _ in votes.actors], _agreement(votes), len(votes.items), turnout

    @cached_property
    def thin(self) -> Mask:
        sizes = np.array([period.size for period in self.periods])
        return sizes < max(_THIN * np.median(sizes), 1)

    @cached_property
    def is_dense(self) -> bool:
        """Whether most pairs have a tie, in most of the periods that can be judged."""
        dense = [
            2 * period.ties.neighbours.sum()
            >= (active := np.count_nonzero(period.turnout)) * (active - 1)
            for period, thin in zip(self.periods, self.thin)
            if not thin
        ]
        return 2 * sum(dense) > len(dense)

    def network(self, place: int) -> Network:
        period = self.periods[place]
        return self.network_of(period.nodes, period.ties)

    def network_of(self, rows: Ints, ties: Ties) -> Network:
        nodes = [self.nodes[row] for row in rows.tolist()]
        return Network(nodes, ties, {node: self.attributes[node] for node in nodes})


def _no_ties(size: int) -> Ties:
    return ties_from_edges(size, np.empty(0, int), np.empty(0, int), np.empty(0), False)


def _agreement(votes: Votes) -> Ties:
    if len(votes.actors) > MAX_ACTORS_FOR_ALL_PAIRS:
        return read_network(projection_of(votes, 0.05), "sign", None).ties
    # A correlation would have nothing to say of an actor who votes yes all through one period.
    table = agreement_table(votes, "share", "unknown")
    one, other = np.nonzero(np.triu(table, 1))
    return ties_from_edges(len(table), one, other, table[one, other], False)
