"""What the recogniser of one form has to say about a table."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from itertools import groupby
from typing import Any, NamedTuple

from nx_signed.io._cells.columns import Column
from nx_signed.io._cells.table import Table

Roles = dict[str, Any]  # keyword arguments of `read_graph`


class Evidence(IntEnum):
    """What speaks for a reading. The first two are too little to act on, and are only offered."""

    POSSIBLE = 0
    LIKELY = 1
    SHAPE = 2  # the table has just the shape of that form
    SHARED_NAMES = 3  # two columns name the same nodes
    CODES = 4  # the cells are known votes or answers, or one set of codes fills the table
    TITLES = 5  # the header names the roles
    SIGNATURE = 6  # a matrix has its labels on both sides, or a known program wrote the header


class Proposal(NamedTuple):
    evidence: Evidence
    roles: Roles  # that set this reading apart from the others
    lacks: str = ""  # what keeps it from being read unasked
    # Gives the further roles, and notes the doubts, once this reading has been chosen.
    settle: Callable[[], Roles] = dict


def named(column: Column | None) -> str | list[str]:
    """A column of names as the value of ``source=`` or ``target=``."""
    parts = column.parts if column else []
    return parts[0] if len(parts) == 1 else parts


def as_runs(table: Table, columns: Sequence[Column]) -> list[str]:
    """Columns as the value of ``columns=``, in which "3-9" is a run of them."""
    chosen, found = set(columns), []
    for wanted, group in groupby(enumerate(table.every_column, 1), lambda c: c[1] in chosen):
        run = list(group) if wanted else []
        span = f"{run[0][0]}-{run[-1][0]}" if len(run) > 2 else ""
        found += [span] if span and span not in table.columns else [own.title for _, own in run]
    return found
