"""Turns a graph into sparse arrays and checks it. Nothing behind this module checks again."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, compress, repeat
from operator import methodcaller
from typing import Any, NamedTuple, Protocol, TypeAlias
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from nx_signed._core.arguments import InputError, is_no_label
from nx_signed._core.messages import argument, warn
from nx_signed._core.sign_words import word_sign
from nx_signed._core.sparse_ops import (
    entries_at,
    from_entries,
    keeping,
    off_diagonal,
    row_of_entry,
    row_sums,
    upper_entries,
    with_values,
)
from nx_signed._core.types import Floats, Ints, Mask, Sparse


@dataclass(frozen=True)
class Ties:
    """A₊ and A₋: positive, finite strengths, symmetric unless `directed`."""

    positive: Sparse
    negative: Sparse
    directed: bool

    @property
    def size(self) -> int:
        return self.positive.shape[0]

    @cached_property
    def positive_degree(self) -> Floats:
        return row_sums(self.positive)

    @cached_property
    def negative_degree(self) -> Floats:
        return row_sums(self.negative)

    @cached_property
    def degree(self) -> Floats:
        return self.positive_degree + self.negative_degree

    @cached_property
    def divisor(self) -> Floats:
        """The diagonal of K, with 1 for a node that has no way out."""
        return np.where(self.degree > 0, self.degree, 1.0)

    @cached_property
    def neighbours(self) -> Ints:
        """How many nodes each has a tie to, of either sign."""
        return np.diff(self.mixed(1, 1).indptr)

    def mixed(self, positive: float, negative: float) -> Sparse:
        """The array ``positive * A₊ + negative * A₋``."""
        if positive and not negative:
            return positive * self.positive
        return positive * self.positive + negative * self.negative

    @cached_property
    def prominence(self) -> Floats:
        """The strength of all a node's ties, in and out, or 1 if it has none."""
        both = self.degree + (row_sums(self.mixed(1, 1).T) if self.directed else 0)
        return np.where(both > 0, both, 1.0)

    def components(self) -> Ints:
        """The connected component of each node, whatever the signs and directions."""
        return connected_components(self.mixed(1, 1), directed=False)[1]

    def among(self, nodes: Ints) -> Ties:
        both = [part[nodes][:, nodes].sorted_indices() for part in (self.positive, self.negative)]
        return Ties(both[0], both[1], self.directed)

    def undirected(self) -> Ties:
        """Arcs as edges; opposite arcs add up."""
        if not self.directed:
            return self
        both = [(part + part.T).tocsr() for part in (self.positive, self.negative)]
        return Ties(both[0], both[1], False)

    def reversed(self) -> Ties:
        """Every arc turned round."""
        if not self.directed:
            return self
        return Ties(self.positive.T.tocsr(), self.negative.T.tocsr(), True)

    def loopless(self) -> Ties:
        return Ties(off_diagonal(self.positive), off_diagonal(self.negative), self.directed)

    @cached_property
    def pairs(self) -> tuple[Ints, Ints, Floats, Floats]:
        """Of an undirected graph, each tied pair once: its ends, friendship and hostility."""
        tails, heads, _ = upper_entries(self.mixed(1, 1))
        friendly, hostile = (entries_at(A, tails, heads) for A in (self.positive, self.negative))
        return tails, heads, friendly, hostile

    def by_pair(self, change: Callable[[Floats, Floats], tuple[Floats, Floats]]) -> Ties:
        """The same `pairs`, with the friendship and hostility that `change` gives them."""
        tails, heads, *strengths = self.pairs
        halves = (
            from_entries(new, tails, heads, self.positive.shape) for new in change(*strengths)
        )
        positive, negative = ((half + half.T).tocsr() for half in halves)
        return Ties(positive, negative, False)

    def rescaled(self) -> Ties:
        """The same ties in a unit that centres them on 1. A power of two changes no digit."""
        parts = [part.data for part in (self.positive, self.negative) if part.nnz]
        if not parts:
            return self
        ends = np.frexp([min(map(np.min, parts)), max(map(np.max, parts))])[1]
        shift = 1 - int(ends.sum()) // 2
        if not shift:
            return self
        both = [with_values(A, np.ldexp(A.data, shift)) for A in (self.positive, self.negative)]
        return Ties(both[0], both[1], self.directed)


_BATCH = 256
_WIDEST_SPAN = 1e200
_values = methodcaller("values")
_kept: WeakKeyDictionary[nx.Graph, dict[Any, Any]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Network:
    """Ties, and the node that each row stands for."""

    nodes: list[Hashable]
    ties: Ties
    attributes: Mapping[Hashable, Mapping[Hashable, Any]] = field(default_factory=dict)  # by node

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        return dict(zip(self.nodes, range(len(self.nodes))))

    def position(self, node: Any, role: str = "source") -> int:
        """The row of a node. `role` names it in the error."""
        if type(node) is int and 0 <= node < len(self.nodes) and self.nodes[node] == node:
            return node
        try:
            return self._index[node]
        except (KeyError, TypeError):
            alike = [other for other in self.nodes if str(other).lower() == str(node).lower()]
            hint = f"did you mean {alike[0]!r}?" if alike else f"nodes look like {self.nodes[:3]}"
            raise nx.NodeNotFound(f"{role} {node!r} is not in the graph: {hint}") from None

    def positions(self, nodes: Any, role: str = "source") -> Ints:
        """The rows of several nodes, of one node, or of all for None."""
        if nodes is None:
            return np.arange(len(self.nodes))
        lone = isinstance(nodes, str) or not isinstance(nodes, Iterable)
        if lone or (isinstance(nodes, tuple | frozenset) and nodes in self._index):
            nodes = [nodes]
        return np.array([self.position(node, role) for node in nodes], dtype=np.intp)

    def seeds(self, source: Any) -> tuple[Ints, Floats]:
        """The rows and the values of one node, or of the seeds that `seed_values` reads."""
        values = self.seed_values(source)
        role = "source" if len(values) == 1 else "seed"
        rows = np.array([self.position(node, role) for node in values], np.intp)
        return rows, np.array(list(values.values()))

    def seed_values(self, seeds: Any) -> dict[Hashable, float]:
        """Checked values, from a dict or Series of them, several nodes, or one node."""
        if isinstance(seeds, str | bytes) or not isinstance(seeds, Iterable):
            return {seeds: 1.0}
        with suppress(TypeError):  # a tuple may be a node, or be meant as one that is missing
            if seeds in self._index or (
                isinstance(seeds, tuple) and seeds and self._index.keys().isdisjoint(seeds)
            ):
                return {seeds: 1.0}
        if len(getattr(seeds, "shape", ())) > 1:
            raise InputError("the seeds are a whole table: pass one column, indexed by the nodes")
        values: dict[Hashable, float] = {}
        for node, given in seeds.items() if hasattr(seeds, "items") else zip(seeds, repeat(1)):
            value = math.nan if isinstance(given, str) else as_number(given)
            if not isinstance(node, Hashable):
                raise InputError(f"the seed {node!r} is no node: give values as {{node: value}}")
            if not math.isfinite(value):
                raise InputError(f"the seed {node!r} has the value {given!r}: give a finite number")
            if values.setdefault(node, value) != value:
                raise InputError(f"the seed {node!r} has two values, {values[node]} and {value}")
        if not values:
            raise InputError("there are no seeds: name at least one node")
        if not any(values.values()):
            raise InputError("every seed has the value 0, so the walk has nowhere to start")
        return values

    def in_name_order(self) -> tuple[Ints, Ties]:
        """The rows sorted by node name, and the ties in that order.

        A random search run on these gives the same answer however the graph was put together.
        """
        order = self.name_order()
        return order, self.ties.among(order)

    def name_order(self) -> Ints:
        names: list[Any] = self.nodes
        if set(map(type, names)) not in ({int}, {str}):
            names = [(type(node).__name__, repr(node)) for node in names]
        return np.array(sorted(range(len(names)), key=names.__getitem__), dtype=np.intp)

    @cached_property
    def name_rank(self) -> Ints:
        """Each node's place in the order of the names."""
        return np.argsort(self.name_order())

    def plain_attributes(self) -> dict[str, list[Any]]:
        """The nodes' attributes that are text or numbers, as columns with None for a gap."""
        own = [self.attributes.get(node, {}) for node in self.nodes]
        columns = {}
        for key in dict.fromkeys(chain.from_iterable(own)):
            values = [None if is_no_label(value := each.get(key)) else value for each in own]
            values = [value.item() if isinstance(value, np.generic) else value for value in values]
            if all(isinstance(value, str | int | float | None) for value in values):
                columns[str(key)] = values
        return columns

    def by_node(self, values: Any) -> dict[Hashable, Any]:
        """An array as a dict of Python numbers."""
        return dict(zip(self.nodes, values.tolist()))


class Edges(NamedTuple):
    """Each edge once, in the order of ``G.edges``, with its sign times its strength."""

    nodes: list[Hashable]
    tails: Ints
    heads: Ints
    values: Floats


def is_transition_graph(G: object) -> bool:
    """Whether `transition_graph` made this."""
    return isinstance(G, nx.DiGraph) and len(G) > 0 and all("walker" in d for d in G.nodes.values())


def keep_arrays_of(G: nx.Graph) -> None:
    """Read this graph's edges only once. It is for a graph that no user holds and none changes."""
    _kept[G] = {}


def read_edges(G: nx.Graph, sign: Hashable, weight: Hashable) -> Edges:
    """Check and list the edges of any kind of graph."""
    if not isinstance(G, nx.Graph):
        raise InputError(f"expected a NetworkX graph, not {type(G).__name__}")
    kept = _kept.get(G, {}) if _kept else {}  # a user's class of graph need not be hashable
    if (sign, weight) not in kept:
        kept[sign, weight] = _checked_edges(G, sign, weight)
    return kept[sign, weight]


def _checked_edges(G: nx.Graph, sign: Hashable, weight: Hashable) -> Edges:
    nodes = list(G)
    ends: list[Ints] = [np.empty((2, 0), np.int32)]
    signs: list[Any] = []
    weights: list[Any] = []
    for batch, attributes in _batches(G, nodes):
        ends.append(batch)
        signs += _column(attributes, sign, None)
        weights += _column(attributes, weight, 1.0)
    tails, heads = np.concatenate(ends, axis=1)

    def found() -> str:
        names = sorted({repr(key) for *_, data in G.edges(data=True) for key in data})
        return f"edge attributes found: {', '.join(names) or 'none'}"

    def unsigned() -> str:
        return (
            f"no edge has a {sign!r} attribute or a negative weight ({found()}). Name the "
            f"attribute that holds the signs with {argument('sign')}, or pass "
            f"{argument('sign', None)} to treat every edge as friendly. That also suits "
            "correlations that are all positive"
        )

    def name(edge: int) -> str:
        return repr((nodes[tails[edge]], nodes[heads[edge]]))

    in_weights = sign is None or sign == weight
    if weight is None and signs.count(None) == len(signs):
        # The weights may still carry the signs, though their strengths are not wanted.
        given = np.array([as_number(tie.get("weight")) for *_, tie in G.edges(data=True)])
        weights = np.sign(np.nan_to_num(given, nan=1)).tolist() if (given < 0).any() else weights
    values = signed_strengths(None if in_weights else signs, weights, name, unsigned)
    for role, key, instead in (
        ("sign", sign, "the signs were taken from the weights"),
        ("weight", weight, "every tie was given strength 1"),
    ):
        named = key is not None and key != role
        if named and len(values) and not any(key in data for *_, data in G.edges(data=True)):
            warn(f"no edge has the attribute in {argument(role, key)}, so {instead} ({found()})")
    return Edges(nodes, tails, heads, values)


def _batches(G: nx.Graph, nodes: list[Hashable]) -> Iterator[tuple[Ints, list[Any]]]:
    """The ends and attribute dicts of the edges, a few nodes at a time.

    Reading a large graph is bound by cache misses. Every loop here runs in C, and a batch
    stays in the cache from the first loop to the last.
    """
    numbered = set(map(type, nodes)) == {int} and nodes == list(range(len(nodes)))
    index = {} if numbered else dict(zip(nodes, range(len(nodes))))
    adjacency = G._adj
    for start in range(0, len(nodes), _BATCH):
        neighbours = list(map(adjacency.__getitem__, nodes[start : start + _BATCH]))
        others = list(chain.from_iterable(neighbours))
        heads = np.fromiter(others if numbered else map(index.get, others), np.int32, len(others))
        rows = np.arange(start, start + len(neighbours), dtype=np.int32)
        ends = np.array([np.repeat(rows, list(map(len, neighbours))), heads])
        attributes = list(chain.from_iterable(map(_values, neighbours)))
        if not G.is_directed():
            once = ends[0] <= ends[1]
            ends, attributes = ends[:, once], list(compress(attributes, once.tobytes()))
        if G.is_multigraph():
            ends = np.repeat(ends, list(map(len, attributes)), axis=1)
            attributes = list(chain.from_iterable(map(_values, attributes)))
        yield ends, attributes


def _column(attributes: list[Any], key: Hashable, default: Any) -> list[Any]:
    if key is None:
        return [default] * len(attributes)
    try:
        return list(map(dict.get, attributes, repeat(key), repeat(default)))
    except TypeError:  # a graph class whose attributes are not dicts
        return [edge.get(key, default) for edge in attributes]


def read_network(
    G: nx.Graph, sign: Hashable, weight: Hashable, nodelist: Iterable[Hashable] | None = None
) -> Network:
    """Check a graph and return its arrays, in the order of `nodelist` if given."""
    return _reordered(network_of(G, read_edges(G, sign, weight)), nodelist)


def network_of(G: nx.Graph, edges: Edges) -> Network:
    """The arrays of a graph whose edges have been read."""
    nodes, tails, heads, values = edges
    if G.is_multigraph():  # so that the rounding of a sum does not depend on the order of edges
        order = np.lexsort((values, np.maximum(tails, heads), np.minimum(tails, heads)))
        tails, heads, values = tails[order], heads[order], values[order]
    ties = ties_from_edges(len(nodes), tails, heads, values, G.is_directed())
    return Network(nodes, ties, G.nodes)


def read_matrix(
    adjacency: Any, sign: Hashable, weight: Hashable, nodelist: Iterable[Hashable] | None
) -> Network:
    """Check a signed adjacency, whose nodes are its row numbers."""
    shape = adjacency.shape
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {shape}")
    if adjacency.dtype.kind not in "biuf":
        raise InputError(f"an adjacency matrix must hold real numbers, not {adjacency.dtype}")
    matrix = sparse.csr_array(adjacency.astype(float))
    matrix.sum_duplicates()
    not_finite = np.flatnonzero(~np.isfinite(matrix.data))
    if len(not_finite):
        bad = not_finite[0]
        raise InputError(
            f"edge ({row_of_entry(matrix)[bad]}, {matrix.indices[bad]}) of the adjacency matrix is "
            f"{matrix.data[bad]}: give it a finite number"
        )
    for role, key in (("sign", sign), ("weight", weight)):
        if key not in (None, role):
            warn(f"an adjacency matrix has no attributes, so leave out {argument(role, key)}")
    if weight is None:
        matrix.data = np.sign(matrix.data)
    _check_span(matrix.data)
    places = (part.astype(np.int32, copy=False) for part in (matrix.indices, matrix.indptr))
    strengths = sparse.csr_array((abs(matrix.data), *places), shape=shape)
    parts = keeping(strengths, matrix.data > 0), keeping(strengths, matrix.data < 0)
    ties = Ties(*parts, directed=bool((matrix != matrix.T).nnz))
    return _reordered(Network(list(range(shape[0])), ties), nodelist)


def _check_span(values: Floats) -> None:
    strengths = abs(values[values != 0])
    if len(strengths):
        least, most = float(strengths.min()), float(strengths.max())
        if most / _WIDEST_SPAN > least or most * len(strengths) > 1e307:
            raise InputError(
                f"weights from {least:g} to {most:g} overflow floating point: "
                "rescale them, or remove the negligible edges"
            )


def ties_from_edges(size: int, tails: Ints, heads: Ints, values: Floats, directed: bool) -> Ties:
    """Add up edges, each given once, into A₊ and A₋."""
    _check_span(values)

    def part(chosen: Any) -> Sparse:
        rows, columns, data = tails[chosen], heads[chosen], abs(values[chosen])
        matrix = from_entries(data, rows, columns, (size, size))
        if directed:
            return matrix
        return matrix + from_entries(data * (rows != columns), columns, rows, (size, size))

    return Ties(part(values > 0), part(values < 0), directed)


def _reordered(network: Network, nodelist: Iterable[Hashable] | None) -> Network:
    if nodelist is None:
        return network
    order = network.positions(list(nodelist), "nodelist entry")
    times = np.bincount(order, minlength=len(network.nodes))
    not_once = np.flatnonzero(times != 1)
    if len(not_once):
        wrong = not_once[0]
        raise InputError(
            f"nodelist must name every node once, but has {network.nodes[wrong]!r} "
            f"{times[wrong]} times. To leave nodes out, pass G.subgraph(nodes)"
        )
    nodes = [network.nodes[row] for row in order]
    return Network(nodes, network.ties.among(order), network.attributes)


_MINUSES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{FULLWIDTH HYPHEN-MINUS}", "---")
_NUMBERS = (int, float, np.integer, np.floating)


def plain_minus(text: str) -> str:
    """Replace the minus signs of typesetting with the keyboard's."""
    return text if text.isascii() else text.translate(_MINUSES)


def as_number(value: Any) -> float:
    """A number or its text as a float; NaN if it is neither."""
    if isinstance(value, complex | np.complexfloating | np.ndarray):
        return math.nan
    try:
        return float(plain_minus(value) if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def as_sign(value: Any) -> float:
    """A number whose sign is the one meant; NaN if none is."""
    word = word_sign(plain_minus(value)) if isinstance(value, str) else None
    return word or as_number(value)


def signed_strengths(
    given_signs: list[Any] | None,
    given_weights: list[Any],
    name: Callable[[int], str],
    unsigned: Callable[[], str],
) -> Floats:
    """Sign times strength for each edge. Without `given_signs` the weights carry the signs.

    For errors, `name` describes one edge and `unsigned` a graph that has no sign at all.
    """

    def refuse(bad: Mask, problem: str) -> None:
        if bad.any():
            first = int(bad.argmax())
            found = {"sign": given_signs and given_signs[first], "weight": given_weights[first]}
            others = f" (and {bad.sum() - 1:,} more)" if bad.sum() > 1 else ""
            raise InputError(f"edge {name(first)}{others} {problem.format(**found)}")

    weights = _numbers(given_weights, as_number)
    refuse(~np.isfinite(weights), "has weight {weight!r}: give it a finite number")
    if not given_signs:
        return weights

    signs = _numbers(given_signs, as_sign)
    if not np.isfinite(signs).all():
        missing = np.array([value is None for value in given_signs])
        if missing.all():
            if (weights < 0).any():
                return weights
            raise InputError(unsigned())
        refuse(missing, "has no sign though other edges do: set it to +1 or -1")
        refuse(
            ~np.isfinite(signs),
            "has the unreadable sign {sign!r}: use a non-zero finite number, "
            "'+', '-', 'positive' or 'negative'",
        )
    refuse(
        signs == 0,
        "has sign {sign!r}, which could mean hostile or no tie: "
        "use -1 for a hostile edge, or remove the edge",
    )
    refuse(
        (signs > 0) & (weights < 0),
        "has the positive sign {sign!r} but the negative weight {weight!r}: "
        f"correct one, or pass {argument('sign', None)} to take the signs from the weights",
    )
    return np.copysign(weights, signs)


def _numbers(values: list[Any], convert: Callable[[Any], float]) -> Floats:
    kinds = set(map(type, values))
    if all(issubclass(kind, _NUMBERS) for kind in kinds):
        with suppress(OverflowError):
            return np.fromiter(values, float, len(values))
    if kinds <= {str, type(None)}:
        convert = {text: convert(text) for text in set(values)}.__getitem__
    return np.fromiter(map(convert, values), float, len(values))


def _is_one_of(data: object, package: str, *classes: str) -> bool:
    module = sys.modules.get(package)  # nobody has such a table without having imported it
    return module is not None and isinstance(data, tuple(getattr(module, c) for c in classes))


def is_pandas(data: object) -> bool:
    return _is_one_of(data, "pandas", "DataFrame", "Series")


def is_frame(data: object) -> bool:
    arrow = _is_one_of(data, "pyarrow", "Table", "RecordBatch")
    return is_pandas(data) or arrow or _is_one_of(data, "polars", "DataFrame")


class _Frame(Protocol):
    """A DataFrame or a Series, from a package that we need not import."""

    @property
    def shape(self) -> tuple[int, ...]: ...


# What a function takes as its graph: a graph, or a table that `as_signed_graph` reads.
GraphLike: TypeAlias = nx.Graph | np.ndarray | sparse.sparray | sparse.spmatrix | _Frame


def is_table(data: object) -> bool:
    return isinstance(data, np.ndarray) or sparse.issparse(data) or is_frame(data)


def graph_from(G: GraphLike, sign: Any, weight: Any) -> tuple[nx.Graph, Any, Any]:
    """The first argument of a public function as a graph, and the attributes to read in that."""
    if not is_table(G):
        return G, sign, weight
    from nx_signed.io import as_signed_graph  # only a table needs the readers

    graph = as_signed_graph(G, sign=sign, weight=weight)
    return graph, "sign", None if weight is None else "weight"
