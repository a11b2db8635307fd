"""Ties from matrices, and the labelled square matrix of a spreadsheet."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nx_signed._files.listing import Listing, edge_namer, labelled_nodes, weighted_ties
from nx_signed._files.problems import BadFile, shown
from nx_signed._files.tables.cells import folded, is_value, numbers
from nx_signed._files.tables.roles import named_ends, names_a_value
from nx_signed._files.tables.rows import TITLE_ROWS, Rows
from nx_signed._types import Floats, Ints

_NO_LOOP = {"-", "--", "x", "na", "n/a", "nan", "*", ".", "\N{EN DASH}", "\N{EM DASH}"}


class Entries(NamedTuple):
    """The non-zero entries of a matrix. If `mutual`, each stands for its mirror image too."""

    rows: Ints
    columns: Ints
    values: list[float]
    mutual: bool


def matrix_values(
    cells: Sequence[str], lines: Sequence[int], decimal: str | None, usual: str = "."
) -> Floats:
    """The cells of a matrix as numbers, with NaN for a blank."""
    values = numbers(cells, lines, decimal, usual)
    for place, value in enumerate(values):
        if isinstance(value, str):
            raise BadFile(f"{shown(value)} in the matrix is not a number or a sign", lines[place])
    return np.array(values, dtype=float)


def square_entries(matrix: Floats) -> Entries:
    """A symmetric matrix, or one with a blank triangle, is undirected."""
    blank = np.isnan(matrix)
    matrix = np.where(blank, 0, matrix)
    above = np.triu(np.ones(matrix.shape, bool), 1)
    if blank[above].all() or blank.T[above].all():
        mutual = True
    elif mutual := bool((matrix == matrix.T).all()):
        matrix = np.triu(matrix)
    rows, columns = np.nonzero(matrix)
    return Entries(rows, columns, matrix[rows, columns].tolist(), mutual)


def two_mode_entries(matrix: Floats) -> Entries:
    """Rows and columns are different nodes, and the columns are numbered after the rows."""
    rows, columns = np.nonzero(np.nan_to_num(matrix))
    return Entries(rows, len(matrix) + columns, matrix[rows, columns].tolist(), True)


def read_matrix_rows(rows: Rows, decimal: str | None, usual: str) -> Listing | None:
    """The network in a table that is a labelled square matrix; None for any other table."""
    for top, header in enumerate(rows.cells[:TITLE_ROWS]):
        below = len(rows.cells) - top - 1
        if len(header) < 2 or not below or below > 2 * len(header):
            continue
        labels = [cell.strip() for cell in header]
        while not labels[-1]:
            labels.pop()
        body, lines = rows.cells[top + 1 :], rows.lines[top + 1 :]
        margin = min(next(i for i, cell in enumerate(row) if cell.strip()) for row in body)
        names, labels = [row[margin].strip() for row in body], labels[margin:]
        cells = [[cell.strip() for cell in row[margin:]] for row in body]
        corner, columns = labels[: -len(names)], labels[-len(names) :]
        if set(columns) != set(names):
            spelt = {folded(name): name for name in names}
            columns = [spelt.get(folded(label), label) for label in columns]
        if len(corner) <= 1 and sorted(columns) == sorted(names) and _is_corner(corner, cells):
            return _listing(names, columns, [row[1:] for row in cells], lines, decimal, usual)
        if not corner and all(labels) and _only_numbers(labels, cells):
            return _listing(labels, labels, cells, lines, decimal, usual)
        if len(labels) > 2:  # is there an unnamed column that repeats the header's names?
            place = [*labels, ""].index("")
            sides = [row[place] for row in cells if len(row) > place]
            odd = set(labels) - {""} ^ set(sides)
            if len(odd) < len(sides):
                cause = "the labels of its rows are not once each in the first column"
                cause = f"{shown(min(odd))} labels only a row or a column" if odd else cause
                raise BadFile(f"this looks like a square matrix, but {cause}", rows.lines[top])
    return None


def _is_corner(corner: list[str], cells: list[list[str]]) -> bool:
    """Whether the first cell can be a caption, and not the source of a first tie."""
    if not any(corner):
        return True
    sample = [cell for row in cells[:20] for cell in row[1:20] if cell]
    return not is_value(corner[0]) and 2 * sum(map(is_value, sample)) > len(sample) > 1


def _only_numbers(labels: list[str], cells: list[list[str]]) -> bool:
    """Whether this is a matrix with names along its top alone."""
    if len(labels) < 3 or named_ends(labels) or names_a_value(labels) or all(map(is_value, labels)):
        return False
    return all(
        len(row) == len(labels)
        and row[own] in ("", "0", "0.0")
        and all(map(is_value, filter(None, row)))
        for own, row in enumerate(cells)
    )


def _listing(
    names: list[str],
    columns: list[str],
    body: list[list[str]],
    lines: Sequence[int],
    decimal: str | None,
    usual: str,
) -> Listing:
    size = len(names)
    order = list(range(size))
    if columns != names:
        place = {name: column for column, name in enumerate(columns)}
        if len(place) < size:
            raise BadFile("a label repeats, and rows and columns differ in order", lines[0])
        order = [place[name] for name in names]
    widths = [len(row) for row in body]
    # Writers may leave off empty cells at the end: xlsx always, and text for a lower triangle.
    may_be_short = not usual or all(width <= i + 1 for i, width in enumerate(widths))
    for row, line in zip(body, lines):
        if any(row[size:]) or (len(row) < size and not may_be_short):
            raise BadFile(f"this row of the matrix has {len(row)} cells, not {size}", line)
    if size > 2000 and 8 * sum(widths) < size * size:
        raise BadFile("a matrix this large and empty is past the limit: list its ties", lines[0])
    cells: list[str] = []
    for own, row in enumerate(body):
        row = [row[column] if column < len(row) else "" for column in order]
        if row[own].lower() in _NO_LOOP:
            row[own] = ""
        cells += row
    values = matrix_values(cells, np.repeat(lines, size).tolist(), decimal, usual)
    tails, heads, weights, mutual = square_entries(values.reshape(size, size))
    ties = weighted_ties(weights, edge_namer(names, tails, heads, [lines[i] for i in tails]))
    mask = np.full(len(ties), mutual)
    return Listing(labelled_nodes(names), tails, heads, ties, mask, not mutual)
