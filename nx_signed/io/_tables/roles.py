"""Which column of a table, or which attribute of a network file, holds the signs and weights."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from nx_signed._core.messages import argument
from nx_signed._core.sign_words import word_sign
from nx_signed.io._journal import assume, journal
from nx_signed.io._options import Choice, Options
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.cells import cell_key, is_missing, is_value, rough_value, truth
from nx_signed.io._tables.columns import Columns, Profile
from nx_signed.io._tables.titles import ROLE_TITLES, bare, column_of, listed

_SAMPLE = 2000


class Roles(NamedTuple):
    """The titles of the two columns; None for one that is absent."""

    sign: Any
    weight: Any


def sign_and_weight(
    columns: Mapping[Any, Sequence[Any]], titles: Sequence[Any], options: Options
) -> Roles:
    """By the user's word, else by the columns' titles, else by their contents."""
    columns = {
        t: c for t, c in columns.items() if any(cell not in ("", None) for cell in c)
    } or columns

    def given(role: str, wanted: Choice) -> Any:
        if wanted is None:
            return None
        if wanted != role:
            title = titles[column_of(titles, wanted, role)]
            if title not in columns:
                raise BadFile(
                    f"column {title!r} is empty or has another role, so is not the {role}"
                )
            return title
        found = [title for title in columns if str(title).lower() == role]
        return _only_one(found or _titled(columns, role), role)

    sign, weight = given("sign", options.sign), given("weight", options.weight)
    if sign is None and options.sign is not None:
        sign = _in_own_words(columns)
    if sign == weight is not None:
        return Roles(None, weight)
    if sign is not None:
        return Roles(sign, weight)
    others = {title: cells for title, cells in columns.items() if title != weight}
    if options.sign is None or options.midpoint is not None:
        if weight is None and options.weight:
            numeric = [title for title in others if all(map(is_value, _filled(others[title])))]
            weight = _only_one(_titled(others, "measure"), "weight")
            weight = numeric[0] if weight is None and len(others) == len(numeric) == 1 else weight
        if weight is None and options.midpoint is not None:
            raise BadFile(f"name the column of values with {argument('weight')}: {listed(others)}")
        return Roles(None, weight)
    if weight is not None and _has_negatives(columns[weight]):
        return Roles(None, weight)
    return _by_contents(others, weight)


def _by_contents(others: Mapping[Any, Sequence[Any]], weight: Any) -> Roles:
    signed = [title for title, cells in others.items() if _has_negatives(cells)]
    pure = [title for title in signed if looks_like_signs(others[title])]
    if len(pure) == 1:
        return Roles(pure[0], weight)
    if weight is None:
        measures, worded = _titled(others, "measure"), [t for t in others if _is_worded(others[t])]
        for likely in (signed if len(signed) == 1 else measures, signed or worded or list(others)):
            if len(likely) == 1:
                return Roles(likely[0], None)
    if signed:
        raise BadFile(
            f"it is unclear whether {listed(signed)} holds the signs: name the column with "
            f"{argument('sign')} or {argument('weight')}, or pass {argument('sign', None)} to "
            "take the signs from the weights"
        )
    if weight is None:
        raise BadFile(
            f"it has no sign and no signed weight (found: {listed(others)}). Name one with "
            f"{argument('sign')} or {argument('weight')}, or pass {argument('sign', None)} to "
            "take every tie as positive"
        )
    if others:
        assume(
            f"no weight is negative, so all ties are positive; {argument('sign')} can name "
            f"{listed(others)}"
        )
    return Roles(None, weight)


def roles_by_place(
    columns: Columns, before: list[str], options: Options, konect: bool
) -> Roles | None:
    """The roles in a table without a header, where the order of the columns tells.

    `before` are the columns to the left of the names. Unless they are signed or fractional,
    those are taken for row numbers, waves and the like.
    """
    if not columns or options.sign not in ("sign", None) or options.weight != "weight":
        return None
    if konect:
        return Roles(None, next(iter(columns)))
    if options.signs:
        return None
    profiles = {title: Profile(cells) for title, cells in columns.items()}
    values = [
        title
        for title, profile in profiles.items()
        if 2 * sum(map(is_value, profile.distinct)) >= len(profile.distinct) > 0
        and (title not in before or profile.holds_values or profile.has_negatives)
    ]
    signed = [title for title in values if _has_negatives(columns[title])]
    if signed:
        values = [title for title in values if title in signed or not profiles[title].is_dated]
    if not values:
        return None
    first, second = [*values, None][:2]
    assert first is not None
    if options.sign is None or options.midpoint is not None:
        return Roles(None, first)
    if second is not None and profiles[second].numeric:
        if looks_like_signs(columns[second]) and first not in signed:
            return Roles(second, first)
        if looks_like_signs(columns[first]) and not profiles[second].is_dated:
            assume(
                f"{second.replace('_', ' ')} has no header and was taken as the weight; "
                f"{argument('weight', None)} overrides"
            )
            return Roles(first, second)
    if signed and first not in signed:
        return _by_contents({title: columns[title] for title in signed}, first)
    for title in before if looks_like_signs(columns[first]) else ():
        profile = profiles.get(title)
        if (
            profile
            and title != first
            and profile.numeric
            and not (profile.is_dated or profile.is_in_order)
        ):
            raise BadFile(
                f"{title.replace('_', ' ')} has no header, and may or may not be the weight: "
                f"pass {argument('weight', int(title.rpartition('_')[2]))} or "
                f"{argument('weight', None)}"
            )
    return Roles(first, None)


def flag_signs(columns: Columns) -> tuple[str, list[str]] | None:
    """A title and a column of signs for a pair of flags such as is_stimulation, is_inhibition.

    A row in which both flags are set, or neither, has no sign.
    """
    flags: dict[float | None, str] = {}
    for title, cells in columns.items():
        if word_sign(title) and all(truth(cell) is not None for cell in set(cells)):
            flags.setdefault(word_sign(title), title)
    if len(flags) < 2 or _titled(columns, "sign"):
        return None
    rows = zip(map(truth, columns[flags[1]]), map(truth, columns[flags[-1]]))
    signs = ["" if friendly == hostile else "1" if friendly else "-1" for friendly, hostile in rows]
    return f"{flags[1]} minus {flags[-1]}", signs


def _titled(columns: Mapping[Any, Any], role: str) -> list[Any]:
    return [title for title in columns if bare(title) in ROLE_TITLES[role]]


def _only_one(titles: list[Any], role: str) -> Any:
    if len(titles) > 1:
        raise BadFile(
            f"any of {listed(titles)} could be the {role}: pick one with {argument(role)}"
        )
    return titles[0] if titles else None


def _in_own_words(columns: Mapping[Any, Sequence[Any]]) -> Any:
    """The column that holds the words given in ``signs=``, if those are not mere numbers."""
    words = {word for word in journal().own_words if isinstance(word, str)}
    if not words:
        return None
    shares = {
        title: sum(cell_key(cell) in words for cell in cells[:_SAMPLE])
        for title, cells in columns.items()
    }
    most = max(shares.values(), default=0)
    return _only_one([title for title in shares if shares[title] == most > 0], "sign")


def _distinct(cells: Sequence[Any]) -> list[Any]:
    try:
        return list(dict.fromkeys(cells))
    except TypeError:
        return list(cells)


def _filled(cells: Sequence[Any]) -> list[Any]:
    return [cell for cell in _distinct(cells) if not is_missing(str(cell))]


def _is_worded(cells: Sequence[Any]) -> bool:
    return any(isinstance(cell, str) and word_sign(cell) for cell in _distinct(cells[:_SAMPLE]))


def _has_negatives(cells: Sequence[Any]) -> bool:
    """Whether a column is mostly numbers or signs, some of them negative."""
    sample = [cell for cell in cells[:_SAMPLE] if not is_missing(str(cell))]
    if 2 * sum(map(is_value, sample)) < len(sample):
        return False
    return any(rough_value(c) < 0 for c in sample) or any(
        rough_value(c) < 0 for c in _distinct(cells)
    )


def looks_like_signs(cells: Sequence[Any]) -> bool:
    """Whether the readable cells at the top of a column are all +1 or -1, in digits or words."""
    sizes = Counter(abs(value) for value in map(rough_value, cells[:_SAMPLE]) if value == value)
    return set(sizes) == {1}


def hidden_signs(columns: Mapping[Any, Sequence[Any]]) -> list[Any]:
    """The columns that hold signs under another name."""
    return [title for title, c in columns.items() if looks_like_signs(c) and _has_negatives(c)]
