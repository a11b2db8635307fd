"""Two random versions of a graph: one with its signs shuffled, and one with its ties rewired."""

from collections.abc import Hashable

import networkx as nx
import numpy as np

from nx_signed._core.arguments import generator
from nx_signed._core.building import Attributes, build_graph, build_multigraph
from nx_signed._core.memory import paused_collector
from nx_signed._core.messages import warn
from nx_signed._core.network import Edges, GraphLike, as_number, graph_from, read_edges
from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Floats, Ints, Seed


def shuffle_signs(
    G: GraphLike, *, seed: Seed = None, sign: Hashable = "sign", weight: Hashable = "weight"
) -> nx.Graph:
    """A copy of G with the same ties, and its signs dealt out to them at random.

    Each tie keeps its strength and its other attributes. Comparing G with such copies asks
    whether it matters *which* ties are hostile.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    seed : int or random generator, optional
    sign, weight : str or None
        The edge attributes to read, and to write.

    Returns
    -------
    graph of the same kind as G

    See Also
    --------
    rewire_signed, significance

    References
    ----------
    J. Leskovec, D. Huttenlocher and J. Kleinberg, "Signed networks in social media", CHI 2010.

    Examples
    --------
    >>> import nx_signed
    >>> H = nx_signed.shuffle_signs(nx_signed.highland_tribes_graph(), seed=0)
    >>> H.number_of_edges(), sum(sign < 0 for _, _, sign in H.edges(data="sign"))
    (58, 29)
    """
    G, sign, weight = graph_from(G, sign, weight)
    return Randomiser(G, sign, weight).shuffled(generator(seed))


def rewire_signed(
    G: GraphLike, *, seed: Seed = None, sign: Hashable = "sign", weight: Hashable = "weight"
) -> nx.Graph:
    """A random graph in which every node has as many friendly and hostile ties as it has in G.

    Two ties of one sign, a-b and c-d, become a-d and c-b, many times over. If those two places
    hold ties of the other sign, the four trade places, so that a complete graph is mixed too. No
    loop or repeated tie is made, and on a DiGraph the counts in and out are both kept. Strengths
    and other attributes move with their ties. Comparing G with such graphs asks whether it shows
    more than that some nodes are liked, and others disliked.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    seed : int or random generator, optional
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    graph of the same kind as G

    Warns
    -----
    SignedGraphWarning
        If no two ties could be swapped, as in a star.

    See Also
    --------
    shuffle_signs, significance

    References
    ----------
    S. Maslov and K. Sneppen, Science 296, 910 (2002); M. Rubinov and O. Sporns, NeuroImage 56,
    2068 (2011).

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> nx_signed.signed_degree(nx_signed.rewire_signed(G, seed=0)) == nx_signed.signed_degree(G)
    True
    """
    G, sign, weight = graph_from(G, sign, weight)
    return Randomiser(G, sign, weight).rewired(generator(seed))


class Randomiser:
    """Makes random versions of one graph, which it reads only once."""

    def __init__(self, G: nx.Graph, sign: Hashable, weight: Hashable) -> None:
        self._edges: Edges = read_edges(G, sign, weight)
        self._sign, self._weight, self._about = sign, weight, dict(G.graph)
        self._directed, self._multiple = G.is_directed(), G.is_multigraph()
        with paused_collector():
            self._nodes = list(G.nodes(data=True))
            self._ties: list[Attributes] = [tie for *_, tie in G.edges(data=True)]
            self._keys = [key for *_, key in G.edges(keys=True)] if self._multiple else None

    def shuffled(self, rng: np.random.Generator) -> nx.Graph:
        _, tails, heads, values = self._edges
        real, sides = np.flatnonzero(values), np.sign(values).astype(int)
        sides[real] = rng.permutation(sides[real])
        sign, weight = self._sign, "weight" if self._weight is None else self._weight
        with paused_collector():
            ties = list(map(dict, self._ties))
            has_sign = bool(ties) and sign not in (None, self._weight) and sign in ties[0]
            # Weights keep to the graph's own habit: signed, or strengths beside a sign.
            signed = not has_sign or any(str(tie.get(weight))[0] == "-" for tie in ties)
            for row in np.flatnonzero(sides * values < 0).tolist():
                if has_sign:
                    ties[row][sign] = int(sides[row])
                if signed and (weight in ties[row] or not has_sign):
                    strength = abs(as_number(ties[row].get(weight, 1)))
                    ties[row][weight] = float(sides[row] * strength)
            return self._graph(tails, heads, ties)

    def rewired(self, rng: np.random.Generator) -> nx.Graph:
        _, tails, heads, values = self._edges
        tails, heads, swaps = swapped_ends(tails, heads, np.sign(values), self._directed, rng)
        if len(values) > 1 and not swaps:
            warn("no two ties of this network can be swapped, so rewiring leaves it as it is")
        with paused_collector():
            return self._graph(tails, heads, list(map(dict, self._ties)))

    def _graph(self, tails: Ints, heads: Ints, ties: list[Attributes]) -> nx.Graph:
        nodes = ((node, dict(attributes)) for node, attributes in self._nodes)
        if not self._directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        if self._multiple:
            H = build_multigraph(nodes, tails, heads, ties, self._keys, self._directed)
        else:
            H = build_graph(nodes, tails, heads, ties, self._directed)
        H.graph.update(self._about)
        return H


# Swaps of the ends of ties, many at a time.


_MOVES = 6  # of each tie on average, which leaves about one in 400 where it was
_TRIAL, _MOST_ROUNDS = 5, 600
_FEW_TIES = 20_000  # ties times rounds that even a tiny graph gets, where rounds cost nothing


def swapped_ends(
    tails: Ints, heads: Ints, sides: Floats, directed: bool, rng: np.random.Generator
) -> tuple[Ints, Ints, int]:
    """New ends for the ties, and the number of swaps. Loops and ties of strength 0 stay."""
    tails, heads = tails.copy(), heads.copy()
    kinds: list[Ints] = [np.flatnonzero((sides == side) & (tails != heads)) for side in (1, -1)]
    if max(map(len, kinds)) < 2:
        return tails, heads, 0
    # In a dense graph most swaps involve four ties, and too many at once would all collide.
    dense = len(tails) > 0.1 * len(np.union1d(tails, heads)) ** 2 * (1 + directed)
    share = 0.3 if dense else 1.0
    swaps = sum(_round(tails, heads, sides, kinds, share, directed, rng) for _ in range(_TRIAL))
    needed = _MOVES * len(tails) * _TRIAL / max(2 * swaps, 1)
    for _ in range(int(min(max(needed, min(_FEW_TIES / len(tails), 50)), _MOST_ROUNDS)) - _TRIAL):
        swaps += _round(tails, heads, sides, kinds, share, directed, rng)
    return tails, heads, swaps


def _round(
    tails: Ints,
    heads: Ints,
    sides: Floats,
    kinds: list[Ints],
    share: float,
    directed: bool,
    rng: np.random.Generator,
) -> int:
    def codes(one: Ints, other: Ints) -> Ints:
        return (
            pair_codes(one, other)
            if directed
            else pair_codes(np.minimum(one, other), np.maximum(one, other))
        )

    # A random number of pairs keeps a tiny graph from merely swinging between two states.
    counts = [rng.binomial(len(kind) // 2, 0.95 * share) for kind in kinds]
    first, second = np.hstack(
        [rng.permutation(k)[: 2 * n].reshape(2, -1) for k, n in zip(kinds, counts)]
    )
    turned = rng.random(len(first)) < (0 if directed else 0.5)
    a, b = tails[first], heads[first]
    c = np.where(turned, heads[second], tails[second])
    d = np.where(turned, tails[second], heads[second])

    present = codes(tails, heads)
    order, wanted = np.argsort(present), np.r_[codes(a, d), codes(c, b)]
    ranked = np.argsort(wanted)
    holder: Ints = np.empty(len(wanted), np.intp)
    holder[ranked] = order.take(np.searchsorted(present[order], wanted[ranked]), mode="clip")
    taken, holder = (present[holder] == wanted).reshape(2, -1), holder.reshape(2, -1)
    trading = (taken & (sides[holder] == -sides[first])).all(axis=0)
    allowed = np.flatnonzero((a != d) & (c != b) & (trading | ~taken.any(axis=0)))

    touched = np.vstack([present[first], present[second], wanted.reshape(2, -1)])[:, allowed]
    _, place, uses = np.unique(touched.ravel(), return_inverse=True, return_counts=True)
    done = allowed[(uses[place] == 1).reshape(4, -1).all(axis=0)]
    traded = done[trading[done]]
    tails[holder[0, traded]], heads[holder[0, traded]] = a[traded], b[traded]
    tails[holder[1, traded]], heads[holder[1, traded]] = c[traded], d[traded]
    heads[first[done]], tails[second[done]], heads[second[done]] = d[done], c[done], b[done]
    return len(done) + len(traded)
