"""The reading of a table as observations: a row for each case and a column for each variable."""

import math
import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from nx_signed._core.messages import argument
from nx_signed._core.types import Floats
from nx_signed.io._correlating import correlation_listing, is_an_id
from nx_signed.io._journal import journal
from nx_signed.io._listing import Listing
from nx_signed.io._problems import BadFile, shown
from nx_signed.io._tables.candidates import Candidate, failed
from nx_signed.io._tables.cells import cell_key, is_missing, is_value, is_year, rough_value
from nx_signed.io._tables.matrices import matrix_values
from nx_signed.io._tables.sheet import Sheet
from nx_signed.io._tables.titles import named_ends, names_a_value

# Small numbers stand in every column of answers, which earns an edge list up to 16 points.
_LIKELY = 17.0
_FEWEST, _MANY = 3, 8  # variables
_SCALE = 11  # different values, as from 0 to 10
_MOSTLY = 0.8  # of a column's cells are numbers, if it is a variable with some slips
_COUNTED = 10  # rows, from which a first column that only rises is one of ids
_DATE = re.compile(r"(19|20)\d\d[01]\d[0-3]\d")


def observation_candidates(sheet: Sheet) -> list[Candidate]:
    """Answers from 1 to 5 could be ratings too, so they are read only when the user says which."""
    if sheet.options.form == "observations":
        if all(is_value(title) and not title.isdigit() for title in sheet.sample):
            sheet = sheet.without_header()
        return [Candidate("observations", _LIKELY, "", "", partial(_listing, sheet))]
    if not _looks_like_observations(sheet):
        return []
    problem = BadFile(
        "it looks like observations, with a row for each case and a column for each variable. Pass "
        f"{argument('form', 'observations')} for the correlations of the columns, "
        f"{argument('form', 'two-mode')} if the rows rate or vote on the columns, or "
        f"{argument('form', 'edges')} if each row is a tie"
    )
    return [failed("observations", _LIKELY, problem)]


def _looks_like_observations(sheet: Sheet) -> bool:
    columns, options = sheet.sample, sheet.options
    titles = list(columns)
    variables = [cells for t, cells in columns.items() if _is_variable(t, cells, t == titles[0])]
    named = (options.source, options.target, options.sign, options.weight) != (
        None,
        None,
        "sign",
        "weight",
    )
    if (
        named
        or len(variables) < _FEWEST
        or not sheet.has_header
        or any(map(is_value, titles))
        or named_ends(titles)
    ):
        return False
    texts = [set(c) - {""} for c in columns.values() if not any(map(is_value, set(c)))]
    if len(variables[0]) in (len(variables), len(variables) - 1) or any(
        a & b for a, b in zip(texts, texts[1:])
    ):
        return False  # a matrix, or ties between names with several measures
    values = [set(map(rough_value, cells)) for cells in variables]
    if {value for own in values for value in own if math.isfinite(value)} - {0} == {1, -1}:
        return False  # votes
    if len(variables) >= _MANY:
        return True
    if names_a_value(titles) or len(texts) > 1:
        return False
    measured = any(value % 1 > 0 for own in values[:2] for value in own)
    pairs = list(zip(*variables[:2]))
    on_a_scale = (
        all(len(set(cells)) <= _SCALE for cells in variables)
        and any(u == v for u, v in pairs)
        and len(set(pairs)) < len(pairs)
    )
    return measured or on_a_scale


def _is_variable(title: str, cells: Sequence[str], is_first: bool) -> bool:
    filled = [cell for cell in cells if not _is_gap(cell)]
    numeric = set(filter(_is_number, set(filled)))
    if not filled or sum(map(numeric.__contains__, filled)) < _MOSTLY * len(filled):
        return False
    if all(map(str.isdigit, numeric)):
        dated = all(map(_DATE.fullmatch, numeric)) or (
            "year" in title.lower() and all(map(is_year, numeric))
        )
        rising = (
            is_first
            and len(numeric) == len(cells)
            and (np.diff([float(c) for c in cells]) > 0).all()
        )
        untitled = title == "column_1" and rising
        return not (dated or untitled or is_an_id(title) or (rising and len(cells) >= _COUNTED))
    return not is_an_id(title)


def _is_gap(cell: str) -> bool:
    return is_missing(cell) or cell in ("-", "--")


def _is_number(cell: str) -> bool:
    """A word for a sign is no measurement, unless the user has given it a value."""
    return is_value(cell) and (any(map(str.isdigit, cell)) or cell_key(cell) in journal().own_words)


def _listing(sheet: Sheet) -> Listing:
    columns, lines = sheet.whole()
    first = next(iter(columns)) if sheet.has_header else None
    chosen = {sheet.title(key, "where") for key in sheet.options.where or ()}
    names = [t for t, c in columns.items() if t not in chosen and _is_variable(t, c, t == first)]
    table = [_numbers(title, columns[title], lines, sheet) for title in names]
    left_out = [title for title in columns if title not in names and title not in chosen]
    return correlation_listing(names, table, left_out, sheet.options.correlating)


def _numbers(title: str, cells: list[str], lines: Sequence[int], sheet: Sheet) -> Floats:
    cells = ["" if _is_gap(cell) else cell for cell in cells]
    for cell in dict.fromkeys(cells):
        if cell and not _is_number(cell):
            raise BadFile(
                f"{shown(cell)} in column {title!r} is not a number. Mend it, or pass "
                f"{argument('signs', {cell: None})} if it means that the value is missing",
                lines[cells.index(cell)],
            )
    return matrix_values(cells, lines, sheet.options.decimal, sheet.rows.usual_decimal)
