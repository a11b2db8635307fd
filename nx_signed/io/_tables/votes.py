"""What the cells and titles of a table of votes mean, and the two-mode network that they make."""

import math
import re
from collections.abc import Hashable, Sequence

import numpy as np

from nx_signed._core.building import Attributes, signed_attributes
from nx_signed._core.messages import argument, by_caller
from nx_signed._core.types import Floats, Ints
from nx_signed.io._journal import journal, skip
from nx_signed.io._listing import Listing, distinct_names
from nx_signed.io._problems import BadFile, shown
from nx_signed.io._tables.cells import cell_key, folded, is_missing, numbers, rough_value
from nx_signed.io._tables.sheet import Sheet

_YES = "yea|yes|aye|y|for|in favou?r|pro|ja|oui|pour|s[ií]|sim"
_NO = "nay|noe?|n|against|con|contra|nein|nej|non|contre|não"
_NEITHER = (
    "absent|absence|abstain(s|ed)?|abstention|abs?|present|excused|paired|recused|not voting"
    "|(did not|no) vote|not (present|a member)|n?v|a|enthaltung|nicht abgegeben|-+"
)
_WORDS = [(re.compile(words), side) for words, side in ((_YES, 1), (_NO, -1), (_NEITHER, 0))]
_ACTORS = re.compile(
    r"member|legislator|senator|representative|deputy|mp|mep|councill?or|judge|justice|voter|user"
    r"|country|state|actor|person|name|respondent|reviewer|customer|icpsr"
)
_ITEMS = re.compile(
    r"bill|motion|roll(call)?|rc|resolution|division|proposal|amendment|measure|ballot|vote|case"
    r"|item|question|issue|statement|film|movie|product|book|song|event"
)

Side = tuple[Sequence[str], Sequence[Attributes]]  # the names and attributes of actors, or items


def _stem(title: str) -> str:
    return re.sub(
        r"(?<=.)(id|name|number|num|no|nr|code|title|s)$", "", re.sub(r"[\W_]", "", title.lower())
    )


def names_actors(title: str) -> bool:
    return bool(_ACTORS.fullmatch(_stem(title)))


def names_items(title: str) -> bool:
    return bool(_ITEMS.fullmatch(_stem(title)) or _ITEMS.fullmatch(title.lower()))


def are_serial(labels: Sequence[str]) -> bool:
    """Whether these differ only in their numbers, as the names of bills do, but not of people."""
    return len({re.sub(r"\d+", "", label) for label in set(labels)}) <= len(set(labels)) / 3


def vote_word(cell: str) -> int | None:
    """+1, -1 or 0 for a word that is a vote for, against or neither."""
    text = folded(cell).removesuffix(".")
    return next((side for words, side in _WORDS if words.fullmatch(text)), None)


def rough_vote(cell: str) -> float:
    """A cell as a vote or a rating, where 0 is none; NaN if it is not one."""
    words = journal().own_words
    if words and cell_key(cell) in words:
        return words[cell_key(cell)] or 0.0
    if is_missing(cell):
        return 0.0
    word = None if cell == "-" else vote_word(cell)
    return rough_value(cell) if word is None else word


def is_worded(cell: str) -> bool:
    return bool(rough_vote(cell)) and math.isfinite(rough_vote(cell)) and not re.search(r"\d", cell)


def vote_values(cells: Sequence[str], lines: Sequence[int], sheet: Sheet) -> Floats:
    """The number in each cell, and NaN for an abstention. There are as many cells for each line."""
    distinct, words = list(dict.fromkeys(cells)), journal().own_words
    read = numbers(
        distinct, [lines[0]] * len(distinct), sheet.options.decimal, sheet.rows.usual_decimal
    )
    meaning: dict[str, float] = {}
    for cell, number in zip(distinct, read):
        if (
            cell_key(cell) in words
            or is_missing(cell)
            or (vote_word(cell) is not None and (cell != "-" or "+" not in distinct))
        ):
            meaning[cell] = (rough_vote(cell) if cell != "-" or cell in words else 0) or math.nan
        elif isinstance(number, float) and not _is_stray_code(number):
            meaning[cell] = number if number or sheet.options.midpoint is not None else math.nan
        else:
            raise BadFile(
                f"{shown(cell)} is no known vote. Mend it, or say what it means, as in "
                f"{argument('signs', {cell: -1})}, where {by_caller('None', 'none')} is no vote",
                lines[cells.index(cell) % len(lines)],
            )
    values = np.fromiter(map(meaning.__getitem__, cells), float, len(cells))
    options = sheet.options
    if (
        not (values < 0).any()
        and options.midpoint is None
        and options.sign
        and not words
        and not any(map(is_worded, distinct))
    ):
        raise BadFile(
            "no vote is against. Say what the codes mean, as in "
            f"{argument('signs', {1: 1, 0: -1})}; give the neutral point of a scale with "
            f"{argument('midpoint')}; or pass {argument('sign', None)} if all are in favour"
        )
    return values


def _is_stray_code(number: float) -> bool:
    """Where the user has given codes, another number is a code too, and not a strength."""
    words = journal().own_words
    coded = any(isinstance(word, float) and (side or 0) > 0 for word, side in words.items())
    return coded and number != 0


def two_mode_listing(
    actors: Side, items: Side, ends: tuple[Ints, Ints], values: Floats, sheet: Sheet, form: str
) -> Listing:
    """The ties of the values that are not NaN. `ends` are their places among actors and items."""
    names, others = distinct_names(actors[0]), distinct_names(items[0])
    while not set(names).isdisjoint(others):
        others = [f"item {name}" for name in others]
    nodes: list[tuple[Hashable, Attributes]] = [
        (name, {**own, "bipartite": mode})
        for mode, side in enumerate([zip(names, actors[1]), zip(others, items[1])])
        for name, own in side
    ]
    cast = ~np.isnan(values)
    skip(len(values) - int(cast.sum()), "cell", "without a vote")
    values = values[cast]
    graded = sheet.options.midpoint is not None or (
        sheet.options.weight and (abs(values) != 1).any()
    )
    signs = np.where(values < 0, -1, 1).tolist()
    ties = list(signed_attributes(values)) if graded else [{"sign": sign} for sign in signs]
    form = f"{form}: {len(names):,} actors and {len(others):,} items"
    tails, heads, mutual = ends[0][cast], len(names) + ends[1][cast], np.ones(len(ties), bool)
    why = "as votes are"
    return Listing(nodes, tails, heads, ties, mutual, False, form=form, why=why, of_votes=True)
