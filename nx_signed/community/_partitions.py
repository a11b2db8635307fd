"""Partitions as lists of sets, as dicts and as arrays of labels, and how alike two are."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from nx_signed._core.arguments import InputError, is_no_label
from nx_signed._core.messages import warn
from nx_signed._core.network import Network
from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Ints

Partition: TypeAlias = Mapping[Any, Hashable] | Iterable[Iterable[Hashable]] | str


def adjusted_rand_index(a: Partition, b: Partition) -> float:
    """How alike two partitions of the same nodes are: 1 if equal, about 0 if unrelated.

    Parameters
    ----------
    a, b : ``{node: label}`` dict, or list of sets
        Nodes without a label (None, NaN or empty text) are counted as one more group.

    Returns
    -------
    float
        At most 1. It is below 0 if the partitions agree less than chance would have it.

    See Also
    --------
    signed_communities, community_summary

    References
    ----------
    L. Hubert and P. Arabie, "Comparing partitions", Journal of Classification 2 (1985).

    Examples
    --------
    >>> import nx_signed
    >>> nx_signed.adjusted_rand_index([{1, 2}, {3}], {1: "us", 2: "us", 3: "them"})
    1.0
    """
    first, second = numbered(a), numbered(b)
    _same_nodes(first, second, "the first partition", "the second partition")
    x = np.array(list(first.values()), dtype=np.int64)
    return rand_index(x, np.array([second[node] for node in first], dtype=np.int64))


def compact(labels: Ints) -> Ints:
    """The same groups, numbered from 0 without gaps."""
    return np.unique(labels, return_inverse=True)[1]


def by_size(labels: Ints) -> Ints:
    """The same groups, numbered from the largest; the earlier first node breaks a tie."""
    _, first, labels, sizes = np.unique(labels, True, True, True)
    return np.argsort(np.lexsort((first, -sizes)))[labels]


def effective_count(labels: Ints) -> float:
    """How many equal groups would make two random nodes as likely to share one."""
    shares = np.bincount(labels) / len(labels)
    return float(1 / (shares @ shares))


def as_sets(nodes: list[Hashable], labels: Ints) -> list[set[Hashable]]:
    """The groups in the order of their labels, which are numbered from 0 without gaps."""
    groups: list[set[Hashable]] = [set() for _ in np.unique(labels)]
    for node, label in zip(nodes, labels.tolist()):
        groups[label].add(node)
    return groups


def given_labels(network: Network | None, given: Any) -> Mapping[Any, Any] | None:
    """``{node: label}`` from a dict, a pandas Series or the name of a node attribute; else None."""
    if isinstance(given, str) and network is not None:
        labels = {node: own[given] for node, own in network.attributes.items() if given in own}
        if network.nodes and not labels:
            names = sorted({repr(name) for own in network.attributes.values() for name in own})
            found = ", ".join(names) or "none"
            raise InputError(
                f"no node has the attribute {given!r} (node attributes found: {found})"
            )
        return dict.fromkeys(network.nodes) | labels
    if hasattr(given, "index") and hasattr(given, "to_dict") and given.ndim == 1:
        if repeated := list(given.index[given.index.duplicated()]):
            raise InputError(f"the Series repeats node {repeated[0]!r}")
        return dict(zip(given.index.tolist(), given.tolist()))
    return given if isinstance(given, Mapping) else None


def numbered(partition: Any) -> dict[Hashable, int]:
    """A group number for each node of a dict or a list of sets. Nodes without a label share one."""
    if (labels := given_labels(None, partition)) is not None:
        numbers: dict[Hashable, int] = {}
        try:
            return {
                node: numbers.setdefault(None if is_no_label(label) else label, len(numbers))
                for node, label in labels.items()
            }
        except TypeError as error:
            raise InputError(f"a dict must give each node a hashable label: {error}") from None
    found: dict[Hashable, int] = {}
    for number, group in enumerate(partition if isinstance(partition, Iterable) else [partition]):
        if isinstance(group, str) or not isinstance(group, Iterable):
            raise InputError(
                f"a partition is a list of sets of nodes or a {{node: label}} dict; found {group!r}"
            )
        for node in group:
            if node in found:
                raise InputError(f"the partition repeats node {node!r}")
            found[node] = number
    return found


def labels_on(network: Network, partition: Partition) -> Ints:
    """The group of each row, for a partition that must cover the graph exactly."""
    labels = given_labels(network, partition)
    numbers = numbered(partition if labels is None else labels)
    _same_nodes(dict.fromkeys(network.nodes), numbers, "the graph", "the partition")
    if unlabelled := [node for node, label in (labels or {}).items() if is_no_label(label)]:
        warn(
            f"{len(unlabelled):,} of {len(numbers):,} nodes, such as {unlabelled[0]!r}, have no "
            "label and were counted as one more group: label them, as classify_nodes does, or "
            "pass the subgraph of the others"
        )
    return compact(np.array([numbers[node] for node in network.nodes], dtype=np.intp))


def _same_nodes(a: Mapping, b: Mapping, name_a: str, name_b: str) -> None:
    for have, lack, here, there in ((a, b, name_a, name_b), (b, a, name_b, name_a)):
        for node in have:
            if node not in lack:
                raise InputError(f"node {node!r} is in {here} but missing from {there}")


def rand_index(x: Ints, y: Ints) -> float:
    """The `adjusted_rand_index` of two arrays of labels."""

    def pairs_together(labels: Ints) -> int:
        sizes = np.unique(labels, return_counts=True)[1].astype(np.int64)
        return int(sizes @ (sizes - 1)) // 2

    both, in_x, in_y = map(pairs_together, (pair_codes(x, y), x, y))
    pairs = len(x) * (len(x) - 1) // 2
    denominator = pairs * (in_x + in_y) - 2 * in_x * in_y
    return 2 * (pairs * both - in_x * in_y) / denominator if denominator else 1.0
