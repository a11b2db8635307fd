"""What every reader makes of a file, whatever its format."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.network import signed_strengths
from nx_signed._core.types import Floats, Ints, Mask


@dataclass
class Listing:
    """Nodes, and ties between their positions."""

    nodes: list[tuple[Hashable, Attributes]]
    tails: Ints
    heads: Ints
    ties: list[Attributes]
    # Whether the file says that each tie runs both ways; None if it does not say.
    mutual: Mask | None = None
    directed: bool | None = None  # what the file says of the whole, if not just the above
    keys: list[Hashable] | None = None  # for a file that asks for a multigraph
    graph: Attributes = field(default_factory=dict)
    form: str = ""  # what kind of file it is, and which parts had which role
    why: str = ""  # how the file shows its direction
    of_votes: bool = False  # a table of actors and items, which a command turns into one mode
    of_correlations: bool = False  # a whole matrix of them
    may_be_friendly: bool = False  # all through, without that being a sign of a wrong reading

    plan: dict[str, Any] = field(default_factory=dict)  # the options that repeat this reading
    # The columns that named the actors and the items, by which a table of nodes is joined.
    keys_by_mode: tuple[list[str], list[str]] = ([], [])
    has_times: bool = False  # by which it could be cut into periods
    time_title: str = ""  # of the column that gave the ties their times
    has_titles: bool = True  # which could have said that its ties are arcs
    export: str = ""  # the program that is known to have written the table

    def only(self, wanted: Mask) -> "Listing":
        """All the nodes, and the ties that are marked."""
        marks = wanted.tobytes()
        return replace(
            self,
            tails=self.tails[wanted],
            heads=self.heads[wanted],
            ties=list(compress(self.ties, marks)),
            mutual=None if self.mutual is None else self.mutual[wanted],
            keys=self.keys and list(compress(self.keys, marks)),
        )


class Observations(NamedTuple):
    """Variables, whose correlations will be the ties. NaN is a missing value."""

    variables: list[tuple[Hashable, Attributes]]
    columns: Sequence[Floats]
    left_out: Sequence[object] = ()


def edge_namer(
    names: Sequence[Any], tails: Ints, heads: Ints, lines: Sequence[int] | None
) -> Callable[[int], str]:
    if lines is None:
        return lambda i: repr((names[tails[i]], names[heads[i]]))
    return lambda i: f"({names[tails[i]]!r}, {names[heads[i]]!r}) on line {lines[i]}"


def checked_signs(
    signs: list[Any] | None, weights: list[Any] | None, name: Callable[[int], str]
) -> list[int]:
    """+1 or -1 for each tie, by the rules for any graph. A missing weight counts as 1."""
    if weights is None or (signs and None in weights):
        weights = [1.0 if w is None else w for w in weights or [None] * len(signs or ())]
    values = signed_strengths(signs, weights, name, lambda: f"edge {name(0)} has no sign")
    return np.where(np.signbit(values) if signs else values < 0, -1, 1).tolist()


def weighted_ties(weights: list[Any], name: Callable[[int], str]) -> list[Attributes]:
    """The attributes of ties whose weights carry their signs."""
    signs = checked_signs(None, weights, name)
    return [{"sign": sign, "weight": weight} for sign, weight in zip(signs, weights)]


def distinct_names(labels: Sequence[str]) -> list[str]:
    """Names for numbered vertices. One whose label is already taken gets its number too."""
    taken, given, names = set(labels), set(), []
    for number, name in enumerate(labels, 1):
        if name in given:
            while name in taken:
                name = f"{name} ({number})"
            taken.add(name)
        given.add(name)
        names.append(name)
    return names


def labelled_nodes(labels: Sequence[str]) -> list[tuple[Hashable, Attributes]]:
    names = distinct_names(labels)
    return [(name, {} if name == label else {"label": label}) for name, label in zip(names, labels)]
