"""The votes on which groups differ most."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple

import numpy as np

from nx_signed._core.arguments import count
from nx_signed._core.network import GraphLike, Network, Ties
from nx_signed._core.sparse_ops import from_entries, membership, with_values
from nx_signed._core.types import Floats, Ints
from nx_signed.community._partitions import Partition, labels_on
from nx_signed.io._loading.from_records import votes_from
from nx_signed.io._records.votes import Votes


def dividing_items(
    B: GraphLike,
    communities: Partition,
    k: int = 10,
    *,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> list[tuple[Hashable, dict[int, float]]]:
    """The votes on which the groups differ most.

    An item's score is the sum, over the votes cast on it, of the squared distance between the mean
    vote of the voter's group and that of everyone. So an item that splits the whole chamber counts
    for more than one that few voted on, or one that only sets a small group apart.

    Parameters
    ----------
    B : NetworkX graph, DataFrame or array
        Actors and the items that they voted on, as for `agreement_graph`.
    communities : list of sets, ``{actor: label}`` dict, or the name of an attribute of the actors
        Every actor exactly once.
    k : int
        The most items to return. An item on which the groups do not differ is never returned.
    sign, weight : str or None
        The edge attributes to read. Only the sign of a vote counts.

    Returns
    -------
    list
        ``(item, {place of the group: its mean vote})``, the most dividing first. A mean vote runs
        from -1, for all against, to 1. A group of which nobody voted on the item is left out.

    See Also
    --------
    agreement_graph, signed_communities, write_report

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> B = nx.Graph()
    >>> B.add_edges_from([("Ann", "tax"), ("Ann", "park"), ("Bo", "park")], sign=1)
    >>> B.add_edge("Bo", "tax", sign=-1)
    >>> nx_signed.dividing_items(B, [{"Ann"}, {"Bo"}])
    [('tax', {0: 1.0, 1: -1.0})]
    """
    k = count("k", k)
    named = None  # for a graph that does not mark its two sides
    if not isinstance(communities, str | Mapping):
        communities = [list(group) for group in communities]
    if hasattr(B, "nodes") and not any("bipartite" in own for _, own in B.nodes(data=True)):
        named = _members(communities)
    votes = votes_from(B, named, sign, weight)
    tally = Tally.of(votes, labels_on(_actors_of(votes), communities))
    means = tally.means
    return [
        (
            votes.items[item][0],
            {group: float(means[group, item]) for group in np.flatnonzero(voted).tolist()},
        )
        for item in tally.most_dividing(k)
        for voted in [tally.cast[:, item]]
    ]


class Tally(NamedTuple):
    """How the groups voted. Each array has a row for each group and a column for each item."""

    cast: Floats
    net: Floats  # the votes for, less those against

    @staticmethod
    def of(votes: Votes, labels: Ints) -> "Tally":
        """`labels` are in the order of the actors."""
        signs = with_values(votes.table, np.sign(votes.table.data))
        groups = membership(labels, int(labels.max(initial=-1)) + 1)
        return Tally((groups @ abs(signs)).toarray(), (groups @ signs).toarray())

    def among(self, groups: list[int]) -> "Tally":
        return Tally(self.cast[groups], self.net[groups])

    @property
    def means(self) -> Floats:
        """From -1 to 1; NaN where nobody in a group voted."""
        return self.net / np.where(self.cast > 0, self.cast, np.nan)

    def most_dividing(self, k: int) -> list[int]:
        """The items with the largest sum of squares between the groups."""
        overall = self.net.sum(axis=0) / np.maximum(self.cast.sum(axis=0), 1)
        squares = np.nansum(self.cast * (self.means - overall) ** 2, axis=0).round(9)
        return [item for item in np.argsort(-squares, kind="stable")[:k].tolist() if squares[item]]


def _members(communities: Partition) -> list[Hashable] | None:
    if isinstance(communities, str):
        return None
    if isinstance(communities, Mapping):
        return list(communities)
    return [node for group in communities for node in group]


def _actors_of(votes: Votes) -> Network:
    """The actors as a network without ties."""
    size, nowhere = len(votes.actors), np.empty(0, np.intp)
    empty = from_entries(np.empty(0), nowhere, nowhere, (size, size))
    return Network(
        [name for name, _ in votes.actors], Ties(empty, empty, False), dict(votes.actors)
    )
