"""The reading of a table as a vote sheet: a row for each actor and a column for each item, or the
other way round.
"""

import math
from functools import partial
from itertools import chain

import numpy as np

from nx_signed._core.messages import argument
from nx_signed.io._listing import Listing
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.candidates import Candidate
from nx_signed.io._tables.cells import is_missing
from nx_signed.io._tables.columns import Columns
from nx_signed.io._tables.sheet import Sheet
from nx_signed.io._tables.titles import named_ends
from nx_signed.io._tables.votes import (
    are_serial,
    is_worded,
    names_actors,
    names_items,
    rough_vote,
    two_mode_listing,
    vote_values,
)

# Points, on the scale on which a header such as "from, to" earns 12.
_ANY_SHEET, _PLAINLY_VOTES = 10.0, 9.0
_IN_WORDS = 9.0  # since to an edge list, two columns of "yes" and "no" share all their names
_FEWEST_ITEMS, _WIDE = 3, 8
_DISTINCT = 0.9  # of the names of the rows, since two members may share one
_MOST_DESCRIBING = 5  # rows at the top, such as one of parties, that describe the columns


def vote_sheet_candidates(sheet: Sheet) -> list[Candidate]:
    options, columns = sheet.options, sheet.sample
    asked = options.form == "two-mode"
    given = [
        sheet.title(t, role)
        for role, t in (("source", options.source), ("target", options.target))
        if t is not None
    ]
    if len(given) > 1 or not (asked or sheet.has_header) or (given and not asked):
        return []
    taken = {*given, *(sheet.title(key, "where") for key in options.where or ())}
    voted = _vote_columns({t: cells for t, cells in columns.items() if t not in taken}, asked)
    naming = [t for t in columns if t not in voted and _names_rows(columns[t])]
    label = next(iter(given), max(naming, key=partial(_suits_as_label, columns), default=None))
    cells = set(chain.from_iterable(map(columns.__getitem__, voted)))
    if asked:
        fits = len(voted) >= 2 and (label is not None or len(voted) == len(columns))
    else:
        fits = (
            (label is not None or (len(voted) >= _WIDE and any(map(is_worded, cells))))
            and len(voted) >= max(_FEWEST_ITEMS, len(columns) / 2)
            and {1, -1} <= set(map(rough_vote, cells))
            and 2 * sum(abs(rough_vote(title)) == 1 for title in voted) < len(voted)
            and not named_ends(list(columns))
            and not _is_like_a_matrix([columns[title] for title in voted])
        )
    if not fits:
        return []
    plain = (
        len(voted) >= _WIDE
        or any(map(is_worded, cells))
        or (asked and _suits_as_label(columns, label or voted[0])[0] and label is not None)
    )
    plain |= label is not None and (names_actors(label) or names_items(label))
    build = partial(_listing, sheet, label, voted, _is_turned(sheet, label, voted))
    score = _ANY_SHEET + _PLAINLY_VOTES * plain + _IN_WORDS * any(map(is_worded, cells))
    return [Candidate("two-mode", score, "a sheet of votes", argument("form", "two-mode"), build)]


def _vote_columns(columns: Columns, any_numbers: bool) -> list[str]:
    """The columns in which most cells are votes. Among votes in words, numbers are no votes."""
    distinct = set(chain.from_iterable(columns.values()))
    value = {cell: rough_vote(cell) for cell in distinct}
    words = {cell for cell in distinct if is_worded(cell)}
    worded = {title for title, cells in columns.items() if not words.isdisjoint(cells)}
    in_words = 2 * len(worded) > len(columns) - 2 > 0
    known = {c for c, v in value.items() if v in (-1, 0, 1) or (any_numbers and math.isfinite(v))}
    digits = {cell for cell in known if cell[-1:].isdigit()} if in_words else set()
    known -= digits

    def holds_votes(title: str, place: int) -> bool:
        cells = [cell for cell in columns[title] if not is_missing(cell)]
        numbered = place == 0 and len(set(cells)) == len(cells) > 3 and title != "column_1"
        labels = numbered and (names_actors(title) or names_items(title) or title.lower() == "id")
        counts_rows = (
            place == 0
            and len(cells) > 2
            and cells in ([str(n + row) for row in range(len(cells))] for n in (0, 1))
        )
        return not (labels or counts_rows) and 2 * sum(map(known.__contains__, cells)) >= len(
            cells
        ) + bool(cells)

    voted = [title for place, title in enumerate(columns) if holds_votes(title, place)]
    # Initials of parties, or an empty column of notes, may pass for abstentions before the votes.
    while (
        voted
        and not any(value[cell] for cell in columns[voted[0]] if cell in known)
        and not are_serial(voted[:6])
    ):
        voted.pop(0)
    return voted


def _names_rows(cells: list[str]) -> bool:
    return all(cells) and len(set(cells)) >= _DISTINCT * len(cells)


def _suits_as_label(columns: Columns, title: str) -> tuple[bool, bool]:
    """Names read better than numbers, and a title may say which column has them."""
    return not columns[title][0].isdigit(), names_actors(title) or names_items(title)


def _is_like_a_matrix(block: list[list[str]]) -> bool:
    if len(block) != len(block[0]):
        return False
    values = np.array([list(map(rough_vote, cells)) for cells in block])
    return len(set(values.diagonal())) == 1 or np.array_equal(values, values.T)


def _is_turned(sheet: Sheet, label: str | None, voted: list[str]) -> bool:
    """Whether the rows are the items."""
    if sheet.options.source is not None or sheet.options.target is not None:
        return sheet.options.source is None
    if label is None or names_actors(label) or are_serial(voted):
        return False
    return names_items(label) or are_serial(sheet.sample[label])


def _listing(sheet: Sheet, label: str | None, voted: list[str], turned: bool) -> Listing:
    columns, lines = sheet.whole()
    names = columns.pop(label) if label else list(map(str, range(len(lines))))
    block = [columns.pop(title) for title in voted]
    describing = [
        row
        for row in range(min(_MOST_DESCRIBING, len(lines) - 1))
        if label
        and 2 * sum(math.isnan(rough_vote(cells[row])) for cells in block[:200]) > len(block[:200])
    ]
    of_columns = sheet.attributes(
        {names[r]: [cells[r] for cells in block] for r in describing}, len(voted)
    )
    if describing:
        rest = [row for row in range(len(lines)) if row not in describing]
        names, lines = [names[row] for row in rest], [lines[row] for row in rest]
        block = [[cells[row] for row in rest] for cells in block]
        columns = {title: [cells[row] for row in rest] for title, cells in columns.items()}
    if "" in names:
        raise BadFile(f"this row has no name in column {label!r}", lines[names.index("")])
    if not lines:
        raise BadFile("it has a header, but no votes")
    values = vote_values(list(chain.from_iterable(block)), lines, sheet)
    column, row = np.divmod(np.arange(len(values)), len(lines))
    titles = voted if sheet.has_header else list(map(str, range(len(voted))))
    sides = [(names, sheet.attributes(columns, len(lines))), (titles, of_columns)]
    actors, items = sides[::-1] if turned else sides
    form = f"a sheet of votes with {'an item' if turned else 'an actor'} on each row"
    form += f", named in {label!r}" if label else ""
    return two_mode_listing(
        actors, items, (column, row) if turned else (row, column), values, sheet, form
    )
