"""Turns the cells that hold signs and weights into ties, as the user's options ask."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument, by_caller
from nx_signed._core.sign_words import is_denial, sounds_hostile
from nx_signed._core.types import Mask
from nx_signed.io._journal import assume, journal, skip
from nx_signed.io._listing import checked_signs
from nx_signed.io._options import Options
from nx_signed.io._problems import BadFile, shown
from nx_signed.io._tables.cells import cell_key, is_missing
from nx_signed.io._tables.titles import column_of

Cells = Sequence[Any]


def matching(columns: Mapping[Any, Cells], where: Mapping[Any, Any], count: int) -> Mask:
    """The rows in which each column of `where` has the wanted value, or one of a list of them."""
    kept = np.ones(count, bool)
    for title, wanted in where.items():
        several = isinstance(wanted, list | tuple | set | frozenset | range)
        keys, cells = set(map(cell_key, wanted if several else [wanted])), map(str, columns[title])
        texts = list(cells)
        verdicts = {text: cell_key(text) in keys for text in dict.fromkeys(texts)}
        if count and not any(verdicts.values()):
            found = ", ".join(map(shown, list(verdicts)[:10]))
            raise BadFile(
                f"no tie has {argument('where', {title: wanted})}; the values are {found}"
            )
        kept &= np.fromiter(map(verdicts.__getitem__, texts), bool, count)
    skip(count - int(kept.sum()), "row", f"outside {argument('where', dict(where))}")
    return kept


def ties_matching(ties: list[Attributes], where: Mapping[Any, Any]) -> Mask:
    """The same for ties that already have their attributes."""
    keys = list(dict.fromkeys(key for tie in ties for key in tie))
    where = {keys[column_of(keys, key, "where")]: wanted for key, wanted in where.items()}
    return matching({key: [tie.get(key) for tie in ties] for key in where}, where, len(ties))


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
            f"or a sign word is needed. Mend it, or pass {argument('missing', 'skip')}"
        )
    skip(int(declined.sum()), "row", f"that {argument('signs')} leaves out")
    skip(int(lacking.sum()), "row", "without a sign")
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
    if words := sorted(cell for cell in distinct if isinstance(cell, str)):
        first = next(row for row, cell in enumerate(given) if isinstance(cell, str))
        example = {given[first]: -1}
        raise BadFile(
            f"edge {name(first)} has {shown(given[first])}, which is neither a number nor a known "
            f"sign word. Mend it, or say what it means, as in {argument('signs', example)}, where "
            f"{by_caller('None', 'none')} skips such rows"
            + (f". The unknown words are {', '.join(map(shown, words[:10]))}" if words[1:] else "")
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
            f"pass {argument('signs', {0: -1})} or {argument('signs', {0: None})}"
        )
    found = checked_signs(signs, weights, name)
    if weights is None:
        return [{"sign": side} for side in found]
    return [{"sign": s} if w is None else {"sign": s, "weight": w} for s, w in zip(found, weights)]


def kept(items: Cells, wanted: Mask) -> Any:
    return items if wanted.all() else list(compress(items, wanted.tobytes()))
