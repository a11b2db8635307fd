"""Which column of a table, or which attribute of an XML file, holds what."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from nx_signed._files.options import Choice, Options
from nx_signed._files.problems import BadFile, assume
from nx_signed._files.tables.cells import rough_value
from nx_signed._runtime.messages import argument

_ENDS = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "tgt"), ("src", "dest"),
    ("source", "destination"), ("sender", "receiver"), ("ego", "alter"), ("rater", "ratee"),
    ("u", "v"), ("i", "j"), ("a", "b"), ("1", "2"), ("tail", "head"),
]  # fmt: skip
_FILLER = re.compile(r"[\W_]|node|vertex|actor|person|name|user|id(?=[\W_]*\d?$)|link|edge|tie")
_NAMES = {
    "sign": ("sign", "signs", "polarity", "valence"),
    "weight": ("weight", "weights", "signedweight", "rating", "value", "strength", "score"),
}
_SAMPLE = 2000


def _bare(name: object) -> str:
    return _FILLER.sub("", str(name).lower())


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns of the source and the target, if the header has usual names for them."""
    bare = [_bare(name) for name in names]
    for source, target in _ENDS:
        # Names as short as these are also those of nodes, unless a sign or weight is named too.
        if source in bare and target in bare and (len(source) > 1 or names_a_value(names)):
            return bare.index(source), bare.index(target)
    return None


def names_a_value(names: Sequence[str]) -> bool:
    return any(_bare(name) in usual for name in names for usual in _NAMES.values())


def column_of(names: Sequence[Any], wanted: Choice, role: str) -> int:
    """The place of the column that the user names, or numbers from 1."""
    readings: list[tuple[list[Any], Any]] = [
        (list(names), wanted),
        ([str(name).lower() for name in names], str(wanted).strip().lower()),
        ([str(number + 1) for number in range(len(names))], str(wanted)),
    ]
    for spellings, spelt in readings:
        if spelt in spellings:
            return spellings.index(spelt)
    raise BadFile(f"{argument(role, wanted)} is none of its columns: {_listed(names)}")


def sign_and_weight(
    columns: Mapping[Any, Sequence[Any]], names: Sequence[Any], options: Options
) -> tuple[Any, Any]:
    """The names of the sign and the weight among `columns`; None for one that is absent."""

    def given(role: str, wanted: Choice) -> Any:
        if wanted is None:
            return None
        if wanted != role:
            name = names[column_of(names, wanted, role)]
            if name not in columns:
                raise BadFile(f"column {name!r} cannot be both the {role} and an end of the tie")
            return name
        found = [name for name in columns if str(name).lower() == role]
        found = found or [name for name in columns if _bare(name) in _NAMES[role]]
        if len(found) > 1:
            raise BadFile(
                f"any of {_listed(found)} could be the {role}: pick one with {argument(role)}"
            )
        return found[0] if found else None

    sign, weight = given("sign", options.sign), given("weight", options.weight)
    if sign == weight is not None:
        return None, weight
    if sign is not None:
        return sign, weight
    if options.sign is None:
        return None, weight if weight is not None or len(columns) != 1 else _lone(columns, options)
    if weight is not None and any(rough_value(cell) < 0 for cell in _distinct(columns[weight])):
        return None, weight

    others = {name: cells for name, cells in columns.items() if name != weight}
    signed = [name for name, cells in others.items() if _has_negatives(cells)]
    pure = [name for name in signed if looks_like_signs(others[name])]
    if len(pure) == 1:
        return pure[0], weight
    if weight is None and len(signed or others) == 1:
        return (signed or list(others))[0], None
    if signed:
        raise BadFile(
            f"it is unclear whether {_listed(signed)} holds the signs: name the column with "
            f"{argument('sign')} or {argument('weight')}, or pass {argument('sign', None)} to take "
            "the signs from the weights"
        )
    if weight is None:
        raise BadFile(
            f"it has no sign and no signed weight (found: {_listed(columns)}). Name one with "
            f"{argument('sign')} or {argument('weight')}, or pass {argument('sign', None)} to take "
            "every tie as positive"
        )
    if others:
        assume(
            f"no weight is negative, so all ties are positive; {argument('sign')} can name "
            f"{_listed(others)}"
        )
    return None, weight


def _lone(columns: Mapping[Any, Sequence[Any]], options: Options) -> Any:
    """The only further column, if it holds numbers and weights are wanted."""
    ((name, cells),) = columns.items()
    values = [rough_value(cell) for cell in _distinct(cells)]
    return name if options.weight and all(value == value for value in values) else None


def _distinct(cells: Sequence[Any]) -> list[Any]:
    try:
        return list(dict.fromkeys(cells))
    except TypeError:
        return list(cells)


def _has_negatives(cells: Sequence[Any]) -> bool:
    """Whether a column is mostly numbers or signs, some of them negative."""
    sample = [rough_value(cell) for cell in cells[:_SAMPLE]]
    readable = sum(value == value for value in sample)
    return 2 * readable >= len(sample) and any(rough_value(c) < 0 for c in _distinct(cells))


def looks_like_signs(cells: Sequence[Any]) -> bool:
    """Whether the readable cells at the top of a column are all +1 or -1, in digits or words."""
    sizes = Counter(abs(value) for value in map(rough_value, cells[:_SAMPLE]) if value == value)
    return set(sizes) == {1}


def hidden_signs(columns: Mapping[Any, Sequence[Any]]) -> list[Any]:
    """The columns that hold signs under another name."""
    return [name for name, c in columns.items() if looks_like_signs(c) and _has_negatives(c)]


def _listed(names: Any) -> str:
    return ", ".join(map(repr, list(names)[:30])) or "nothing else"
