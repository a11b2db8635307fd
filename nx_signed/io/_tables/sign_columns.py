"""The readings of a table that has columns for friendly ties and columns for hostile ones.

Columns of names are nominations. Columns of numbers are the strengths of the ties of an edge list.
"""

import re
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from nx_signed._core.messages import argument
from nx_signed._core.sign_words import word_sign
from nx_signed.io._journal import skip
from nx_signed.io._listing import Listing
from nx_signed.io._problems import BadFile, shown
from nx_signed.io._tables.candidates import Candidate, winner
from nx_signed.io._tables.cells import is_missing, is_value, numbers, truth
from nx_signed.io._tables.edge_readings import edge_candidates
from nx_signed.io._tables.nominations import nomination_listing
from nx_signed.io._tables.rows import Rows
from nx_signed.io._tables.sheet import Sheet
from nx_signed.io._tables.titles import named_ends, names_a_value, twin_titles

_PLAIN_TITLES = 60.0  # points; a title for each sign outweighs all that the cells could show
_PADDING = re.compile(
    r"\d+(st|nd|rd|th)?|(?<![a-z])(first|second|third|best|worst|most|choice|nomination|name|count"
    r"|total|n|num|no)s?(?![a-z])"
)


def sign_column_candidates(sheet: Sheet) -> list[Candidate]:
    sides = _named_sides(sheet) or _plain_sides(sheet)
    if not sides:
        return []
    build = _strengths if _are_strengths(sheet, sides) else nomination_listing
    return [
        Candidate(
            "edges",
            _PLAIN_TITLES,
            "a column for each sign",
            argument("hostile"),
            partial(build, sheet, sides),
        )
    ]


def _named_sides(sheet: Sheet) -> dict[str, int]:
    sides: dict[str, int] = {}
    for role, side in (("friendly", 1), ("hostile", -1)):
        given = getattr(sheet.options, role)
        for wanted in given if isinstance(given, list | tuple) else [given] * (given is not None):
            if sides.setdefault(sheet.title(wanted, role), side) != side:
                raise BadFile(f"column {wanted!r} cannot be both friendly and hostile")
    return sides


def _side_of(title: str) -> int:
    """The sign that a title such as "like 1" or "liked least" gives to its column."""
    words = _PADDING.sub(" ", title.lower().replace("_", " "))
    return int(word_sign(words.replace("least", " ")) or 0) * (-1 if "least" in words else 1)


def _plain_sides(sheet: Sheet) -> dict[str, int]:
    columns, options = sheet.sample, sheet.options
    sides = {title: side for title in columns if (side := _side_of(title))}
    cells = set(chain.from_iterable(map(columns.__getitem__, sides)))
    flags = all(truth(cell) is not None for cell in cells)  # which an edge list reads as signs
    named = (options.sign, options.weight) != ("sign", "weight") or options.signs
    others = [title for title in columns if title not in sides]
    in_a_matrix = any(set(sides) <= set(cells) for cells in columns.values())
    plain = set(sides.values()) == {1, -1} and others and not names_a_value(others)
    return (
        sides
        if plain
        and sheet.has_header
        and not (flags or named or in_a_matrix)
        and (
            not all(map(is_value, filter(None, cells)))
            or len(others) > 1
            or _name_rows(sheet, sides)
        )
        else {}
    )


def _name_rows(sheet: Sheet, sides: dict[str, int]) -> bool:
    """Whether the numbers in these columns are those by which another column names the rows."""
    cells = {c for title in sides for c in sheet.sample[title] if not is_missing(c) and c != "0"}
    others = (own for title, own in sheet.sample.items() if title not in sides)
    return any(
        len(set(own)) == len(own) and 2 * len(cells & set(own)) > len(cells) for own in others
    )


def _are_strengths(sheet: Sheet, sides: dict[str, int]) -> bool:
    cells = [c for title in sides for c in sheet.sample[title] if not is_missing(c)]
    if 2 * sum(is_value(cell) or truth(cell) is not None for cell in cells) < len(cells):
        return False
    others = {title: set(own) for title, own in sheet.sample.items() if title not in sides}
    titles = list(others)
    has_ends = named_ends([*titles, "sign"]) or twin_titles(titles[:30])
    return bool(has_ends or sheet.options.target is not None or not _name_rows(sheet, sides))


def _strengths(sheet: Sheet, sides: dict[str, int]) -> Listing:
    """Write each row once for each sign, and read that as an edge list."""
    columns, lines = sheet.whole()
    totals = {side: np.zeros(len(lines)) for side in sides.values()}
    for title, side in sides.items():
        cells = columns.pop(title)
        read = numbers(cells, lines, sheet.options.decimal, sheet.rows.usual_decimal)
        for row, (cell, value) in enumerate(zip(cells, read)):
            value = value if isinstance(value, float) else 0 if is_missing(cell) else truth(cell)
            if value is None or (value < 0 < side):
                raise BadFile(f"{shown(cell)} in column {title!r} is no strength", lines[row])
            totals[side][row] += side * abs(value)
    columns = {f"original_{t}" if t in ("sign", "weight") else t: c for t, c in columns.items()}
    found = [
        (row, [float(t[row]) for t in totals.values() if t[row]] or [0.0])
        for row in range(len(lines))
    ]
    listed = [(row, value) for row, values in found for value in values]
    cells_of = list(zip(*columns.values()))
    table = [[*columns, "weight"], *([*cells_of[row], repr(value)] for row, value in listed)]
    rows = Rows(table, [0, *(lines[row] for row, _ in listed)])
    options = replace(
        sheet.options, sign=None, weight="weight", signs=None, where=None, header=True, decimal="."
    )
    listing = winner(edge_candidates(rows, options)).build()
    said = (f"{'friendly' if side > 0 else 'hostile'} {title!r}" for title, side in sides.items())
    listing.form = listing.form.replace("weight 'weight'", ", ".join(said))
    wanted = np.array([tie["weight"] != 0 for tie in listing.ties], bool)
    skip(len(wanted) - int(wanted.sum()), "row", "without a tie")
    for tie in listing.ties if sheet.options.weight is None else ():
        del tie["weight"]
    return listing.only(wanted)
