"""A two-mode network as a table of votes, with a row for each actor and a column for each item."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.building import Attributes, build_graph
from nx_signed._core.network import Network
from nx_signed._core.sparse_ops import row_of_entry
from nx_signed._core.types import Ints, Sparse


class Votes(NamedTuple):
    actors: list[tuple[Hashable, Attributes]]
    table: Sparse

    def graph(self, one: Ints, other: Ints, ties: Iterable[Attributes]) -> nx.Graph:
        """The actors, with these ties between them."""
        nodes = ((name, dict(attributes)) for name, attributes in self.actors)
        return build_graph(nodes, one, other, ties, directed=False)


def side_of(network: Network, mode: int) -> list[Hashable]:
    found = [node for node, own in network.attributes.items() if own.get("bipartite") == mode]
    if network.nodes and not found:
        raise InputError(
            f"no node has the attribute bipartite={mode}: pass the actors as nodes, or read a "
            "table of votes with form='two-mode'"
        )
    return found


def votes_of(network: Network, nodes: Iterable[Hashable]) -> Votes:
    rows = np.unique(network.positions(list(nodes), "voter"))
    is_actor = np.isin(np.arange(len(network.nodes)), rows)
    ties = network.ties.undirected()
    either = ties.mixed(1, 1)
    tails, heads = row_of_entry(either), either.indices
    for edge in np.flatnonzero(is_actor[tails] == is_actor[heads])[:1]:
        raise InputError(
            f"the edge {(network.nodes[tails[edge]], network.nodes[heads[edge]])!r} does not join "
            "a voter to an item: nodes must be all of one side of a two-mode graph"
        )
    table = ties.mixed(1, -1)[rows][:, ~is_actor]
    table.eliminate_zeros()
    names = [network.nodes[row] for row in rows.tolist()]
    return Votes([(name, dict(network.attributes[name])) for name in names], table)
