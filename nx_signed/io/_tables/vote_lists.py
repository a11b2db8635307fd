"""The reading of a table as a list of votes: an actor, an item and a vote on each row."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import permutations

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed._core.sparse_ops import pair_codes
from nx_signed._core.types import Ints
from nx_signed.io._listing import Listing
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.candidates import Candidate
from nx_signed.io._tables.cells import point_out_look_alikes
from nx_signed.io._tables.columns import Columns
from nx_signed.io._tables.sheet import Sheet
from nx_signed.io._tables.titles import bare, named_ends, names_a_value
from nx_signed.io._tables.votes import (
    are_serial,
    names_actors,
    names_items,
    rough_vote,
    two_mode_listing,
    vote_values,
    vote_word,
)

# Titles for an actor and an item outweigh numbers that the two columns happen to share.
_TITLED, _IN_WORDS, _ASKED = 24.0, 15.0, 5.0
_VOTE_TITLES = {"vote", "votes", "cast", "castcode", "position", "choice", "answer", "stars"}
_WIDEST = 30


def vote_list_candidates(sheet: Sheet) -> list[Candidate]:
    options, columns = sheet.options, sheet.sample
    asked = options.form == "two-mode"
    if not 2 <= len(columns) <= _WIDEST or (not asked and named_ends(list(columns))):
        return []
    if (
        all(math.isfinite(rough_vote(title)) for title in list(columns)[2:3])
        and sheet.has_header
        and len(columns) > 2
    ):
        sheet = sheet.without_header()  # the third title is a vote
        columns = sheet.sample
    given = {
        role: sheet.title(wanted, role)
        for role in ("source", "target")
        if (wanted := getattr(options, role)) is not None
    }
    vote = _vote_column(sheet, {t: c for t, c in columns.items() if t not in given.values()})
    pairs = [
        (actor, item)
        for actor, item in permutations([title for title in columns if title != vote], 2)
        if given.get("source", actor) == actor and given.get("target", item) == item
    ]
    if not pairs or (vote is None and not (asked and options.sign is None)):
        return []
    actor, item = max(pairs, key=partial(_merits, columns))
    _, once, titled, unrepeated, _ = _merits(columns, (actor, item))
    apart = set(columns[actor]).isdisjoint(columns[item])
    worded = vote is not None and _in_words(columns[vote])
    if asked:
        score = (
            _TITLED
            if titled == 2 or len(given) == 2
            else _ASKED
            if unrepeated or not once
            else _IN_WORDS
        )
    elif titled == 2 and (once or worded):
        score = _TITLED
    elif (
        worded
        and apart
        and once
        and len(set(columns[item])) < len(columns[item]) > len(set(columns[actor]))
    ):
        score = _IN_WORDS
    else:
        return []
    build = partial(_listing, sheet, actor, item, vote)
    return [Candidate("two-mode", score, "a list of votes", argument("form", "two-mode"), build)]


def _in_words(cells: list[str]) -> bool:
    """Whether these are words for votes that are not also words for the signs of ties."""
    sides = [vote_word(cell) for cell in cells]
    return {1, -1} <= set(sides) and 2 * sides.count(None) < len(sides)


def _vote_column(sheet: Sheet, columns: Columns) -> str | None:
    for role in ("sign", "weight"):
        if (wanted := getattr(sheet.options, role)) not in (role, None):
            return sheet.title(wanted, role)

    def merits(title: str) -> tuple[bool, bool, bool, bool]:
        values = list(map(rough_vote, set(columns[title])))
        readable = 2 * sum(map(math.isfinite, values)) > len(values)
        titled = bare(title) in _VOTE_TITLES or names_a_value([title])
        third = not sheet.has_header and title == "column_3"
        return (
            _in_words(columns[title]),
            readable and any(v < 0 for v in values),
            readable and titled,
            third,
        )

    best = max(columns, key=merits, default=None)
    return best if best and any(merits(best)) else None


def _merits(columns: Columns, pair: tuple[str, str]) -> tuple[bool, bool, int, int, int]:
    """The titles fit, no pair of cells repeats, and the actors are named and the items numbered."""
    actors, items = (columns[title] for title in pair)
    once = len(set(zip(actors, items))) == len(actors)
    titled = names_actors(pair[0]) + names_items(pair[1])
    single = len(set(actors)) == len(actors) or len(set(items)) == len(items)  # as row numbers are
    return titled == 2, once, titled, -single, are_serial(items) - are_serial(actors)


def _listing(sheet: Sheet, actor: str, item: str, vote: str | None) -> Listing:
    columns, lines = sheet.whole()
    if not lines:
        raise BadFile("it has a header, but no votes")
    values = vote_values(columns.pop(vote), lines, sheet) if vote else np.ones(len(lines))
    names, places = [], []
    for title in (actor, item):
        cells = columns.pop(title)
        if "" in cells:
            raise BadFile(f"this row has nothing in column {title!r}", lines[cells.index("")])
        index = {name: place for place, name in enumerate(dict.fromkeys(cells))}
        names.append(list(index))
        places.append(np.fromiter(map(index.__getitem__, cells), np.intp, len(cells)))
    _check_once(pair_codes(*places), lines, actor, item)
    point_out_look_alikes(names[0], "actors")
    actors, items = ((own, _described(sheet, columns, at)) for own, at in zip(names, places))
    form = f"a list of votes with actor {actor!r}, item {item!r}" + f", vote {vote!r}" * bool(vote)
    listing = two_mode_listing(actors, items, (places[0], places[1]), values, sheet, form)
    rest = sheet.attributes(columns, len(lines)) if columns else []
    for tie, row in zip(listing.ties, np.flatnonzero(~np.isnan(values)).tolist() if rest else ()):
        tie.update(
            {f"original_{k}" if k in ("sign", "weight") else k: v for k, v in rest[row].items()}
        )
    return listing


def _check_once(pairs: Ints, lines: Sequence[int], actor: str, item: str) -> None:
    _, first, place = np.unique(pairs, return_index=True, return_inverse=True)
    for row in np.flatnonzero(first[place] != np.arange(len(pairs)))[:1]:
        raise BadFile(
            f"this {actor!r} and {item!r} are on line {lines[first[place[row]]]} too. Pick one "
            f"session with {argument('where')}, or name other columns with {argument('source')} "
            f"and {argument('target')}",
            lines[row],
        )


def _described(sheet: Sheet, columns: Columns, places: Ints) -> list[Attributes]:
    """Take from `columns` those that have one value for each node, as those nodes' attributes."""
    first = np.unique(places, return_index=True)[1]
    own = {}
    for title, cells in list(columns.items()):
        values = np.array(cells, object)
        if (values[first][places] == values).all():
            own[title] = values[first].tolist()
            del columns[title]
    return sheet.attributes(own, len(first))
