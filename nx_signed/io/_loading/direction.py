"""Decides whether a file's ties are edges or arcs, and builds the graph."""

from dataclasses import replace

import networkx as nx
import numpy as np

from nx_signed._core.building import build_graph, build_multigraph
from nx_signed._core.messages import argument
from nx_signed._core.network import Network, ties_from_edges
from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Ints, Mask
from nx_signed.io._base.journal import assume, counted, skip
from nx_signed.io._base.listing import Listing

# Pairs that stand in both orders may be slips if they are this few, or this rare.
_FEW_PAIRS, _FEW_SHARE, _RARE_SHARE = 5, 1 / 4, 1 / 50
_MANY_TIES = 20  # from which it is no chance that few nodes stand first


def with_direction(listing: Listing, directed: bool | None) -> Listing:
    """The listing with `directed` and `why` settled, and each edge or arc listed once."""
    if listing.mutual is None and _is_stacked_correlations(listing):
        skip(len(listing.nodes), "self-correlation")
        listing = listing.only(listing.tails < listing.heads)
        listing.mutual = np.ones(len(listing.ties), bool)
        listing.why = "because it lists a symmetric matrix"
    why = "as asked"
    if directed is None:
        directed, why = _direction(listing)

    mutual, loop = listing.mutual, listing.tails == listing.heads
    if not directed:
        arcs = ~loop if mutual is None else ~loop & ~mutual
        if why == "as asked" and arcs.any() and _mirrored(listing, arcs):
            listing = listing.only(~arcs | (listing.tails < listing.heads))
    tails, heads, ties, keys = listing.tails, listing.heads, listing.ties, listing.keys
    if directed and mutual is not None and mutual.any():
        twice = np.flatnonzero(mutual & ~loop)
        tails, heads = np.r_[tails, heads[twice]], np.r_[heads, tails[twice]]
        ties = ties + [dict(ties[i]) for i in twice]
        keys = keys and keys + [keys[i] for i in twice]

    return replace(
        listing,
        tails=tails,
        heads=heads,
        ties=ties,
        keys=keys,
        mutual=None,
        directed=directed,
        why=why,
    )


def as_graph(listing: Listing) -> nx.Graph:
    """The plainest kind of graph that loses no tie, once the direction is settled."""
    tails, heads, directed = listing.tails, listing.heads, bool(listing.directed)
    ends = (tails, heads) if directed else (np.minimum(tails, heads), np.maximum(tails, heads))
    pairs = np.sort(pair_codes(*ends))
    if listing.keys is None and (pairs[1:] != pairs[:-1]).all():
        G = build_graph(listing.nodes, tails, heads, listing.ties, directed)
    else:
        G = build_multigraph(listing.nodes, ends[0], ends[1], listing.ties, listing.keys, directed)
    G.graph.update(listing.graph)
    return G


def as_network(listing: Listing) -> Network:
    """The same ties as arrays, for a job that needs no graph."""
    values = np.array([tie["sign"] * abs(tie.get("weight", 1)) for tie in listing.ties], float)
    size, directed = len(listing.nodes), bool(listing.directed)
    ties = ties_from_edges(size, listing.tails, listing.heads, values, directed)
    return Network([name for name, _ in listing.nodes], ties, dict(listing.nodes))


def _direction(listing: Listing) -> tuple[bool, str]:
    why = listing.why or "as the file says"
    if listing.directed is not None:
        return listing.directed, why
    if listing.mutual is not None:
        return not listing.mutual.all(), why
    apart = listing.tails != listing.heads
    tails, heads = listing.tails[apart], listing.heads[apart]
    forward, backward = np.sort(pair_codes(tails, heads)), np.sort(pair_codes(heads, tails))
    both = np.unique(
        backward[forward.take(np.searchsorted(forward, backward), mode="clip") == backward]
    )
    if not len(both):
        firsts, seconds = len(np.unique(tails)), len(np.unique(heads))
        if not listing.has_titles and len(tails) >= _MANY_TIES and 1 < firsts <= seconds / 3:
            assume(
                f"it looks directed, since only {firsts:,} of its {len(listing.nodes):,} nodes "
                f"stand first in a row, but no pair is listed in both orders and it was read as "
                f"undirected. Pass {argument('directed', True)} or {argument('directed', False)}"
            )
        return False, "because no pair is listed in both orders"
    count, share = len(both) // 2, len(both) / 2 / (len(tails) - len(both) / 2)
    why = f"{counted(count, 'pair')} {'is' if count == 1 else 'are'} listed in both orders"
    if share < _RARE_SHARE or (count <= _FEW_PAIRS and share <= _FEW_SHARE):
        one, other = (listing.nodes[end][0] for end in divmod(int(both[0]), 2**32))
        assume(
            f"it was read as directed only because {why}, such as {one!r} and {other!r}. Pass "
            f"{argument('directed', False)} if that is a slip, or else {argument('directed', True)}"
        )
    return True, f"because {why}"


def _is_stacked_correlations(listing: Listing) -> bool:
    """Whether the ties are a whole correlation matrix, its diagonal of ones included."""
    loop = listing.tails == listing.heads
    if not 0 < loop.sum() == len(listing.nodes):
        return False
    values = np.array([tie.get("weight", 1) for tie in listing.ties])
    if not (np.allclose(values[loop], 1) and (abs(values) < 1 + 1e-9).all() and (values % 1).any()):
        return False
    there = np.argsort(pair_codes(listing.tails, listing.heads))
    back = np.argsort(pair_codes(listing.heads, listing.tails))
    paired = (listing.tails[there] == listing.heads[back]) & (
        listing.heads[there] == listing.tails[back]
    )
    return bool(paired.all() and np.allclose(values[there], values[back]))


def _mirrored(listing: Listing, arcs: Mask) -> bool:
    """Whether the arcs are an undirected graph with each edge written out both ways."""
    tails, heads, ties = listing.tails, listing.heads, listing.ties
    up, down = np.flatnonzero(arcs & (tails < heads)), np.flatnonzero(arcs & (tails > heads))
    if len(up) != len(down):
        return False
    there, back = pair_codes(tails[up], heads[up]), pair_codes(heads[down], tails[down])
    if (np.sort(there) != np.sort(back)).any():
        return False

    def described(codes: Ints, places: Ints) -> list[tuple[int, str]]:
        own = ({key: value for key, value in ties[i].items() if key != "id"} for i in places)
        return sorted(zip(codes.tolist(), map(repr, own)))

    return described(there, up) == described(back, down)
