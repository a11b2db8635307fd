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
from nx_signed.io._records.votes import (
    MAX_ACTORS_FOR_ALL_PAIRS,
    Votes,
    agreement_table,
    projection_of,
    side_of,
    votes_of,
)

_THIN = 0.1  # of the usual number of votes or ties, below which a period makes a poor picture


class Period(NamedTuple):
    """One period's nodes, in the order of their names, and the ties among them."""

    nodes: Ints  # their numbers in the series
    ties: Ties  # undirected, and without loops
    size: int  # the number of ties
    turnout: Floats  # whether each node has a tie


class VotingPeriod:
    """The same for votes. The size is the number of items, and the turnout is each member's votes
    over the usual number, up to 1. The ties are the members' agreement, which only pictures need.
    """

    def __init__(self, nodes: Ints, votes: Votes) -> None:
        cast = np.diff(votes.table.indptr)
        self.nodes, self.votes, self.size = nodes, votes, len(votes.items)
        self.turnout = np.minimum(cast / max(np.median(cast), 1), 1)

    @cached_property
    def ties(self) -> Ties:
        if len(self.nodes) > MAX_ACTORS_FOR_ALL_PAIRS:
            return read_network(projection_of(self.votes, 0.05), "sign", None).ties
        # A correlation would have nothing to say of an actor who votes yes all through one period.
        table = agreement_table(self.votes, "share", "unknown")
        one, other = np.nonzero(np.triu(table, 1))
        return ties_from_edges(len(table), one, other, table[one, other], False)


class Series:
    """An *appearance* is one node in one period. Arrays over them go by period, then by node."""

    def __init__(self, graphs: Any, sign: Hashable, weight: Hashable, advance: Advance) -> None:
        if isinstance(graphs, nx.Graph) or not isinstance(graphs, Mapping | Sequence) or not graphs:
            raise InputError(
                "expected a dict or a list with a graph for each period, as snapshots(G) gives"
            )
        self.graphs: dict[Any, nx.Graph] = {}
        found: list[tuple[list[Hashable], Ties | Votes]] = []
        for name, G in graphs.items() if isinstance(graphs, Mapping) else enumerate(graphs):
            found_graph = graph_from(G, sign, weight)
            self.graphs[name], self.roles = found_graph[0], found_graph[1:]
            try:
                found.append(_ties_or_votes(read_network(self.graphs[name], *self.roles)))
            except InputError as error:
                raise InputError(f"in period {name!r}, {error}") from None
            advance(1)
        self.names = list(self.graphs)
        self.of_votes = any(isinstance(own, Votes) for _, own in found)
        listed = list(dict.fromkeys(node for nodes, _ in found for node in nodes))
        self.nodes = [listed[row] for row in Network(listed, _no_ties(0)).name_order()]
        number = {node: row for row, node in enumerate(self.nodes)}
        self.periods: list[Period | VotingPeriod] = []
        while found:
            nodes, own = found.pop(0)
            rows = np.array([number[node] for node in nodes], np.intp)
            order = np.argsort(rows)
            if isinstance(own, Votes):
                own = Votes([own.actors[row] for row in order], own.table[order], own.items)
                self.periods.append(VotingPeriod(rows[order], own))
            else:
                own = own.among(order)
                size = int(own.neighbours.sum()) // 2
                self.periods.append(Period(rows[order], own, size, 1.0 * (own.degree > 0)))

    @cached_property
    def node(self) -> Ints:
        """The node of each appearance."""
        return np.concatenate([period.nodes for period in self.periods])

    @cached_property
    def place(self) -> Ints:
        """The period of each appearance, counted from 0."""
        return np.repeat(np.arange(len(self.periods)), [len(own.nodes) for own in self.periods])

    @cached_property
    def spans(self) -> list[slice]:
        """The appearances of each period."""
        ends = np.cumsum([0, *(len(period.nodes) for period in self.periods)]).tolist()
        return list(map(slice, ends, ends[1:]))

    @cached_property
    def lifetimes(self) -> Ints:
        """Two rows: each node's first period, and its last."""
        first, last = found = np.zeros((2, len(self.nodes)), np.intp)
        first[self.node[::-1]], last[self.node] = self.place[::-1], self.place
        return found

    @cached_property
    def thin(self) -> Mask:
        sizes = np.array([period.size for period in self.periods])
        return sizes < max(_THIN * np.median(sizes), 1)

    @cached_property
    def is_dense(self) -> bool:
        """Whether the periods are tables, in which most pairs have a tie. So they do wherever
        only two or three nodes are active, which makes no table.
        """
        if self.of_votes:
            return True
        active = np.array([np.count_nonzero(period.turnout) for period in self.periods])
        ties = sum(period.size for period in self.periods)
        return 4 * ties >= active @ (active - 1) > 0 and ties > active.sum()

    def attributes_in(self, place: int) -> dict[Hashable, dict[Hashable, Any]]:
        """The attributes that one period's nodes had then."""
        about = self.graphs[self.names[place]].nodes
        nodes = (self.nodes[row] for row in self.periods[place].nodes.tolist())
        left_out = {"bipartite"} if self.of_votes else set()
        return {
            v: {key: own for key, own in about[v].items() if key not in left_out} for v in nodes
        }

    def network(self, place: int) -> Network:
        attributes = self.attributes_in(place)
        return Network(list(attributes), self.periods[place].ties, attributes)


def _ties_or_votes(network: Network) -> tuple[list[Hashable], Ties | Votes]:
    if {own.get("bipartite") for own in network.attributes.values()} != {0, 1}:
        return network.nodes, network.ties.undirected().loopless()
    votes = votes_of(network, side_of(network, 0))
    return [actor for actor, _ in votes.actors], votes


def _no_ties(size: int) -> Ties:
    return ties_from_edges(size, np.empty(0, int), np.empty(0, int), np.empty(0), False)
