"""Turns the cells that hold signs and weights into ties, as the user's options ask."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument, by_caller
from nx_signed._core.sign_words import is_denial, sounds_hostile
from nx_signed._core.types import Mask
from nx_signed.io._base.journal import assume, counted, journal, lose, skip
from nx_signed.io._base.listing import checked_signs
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, column_of, question, shown
from nx_signed.io._cells.columns import MOST_CODES
from nx_signed.io._cells.grid import grid_of_columns
from nx_signed.io._cells.table import table_of
from nx_signed.io._cells.values import cell_key, is_missing

Cells = Sequence[Any]


def ties_matching(ties: list[Attributes], where: Mapping[Any, Any]) -> Mask:
    """The ties in which each attribute of `where` has the wanted value, or one of a list."""
    keys = list(dict.fromkeys(key for tie in ties for key in tie))
    columns = {"": [1] * len(ties)} | {key: [tie.get(key) for tie in ties] for key in keys}
    where = {str(keys[column_of(keys, key, "where")]): wanted for key, wanted in where.items()}
    table = table_of(grid_of_columns(columns), Options(header=True, where=where))
    skip(table.rows_outside, "row", f"outside {argument('where', where)}")
    return np.isin(np.arange(1, len(ties) + 1), table.lines)


def counted_words(counts: Counter[Any]) -> str:
    """All the unknown words, for a message."""
    ranked = sorted(counts, key=lambda word: (-counts[word], str(word)))
    said = ", ".join(f"{shown(word)} ({counted(counts[word], 'cell')})" for word in ranked[:30])
    more = f" and {len(ranked) - 30:,} more" if len(ranked) > 30 else ""
    return f". The unknown codes are {said}{more}"


def usable_rows(cells: Cells, role: str, place: Callable[[int], str], options: Options) -> Mask:
    """The rows to keep, judged by the cells that give the ties their signs."""
    words = journal().own_words
    distinct = set(cells) if set(map(type, cells)) <= {str} else set(map(str, cells))
    unwanted = {cell for cell in distinct if words and words.get(cell_key(cell), 1) is None}
    blank = {c for c in distinct if is_missing(c) and not (words and cell_key(c) in words)}
    if not unwanted and not blank:
        return np.ones(len(cells), bool)
    declined, lacking = (np.array([str(c) in kind for c in cells]) for kind in (unwanted, blank))
    if lacking.any() and options.missing != "skip":
        first = int(lacking.argmax())
        others = f" (and {lacking.sum() - 1:,} more)" if lacking.sum() > 1 else ""
        found = "empty" if cells[first] in ("", None) else shown(cells[first])
        raise BadFile(
            f"{place(first)}{others} has no sign: its {role} is {found}, where a finite number "
            f"or a sign word is needed. Mend it, or pass {argument('missing', 'skip')}",
            fixes=[{"missing": "skip"}],
        )
    lose(int(declined.sum()), len(cells), "row", f"to which {argument('signs')} gives no sign")
    lose(int(lacking.sum()), len(cells), "row", "without a sign")
    return ~(declined | lacking)


def translated(cells: Cells, values: list[Any]) -> list[Any]:
    """The `values` read from the cells, with the user's own words taking precedence."""
    words = journal().own_words
    if not words:
        return values
    meaning = {text: words.get(cell_key(text)) for text in set(map(str, cells))}
    own = (meaning[str(cell)] for cell in cells)
    return [value if given is None else given for value, given in zip(values, own)]


def relation_side(name: str) -> int | None:
    """The sign of the ties in a named relation or matrix; None if the user leaves it out."""
    words = journal().own_words
    if cell_key(name) in words:
        meaning = words[cell_key(name)]
        return None if not meaning else 1 if meaning > 0 else -1
    if is_denial(name):
        assume(
            f"the relation {name!r} was taken as friendly; {argument('signs', {name: -1})} "
            "overrides"
        )
    return -1 if sounds_hostile(name) else 1


def signed_ties(
    signs: list[Any] | None, weights: list[Any] | None, name: Callable[[int], str], options: Options
) -> list[Attributes]:
    """``sign`` and ``weight`` for each tie. A cell that could not be read is still text here."""
    given = signs or weights or []
    distinct = set(given)
    if any(isinstance(cell, str) for cell in distinct):
        words = Counter(cell for cell in given if isinstance(cell, str))
        first = next(row for row, cell in enumerate(given) if isinstance(cell, str))
        raise BadFile(
            f"edge {name(first)} has {shown(given[first])}, which is neither a number nor a known "
            f"sign word{counted_words(words)}. Mend it, or say what each means with "
            f"{argument('signs')}, where {by_caller('None', 'none')} skips its rows",
            fixes=_for_unknown([word for word, _ in words.most_common()], distinct),
        )
    if signs and weights is None:
        graded = any(math.isfinite(size) and abs(size) not in (0, 1) for size in distinct)
        if options.midpoint is not None or (graded and options.weight is not None):
            signs, weights = None, signs  # a lone column of signed strengths
    if signs and options.midpoint is not None:
        raise BadFile(
            f"{argument('midpoint')} takes the signs from the values, but there are signs too: "
            f"pass {argument('sign', None)} to ignore those"
        )
    if signs and 0 in distinct:
        raise BadFile(
            f"edge {name(signs.index(0))} has the sign 0, which could mean hostile or no tie: "
            f"pass {argument('signs', {0: -1})} or {argument('signs', {0: None})}",
            fixes=_for_unknown([0], distinct),
        )
    found = checked_signs(signs, weights, name)
    if weights is None:
        return [{"sign": side} for side in found]
    return [{"sign": s} if w is None else {"sign": s, "weight": w} for s, w in zip(found, weights)]


def _for_unknown(words: list[Any], cells: set[Any]) -> list[dict[str, Any]]:
    """Ask what they mean. Only beside both signs may they be neither, and so be left out."""
    known = {math.copysign(1, cell) for cell in cells if isinstance(cell, float | int) and cell}
    fixes = [question(words)] if len(words) <= MOST_CODES else []
    return [*fixes, {"signs": dict.fromkeys(words)}] if len(known) == 2 else fixes


def kept(items: Cells, wanted: Mask) -> Any:
    return items if wanted.all() else list(compress(items, wanted.tobytes()))
