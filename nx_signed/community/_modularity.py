"""Traag and Bruggeman's signed modularity. `signed_modularity` gives the formula and the reference.

The searches use `Modularity`, which keeps the modularity matrix as a sparse part less one of low
rank, and so never builds an N × N array for a large network.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from nx_signed._core.arguments import InputError, choice, number
from nx_signed._core.compiling import compiled
from nx_signed._core.messages import bare_argument
from nx_signed._core.network import GraphLike, Ties, graph_from, read_network
from nx_signed._core.options import MODULARITIES, ModularityForm
from nx_signed._core.sparse_ops import membership, off_diagonal, row_of_entry, row_sums
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._linalg import block_passes
from nx_signed.community._partitions import Partition, labels_on

Resolution: TypeAlias = float | tuple[float, float]  # for both signs, or (friendly, hostile)
_SECONDS_PER_LINK = 4e-6  # that all the rough products of one search take in SciPy


def signed_modularity(
    G: GraphLike,
    communities: Partition,
    *,
    resolution: Resolution = 1.0,
    null: ModularityForm = "symmetric",
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> float:
    """How much more friendship, and less hostility, lies within communities than by chance.

    ``Q = Σ [A[u, v] - γ₊ k₊[u] k₊[v] / Σk₊ + γ₋ k₋[u] k₋[v] / Σk₋] / (Σk₊ + Σk₋)``
    over the ordered pairs within a community. On a DiGraph the degrees are those out of u and
    into v. A graph without edges scores 0.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute
        Every node exactly once.
    resolution : (friendly, hostile), or one number for both
        γ₊ and γ₋. A higher γ₊ favours smaller communities, and a higher γ₋ larger ones. One
        number pulls both ways, and so favours smaller communities only where friendship outweighs
        hostility.
    null : "symmetric" or "asymmetric"
        "asymmetric" divides the friendly terms by Σk₊ alone, so that friendship counts for more
        than hostility. Rubinov and Sporns proposed it for correlations between brain regions.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    float
        Higher is better, and a single community of all nodes scores 0 at a resolution of 1.

    See Also
    --------
    signed_communities, community_summary

    References
    ----------
    V. A. Traag and J. Bruggeman, Physical Review E 80, 036115 (2009); M. Rubinov and O. Sporns,
    NeuroImage 56, 2068 (2011).

    Examples
    --------
    >>> import nx_signed
    >>> G = nx_signed.highland_tribes_graph()
    >>> round(nx_signed.signed_modularity(G, dict(G.nodes("faction"))), 6)
    0.431034
    """
    G, sign, weight = graph_from(G, sign, weight)
    resolution, null = checked_resolution(resolution), choice("null", null, MODULARITIES)
    network = read_network(G, sign, weight)
    return Modularity.of(network.ties, resolution, null).value(labels_on(network, communities))


@dataclass(frozen=True)
class Modularity:
    """The sum within groups of the symmetric matrix ``B = observed - left @ right.T``."""

    observed: Sparse
    left: Floats
    right: Floats

    @staticmethod
    def of(ties: Ties, resolution: Resolution = 1.0, null: str = "symmetric") -> Modularity:
        total = ties.degree.sum() or 1.0
        friendly = (ties.positive_degree.sum() or 1.0) if null == "asymmetric" else total
        positive, negative = ties.positive / friendly, ties.negative / total
        left, right = [], []
        for sign, scale, part in zip((1, -1), by_sign(resolution), (positive, negative)):
            out, into = row_sums(part), row_sums(part.T)
            orders = [(out, into), (into, out)] if ties.directed else [(out, into)]
            left += [a * (sign * scale / len(orders) / (out.sum() or 1)) for a, _ in orders]
            right += [b for _, b in orders]
        observed = positive - negative
        if ties.directed:
            observed = ((observed + observed.T) / 2).tocsr()
        return Modularity(observed, np.column_stack(left), np.column_stack(right))

    @property
    def size(self) -> int:
        return len(self.left)

    @cached_property
    def links(self) -> Sparse:
        return off_diagonal(self.observed)

    @cached_property
    def own_null(self) -> Floats:
        return np.einsum("ij,ij->i", self.left, self.right)

    def dense(self) -> Floats:
        """B without its diagonal, which is the same for every partition."""
        matrix = self.observed.toarray() - np.einsum("ir,jr->ij", self.left, self.right)
        np.fill_diagonal(matrix, 0)
        return matrix

    def rough_product(self) -> Callable[[Floats], Floats]:
        """``dense() @ columns`` in single precision, which is twice as fast."""
        parts = self.left, self.right.T, self.own_null[:, None]
        left, right, own = (part.astype(np.float32) for part in parts)
        passes = compiled(block_passes, _SECONDS_PER_LINK * self.links.nnz)
        links = passes.Matrix(self.links, np.float32)

        def multiply(columns: Floats) -> Floats:
            if passes.WIDTH not in (None, columns.shape[1]):
                image = (self.links @ columns).astype(np.float32)
            else:
                links.multiply(columns, image := np.empty_like(columns))
            image -= left @ (right @ columns)
            image += own * columns
            return image

        return multiply

    def value(self, labels: Ints) -> float:
        inside = labels[row_of_entry(self.observed)] == labels[self.observed.indices]
        groups = membership(labels, labels.max(initial=0) + 1)
        null = (groups @ self.left) * (groups @ self.right)
        return float(self.observed.data[inside].sum() - null.sum())

    def merged(self, labels: Ints) -> Modularity:
        """The same measure with each group as one node."""
        groups = membership(labels, labels.max() + 1)
        observed = (groups @ self.observed @ groups.T).tocsr()
        return Modularity(observed, groups @ self.left, groups @ self.right)


def by_sign(resolution: Resolution) -> tuple[float, float]:
    return resolution if isinstance(resolution, tuple) else (resolution, resolution)


def checked_resolution(resolution: Any) -> Resolution:
    def checked(value: Any) -> float:
        return number("resolution", value, 0, math.inf, ends="[)")

    if not isinstance(resolution, tuple | list) and not np.ndim(resolution):
        return checked(resolution)
    if len(resolution) != 2:
        raise InputError(
            f"{bare_argument('resolution')} must be one number, or two: the friendly and the "
            f"hostile, not {resolution!r}"
        )
    return checked(resolution[0]), checked(resolution[1])
