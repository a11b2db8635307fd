"""Which column of an edge list, or which attribute of a network file, holds signs and weights."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from nx_signed._core.messages import argument
from nx_signed._core.sign_words import word_sign
from nx_signed.io._base.journal import assume, counted
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, listed, question, shown
from nx_signed.io._cells.columns import MOST_CODES, NUMBER, SIGN, VALUE, Column
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import (
    ROLE_TITLES,
    bare,
    describes_a_tie,
    is_an_id,
    speaks_of_conflict,
    spelling,
    words,
)
from nx_signed.io._cells.values import cell_key, truth
from nx_signed.io._recognising.proposals import Roles

_SHORTEST_IDENTIFIER = 10**6  # as of a paper or a telephone; few amounts are mostly so large
_FEW_CODES = 4
Found = tuple[Column | None, Column | None]  # the sign and the weight


def sign_roles(
    table: Table, columns: list[Column], before: list[Column], options: Options
) -> Roles:
    """``sign=`` and ``weight=`` for the columns beside the ends, of which `before` stand first."""
    flags = [] if options.sign != "sign" or _titled(columns, "sign") else flag_columns(columns)
    if isinstance(options.sign, list):
        flags = table.several(options.sign, "sign")
    if flags:
        weight = _told(table, [c for c in columns if c not in flags], "weight", options.weight)
        return {"sign": [flag.title for flag in flags], "weight": weight and weight.title}
    found = None if table.has_header else _by_place(table, columns, before, options)
    sign, weight = found or sign_and_weight(table, columns, options)
    if sign and not weight:
        graded = not set(abs(sign.values(VALUE)).tolist()) <= {0, 1}
        if options.midpoint is not None or (graded and options.weight is not None):
            sign, weight = None, sign  # a lone column of signed strengths
    return {"sign": sign and sign.title, "weight": weight and weight.title}


def sign_and_weight(table: Table, columns: list[Column], options: Options) -> Found:
    """By the user's word, else by the columns' titles, else by their contents."""
    columns = [column for column in columns if column.names] or columns
    sign, weight = (_told(table, columns, r, getattr(options, r)) for r in ("sign", "weight"))
    if sign is None and options.sign is not None:
        sign = _in_own_words(columns)
    if sign is not None:
        return (None, weight) if sign is weight else (sign, weight)
    others, titles = [column for column in columns if column is not weight], list(table.columns)
    if options.sign is None or options.midpoint is not None:
        if weight is None and options.weight:
            lone = others[0] if len(others) == 1 and others[0].share(VALUE) == 1 else None
            lone = lone if lone and (options.midpoint is not None or _holds_amounts(lone)) else None
            weight = _only_one(_titled(others, "measure"), "weight") or lone
        if weight is None and options.midpoint is not None:
            _unclear("no column is plainly that of the values", others, "weight")
        return None, weight
    return (
        (None, weight) if weight and weight.has_negatives else _by_contents(others, weight, titles)
    )


def _told(table: Table, columns: list[Column], role: str, wanted: Any) -> Column | None:
    if wanted is None:
        return None
    if wanted == role:
        exact = [column for column in columns if column.title.lower() == role]
        return _only_one(exact or _titled(columns, role), role)
    if (column := table.several([wanted], role)[0]) not in columns:
        raise BadFile(f"column {column.title!r} is empty or has another role, so is not the {role}")
    return column


def _by_contents(others: list[Column], weight: Column | None, titles: Sequence[str] = ()) -> Found:
    """`titles` are those of the whole table."""
    signed = [column for column in others if column.has_negatives]
    pure = [column for column in signed if column.is_signs]
    if len(pure) == 1:
        return pure[0], weight
    conflict = None if signed else next(filter(speaks_of_conflict, titles), None)
    if weight is None and not conflict:
        worded = [column for column in others if column.share(SIGN)]
        amounts = [own for own in others if _holds_amounts(own) or not own.mostly(NUMBER)]
        for likely in (
            signed if len(signed) == 1 else _titled(others, "measure"),
            signed or worded or (amounts if len(others) == 1 else []),
        ):
            if len(likely) == 1:
                return likely[0], None
    if signed:
        _unclear(f"it is unclear whether {_listed(signed)} holds the signs", signed, "sign")
    if weight is None or conflict:
        _ask_for_signs(others, conflict)
    if others:
        assume(
            f"no weight is negative, so all ties are positive; {argument('sign')} can name "
            f"{_listed(others)}"
        )
    return None, weight


def _holds_amounts(column: Column) -> bool:
    """Whether its numbers are neither an index, nor identifiers, nor a few codes."""
    if not column.is_whole or column.has_negatives:
        return True
    values = column.values()
    index = column.is_unique and len(values) > 3 and (np.diff(values) > 0).all()
    named = column.titled and (is_an_id(column.title) or describes_a_tie(column.title) and index)
    long = np.median(values) >= _SHORTEST_IDENTIFIER
    return not (named or long or (index and not column.titled) or _holds_codes(column))


def _holds_codes(column: Column) -> bool:
    values = column.values()
    return (
        column.is_whole
        and 2 < len(values) <= _FEW_CODES
        and values.min() == 0
        and values.max() < 10
    )


def _ask_for_signs(others: list[Column], conflict: str | None) -> NoReturn:
    """All ties are offered as friendly only if nothing in the table could say otherwise."""
    times = [own for own in others if own.is_time or own.is_years]
    free = [own for own in others if own not in times and own.names]
    coded = [own for own in free if len(own.names) <= MOST_CODES and not own.is_unique]
    coded.sort(key=lambda own: (own.mostly(NUMBER), len(own.names) == 1, len(own.names)))
    doubts = conflict or coded or any(not own.mostly(NUMBER) for own in free)
    said = f", and {conflict!r} suggests that its ties are not all friendly" if conflict else ""
    if coded:
        counts = Counter(dict(zip(coded[0].texts, coded[0].counts.tolist()))).most_common()
        said += f". Column {coded[0].title!r} may hold the signs: it has "
        said += ", ".join(f"{shown(text)} ({counted(count, 'row')})" for text, count in counts)
    raise BadFile(
        f"it has no sign and no signed weight (found: {_listed(others)}){said}. Name one with "
        f"{argument('sign')} or {argument('weight')}. If every tie is friendly, pass "
        f"{argument('sign', None)}; if every one is hostile, name the column of the targets with "
        f"{argument('hostile')}",
        fixes=[question(filter(None, own.texts), sign=own.title) for own in coded[:1]]
        if doubts
        else [{"sign": None}],
    )


def _by_place(
    table: Table, columns: list[Column], before: list[Column], options: Options
) -> Found | None:
    """The roles in a table without a header, where the order of the columns tells.

    Unless they are signed or fractional, columns before the ends are row numbers, waves and such.
    """
    if not columns or options.sign not in ("sign", None) or options.weight != "weight":
        return None
    if table.grid.konect:
        return None, columns[0]
    if options.signs:
        return None

    def is_dated(column: Column) -> bool:  # long whole numbers, as times and references are
        return column.is_whole and bool(column.values().min() >= 1000)

    values = [c for c in columns if c.share(VALUE) >= 1 / 2 and (c not in before or c.is_measured)]
    signed = [column for column in values if column.has_negatives]
    values = [column for column in values if column in signed or not (signed and is_dated(column))]
    if not values:
        return None
    first = values[0]
    if not (signed or options.midpoint is not None or _holds_amounts(first)):
        return None
    if options.sign is None or options.midpoint is not None:
        return None, first
    for second in [column for column in values[1:2] if column.share(VALUE) == 1]:
        if second.is_signs and first not in signed:
            return second, first
        if first.is_signs and not is_dated(second):
            assume(
                f"{second.title.replace('_', ' ')} has no header and was taken as the weight; "
                f"{argument('weight', None)} overrides"
            )
            return first, second
    if signed and first not in signed:
        return _by_contents(signed, first)
    for column in before if first.is_signs else ():
        numeric = column is not first and column.share(NUMBER) == 1 and not is_dated(column)
        if numeric and not (column.counts_rows or (np.diff(column.meant[1][column.at]) >= 0).all()):
            cause = f"{column.title} has no header, and may or may not be the weight"
            raise BadFile(cause, fixes=[{"weight": column.title}, {"weight": None}])
    return first, None


def flag_columns(columns: Sequence[Column]) -> list[Column]:
    """A pair of flags such as is_stimulation and is_inhibition, the friendly one first."""
    flags: dict[float, Column] = {}
    for column in columns:
        side = word_sign(column.title) or words().votes.get(spelling(column.title))
        if side and all(truth(cell) is not None for cell in column.texts):
            flags.setdefault(side, column)
    return [flags[1], flags[-1]] if len(flags) == 2 else []


def _titled(columns: list[Column], role: str) -> list[Column]:
    return [column for column in columns if bare(column.title) in ROLE_TITLES[role]]


def _listed(columns: list[Column]) -> str:
    return listed(column.title for column in columns)


def _unclear(cause: str, columns: list[Column], role: str) -> NoReturn:
    fixes = [{role: column.title} for column in columns]
    raise BadFile(f"{cause}: name the column with {argument(role)}", fixes=fixes)


def _only_one(columns: list[Column], role: str) -> Column | None:
    if len(columns) > 1:
        _unclear(f"any of {_listed(columns)} could be the {role}", columns, role)
    return columns[0] if columns else None


def _in_own_words(columns: list[Column]) -> Column | None:
    """The column that holds the words given in ``signs=``, if those are not mere numbers."""
    own = {word for c in columns[:1] for word in c.meanings.own_words if isinstance(word, str)}
    uses = [c.counts[[cell_key(text) in own for text in c.texts]].sum() for c in columns if own]
    return _only_one([c for c, count in zip(columns, uses) if count == max(uses) > 0], "sign")
