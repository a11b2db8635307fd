"""Names for groups: the user's own, or from an attribute that fits, or from a leading member."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.arguments import is_no_label
from nx_signed._core.messages import in_words
from nx_signed._core.network import Network, Ties
from nx_signed._core.sparse_ops import membership, row_of_entry
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.community._partitions import rand_index

_MAX_VALUES = 50  # of an attribute that is a category, and not a description of each node
_MIN_AGREEMENT = 0.2  # the adjusted Rand index of the groups and an attribute that names them
_MIN_MAJORITY = 0.7  # of a group, or of a value's holders, for the one to stand for the other
_MIN_SHARE_NAMED = 0.05  # of a group, for a value to be part of its name
_MAX_VALUES_IN_NAME = 3
_MAX_CODE_LENGTH = 2  # so short a value, as in "party R", needs its attribute's title
_LEFTOVERS = {"other", "others", "Other", "Others", "rest", "none", "None", "unknown"}
_ANSWERS = {"yes", "no", "true", "false"}


class Name(NamedTuple):
    label: str  # for a legend or a table: CDU/CSU and SPD; around Gahuk
    phrase: str  # for a sentence: “CDU/CSU and SPD”; the group around Gahuk


def friendship_from_within(ties: Ties, labels: Ints) -> Floats:
    received = ties.loopless().positive.T.tocsr()
    nodes = row_of_entry(received)
    inside = labels[nodes] == labels[received.indices]
    return np.bincount(nodes, received.data * inside, len(labels)).astype(float)


def ranked(network: Network, scores: Floats, among: Mask) -> Ints:
    """These nodes, the highest score first. Names decide a draw, and rounding errors do not."""
    rows = np.flatnonzero(among)
    scale = abs(scores[rows]).max(initial=0) or 1
    return rows[np.lexsort((network.name_rank[rows], -(scores[rows] / scale).round(9)))]


def group_names(
    network: Network,
    labels: Ints,
    given: Sequence[Any] | None = None,
    leaders: Sequence[object] = (),
    sizes: Ints | None = None,
) -> list[Name]:
    """A name for each group. `given` are the user's own labels, of which words are kept.

    By default a group's leader is the member who gets most friendship from within it. `sizes` are
    those of the whole groups, where the network has only some of their members.
    """
    if given and any(isinstance(label, str) for label in given):
        return [
            Name("no label", "the nodes without a label") if is_no_label(own) else _quoted(own)
            for own in given
        ]
    if not leaders:
        rows = ranked(network, friendship_from_within(network.ties, labels), labels >= 0)
        rows = rows[np.unique(labels[rows], return_index=True)[1]]
        leaders = [network.nodes[row] for row in rows.tolist()]
    found = _from_attributes(network, labels)
    uses = Counter(found.values())
    names = []
    for group, size in enumerate(np.bincount(labels) if sizes is None else sizes):
        leader, words = leaders[group], found.get(group)
        if size == 1:
            names.append(Name(f"{leader} alone", f"{leader} alone"))
        elif words in _LEFTOVERS and uses[words] == 1 and len(found) == len(leaders):
            names.append(Name("the others", "the others"))
        elif words in _LEFTOVERS or not words:
            names.append(Name(f"around {leader}", f"the group around {leader}"))
        elif uses[words] == 1:
            names.append(_quoted(words))
        else:
            names.append(Name(f"{words} around {leader}", f"“{words}” around {leader}"))
    return names


def _quoted(words: object) -> Name:
    return Name(str(words), f"“{words}”")


def is_worded(values: Sequence[Any]) -> bool:
    """Whether an attribute's values are words, and not numbers or codes of digits."""
    return all(
        isinstance(value, str) and any(map(str.isalpha, value))
        for value in values
        if value is not None
    )


def _from_attributes(network: Network, labels: Ints) -> dict[int, str]:
    """What the attribute that fits best says of each group that it describes."""
    best: tuple[float, str, list[str], Ints] | None = None
    for title, cells in network.plain_attributes().items():
        values = sorted({value for value in cells if value is not None}, key=str)
        if 2 <= len(values) <= min(_MAX_VALUES, len(cells) / 2) and is_worded(values):
            code = {value: place for place, value in enumerate(values)}
            codes = np.array([code.get(cell, -1) for cell in cells])
            score = rand_index(codes[codes >= 0], labels[codes >= 0]) * np.mean(codes >= 0)
            if score > (best[0] if best else _MIN_AGREEMENT):
                best = float(score), title, values, codes
    if best is None:
        return {}
    _, title, values, codes = best
    sizes = np.bincount(labels)
    counts = (membership(labels, len(sizes)) @ membership(codes, len(values)).T).toarray()
    totals, found = counts.sum(axis=0), {}
    for group in np.flatnonzero(counts.sum(axis=1) >= _MIN_MAJORITY * sizes).tolist():
        held = _values_held(counts[group], totals, sizes[group])
        words = [values[value] for value in held]
        if words:
            coded = any(len(word) <= _MAX_CODE_LENGTH or word.lower() in _ANSWERS for word in words)
            found[group] = (f"{title} " if coded else "") + in_words(words, _MAX_VALUES_IN_NAME)
    return found


def _values_held(counts: Floats, totals: Floats, size: int) -> list[int]:
    """The values that belong to one group and together fill it, or else the one that fills it."""
    order = np.argsort(-counts, kind="stable")
    owned = order[
        counts[order] >= np.maximum(_MIN_MAJORITY * totals[order], _MIN_SHARE_NAMED * size)
    ]
    if counts[owned].sum() >= _MIN_MAJORITY * size:
        return owned.tolist()
    return order[:1].tolist() if counts.max() >= _MIN_MAJORITY * size else []
