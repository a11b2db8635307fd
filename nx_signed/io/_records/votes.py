"""A two-mode network as a table of votes, with a row for each actor and a column for each item."""

import textwrap
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.building import Attributes, build_graph
from nx_signed._core.network import Network
from nx_signed._core.sparse_ops import row_of_entry
from nx_signed._core.types import Ints, Sparse

_MIN_SHARE_DISTINCT = 0.25  # of the items, for a text to be their title and not their category
_MAX_TITLE_LENGTH = 160


class Votes(NamedTuple):
    actors: list[tuple[Hashable, Attributes]]
    table: Sparse
    items: list[tuple[Hashable, Attributes]]

    @property
    def titles(self) -> list[str]:
        """What each item is about, by the wordiest of its attributes that tell items apart."""
        texts = [
            {str(key): " ".join(text.split()) for key, text in own.items() if isinstance(text, str)}
            for _, own in self.items
        ]
        keys = dict.fromkeys(key for own in texts for key in own)
        variety = {key: len({own[key] for own in texts if " " in own.get(key, "")}) for key in keys}
        ranked = sorted(keys, key=lambda key: -variety[key])
        wordy = [key for key in ranked if variety[key] >= _MIN_SHARE_DISTINCT * len(texts)]
        # A yes may be for a motion to set the matter aside, so what was asked belongs to the title.
        asked = [key for key in keys if key not in wordy[:1] and "question" in key.lower()]
        titles = []
        for own in texts:
            title = next((own[key] for key in wordy if own.get(key)), "")
            title = textwrap.shorten(title, _MAX_TITLE_LENGTH, placeholder="…")
            question = next((own[key] for key in asked if own.get(key) not in (None, title)), "")
            titles.append(f"{question}: {title}" if question and title else title or question)
        return titles

    def item_phrase(self, item: int) -> str:
        name, title = str(self.items[item][0]), self.titles[item]
        name = f"vote {name}" if name[:1].isdigit() else f"“{name}”"
        return f"{name} (“{title}”)" if title else name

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
    actors, items = (
        [(network.nodes[row], dict(network.attributes[network.nodes[row]])) for row in own.tolist()]
        for own in (rows, np.flatnonzero(~is_actor))
    )
    return Votes(actors, table, items)
