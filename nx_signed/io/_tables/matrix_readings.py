"""The ways in which a table can be a square matrix, and the evidence for each."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from nx_signed._core.messages import argument
from nx_signed.io._journal import skip
from nx_signed.io._listing import Listing, labelled_nodes
from nx_signed.io._options import Options
from nx_signed.io._problems import BadFile, shown
from nx_signed.io._tables.candidates import IMPOSSIBLE, Candidate, failed
from nx_signed.io._tables.cells import folded, is_missing, is_value, rough_value
from nx_signed.io._tables.matrices import matrix_listing, matrix_values, square_entries
from nx_signed.io._tables.rows import TITLE_ROWS, Rows
from nx_signed.io._tables.titles import named_ends, names_a_value

# Points of evidence, on the scale on which a header such as "from, to" earns 12.
_SAME_LABELS, _NUMBERED_COLUMNS, _SYMMETRIC, _EVEN_DIAGONAL, _WIDE = 24.0, 8.0, 8.0, 8.0, 12.0
_WIDE_FROM = 8  # columns of nothing but numbers, in a square: hardly an edge list by chance
_SAMPLE = 30
_NO_LOOP = {"-", "--", "x", "*", "\N{EN DASH}", "\N{EM DASH}"}
_NUMBERED = re.compile(r"(?:V|X|Var|col(?:umn)?[ _]?|\[,)?(\d+)\]?\.?|\((\d+)\)", re.IGNORECASE)


class _Square(NamedTuple):
    """A square of cells, whose columns are still in the file's order."""

    names: list[str]
    order: list[int]  # the column of each name
    body: list[list[str]]
    lines: Sequence[int]
    labelled: str


def matrix_candidates(rows: Rows, options: Options) -> list[Candidate]:
    found: list[Candidate] = []
    widest = 0 if rows.bulk else max(map(len, rows.cells))
    if len(rows.cells) <= 2 * widest + TITLE_ROWS:
        grid = [[cell.strip() for cell in row] for row in rows.cells]
        for top in range(min(TITLE_ROWS, len(grid))):
            found += _starting_at(grid, top, rows, options)
            if any(candidate.score >= _SAME_LABELS for candidate in found):
                break
    problem = BadFile("it is not a square matrix: a matrix has as many rows as columns")
    return [
        max(found, key=lambda c: c.score) if found else failed("matrix", 2 * IMPOSSIBLE, problem)
    ]


def _starting_at(
    grid: list[list[str]], top: int, rows: Rows, options: Options
) -> Iterator[Candidate]:
    """The readings in which the matrix, with its header if it has one, starts at row `top`."""
    margin = min(next(i for i, cell in enumerate(row) if cell) for row in grid[top + 1 :] or grid)
    square, lines = [row[margin:] or [""] for row in grid[top:]], rows.lines[top:]
    # Only a match of labels can outweigh rows above that would be lost as titles.
    filled = sum(map(bool, square[-1]))
    above = [(sum(map(bool, row)), sum(map(is_value, row[:_SAMPLE]))) for row in grid[:top]]
    alone = all(values < 2 and filled != cells < max(filled, 4) for cells, values in above)
    bare = list(_without_header(square, lines)) if alone and options.header is not True else []
    headed = [] if options.header is False else _under_header(square, lines, alone, bool(bare))
    for reading, points in [*headed, *bare]:
        if isinstance(reading, BadFile):
            yield failed("matrix", points, reading)
        else:
            description = f"a matrix {reading.labelled}"
            build = partial(_listing, reading, top, description, rows.usual_decimal, options)
            score = points + _evidence(reading)
            yield Candidate("matrix", score, description, argument("form", "matrix"), build)


def _under_header(
    square: list[list[str]], lines: Sequence[int], alone: bool, may_be_values: bool
) -> Iterator[tuple[_Square | BadFile, float]]:
    labels, body, size = _trimmed(square[0]), square[1:], len(square) - 1
    if len(labels) < 2 or not 1 <= size <= 2 * len(labels):
        return
    names, cells = [row[0] for row in body], [row[1:] for row in body]
    corner, columns = labels[:-size], labels[-size:]
    cornered = len(corner) <= 1 and len(columns) == size and _is_corner(corner, columns, cells)
    if cornered and (order := _matched(columns, names)) is not None:
        yield _Square(names, order, cells, lines[1:], "with names on both sides"), _SAME_LABELS
        return
    if not alone:
        return
    if among := _among_other_columns(square[0], body, lines[1:]):
        # In a symmetric matrix a row of values comes again as a column, just as labels do.
        yield among, 0 if may_be_values else _SAME_LABELS
        return
    numeric = cornered and _are_numbers(cells, size) and _are_names(names)
    if numeric and _are_numbered(columns):
        yield _Square(names, _as_is(size), cells, lines[1:], "named by its rows"), _NUMBERED_COLUMNS
    elif numeric and _are_numbered(names) and not any(corner) and not _heads_ties(columns):
        yield _Square(columns, _as_is(size), cells, lines[1:], "named by its columns"), 0
    elif len(labels) == size >= 2 and _are_names(labels) and _are_numbers(body, size):
        points = -_SAME_LABELS * _heads_ties(labels)
        yield _Square(labels, _as_is(size), body, lines[1:], "named by its header"), points
    elif problem := _mismatch(labels, body, lines[0]):
        yield problem, _SAME_LABELS - 1


def _among_other_columns(
    header: list[str], body: list[list[str]], lines: Sequence[int]
) -> _Square | None:
    """A matrix whose names are in any column, and whose further columns hold only remarks."""
    place = {label: column for column, label in enumerate(header)}
    body = [row + [""] * (len(header) - len(row)) for row in body]
    for key in [column for column, label in enumerate(body[0][: len(header)]) if label in place]:
        names = [row[key] for row in body]
        if len(names) < 3 or not _are_names(names) or not place.keys() >= set(names):
            continue
        columns = [place[name] for name in names]
        others = [c for c in range(len(header)) if c != key and c not in set(columns)]
        cells = [[row[column] for column in columns] for row in body]
        remarks = not any(is_value(row[column]) for row in body for column in others)
        if key not in columns and remarks and _are_numbers(cells, len(names)):
            left = "".join(f", without column {header[c]!r}" for c in others if header[c])
            return _Square(
                names, _as_is(len(names)), cells, lines, f"with names on both sides{left}"
            )
    return None


def _without_header(body: list[list[str]], lines: Sequence[int]) -> Iterator[tuple[_Square, float]]:
    size, names, cells = len(body), [row[0] for row in body], [row[1:] for row in body]
    if size >= 2 and _are_numbers(body, size):
        numbered = [str(number) for number in range(size)]
        yield _Square(numbered, _as_is(size), body, lines, "without names, numbered from 0"), 0
    if size >= 2 and _are_names(names) and _are_numbers(cells, size):
        yield _Square(names, _as_is(size), cells, lines, "named by its first column"), 0


def _are_names(labels: list[str]) -> bool:
    """Whether these could name the nodes: all different, and none negative or fractional."""
    numbers = [rough_value(label) for label in labels if any(map(str.isdigit, label))]
    measured = any(number < 0 or number % 1 > 0 for number in numbers)
    return all(labels) and len(set(labels)) == len(labels) and not measured


def _as_is(size: int) -> list[int]:
    return list(range(size))


def _trimmed(row: list[str]) -> list[str]:
    return row[: next((end for end in range(len(row), 0, -1) if row[end - 1]), 0)]


def _heads_ties(labels: list[str]) -> bool:
    return bool(named_ends(labels)) or (len(labels) <= _WIDE_FROM and names_a_value(labels))


def _matched(columns: list[str], names: list[str]) -> list[int] | None:
    """The column of each row, if both have the same labels, or would but for a program's habits."""
    for spelling in (str, folded, _as_in_r):
        wanted, given = list(map(spelling, names)), list(map(spelling, columns))
        if wanted == given:
            return _as_is(len(names))
        if sorted(wanted) == sorted(given) and len(set(given)) == len(given):
            place = {label: column for column, label in enumerate(given)}
            return [place[label] for label in wanted]
    return None


def _as_in_r(name: str) -> str:
    """R puts a dot for each odd character of a column's name, and an X before a leading digit."""
    return re.sub(r"[\W_]", "", re.sub(r"^X(?=[\d\W_])", "", name)).casefold()


def _are_numbered(labels: list[str]) -> bool:
    found = [_NUMBERED.fullmatch(label) for label in labels]
    numbers = [int(match[1] or match[2]) if match else -1 for match in found]
    return numbers in (_as_is(len(labels)), _as_is(len(labels) + 1)[1:])


def _are_numbers(body: list[list[str]], size: int) -> bool:
    """Whether the rows are a square of numbers and blanks, or its lower triangle."""
    widths = [len(_trimmed(row)) for row in body]
    full = all(len(row) >= size for row in body) or max(widths) == size
    if max(widths) > size or not (full or widths == _as_is(size)):
        return False
    cells = [cell for row in body[-_SAMPLE:] for cell in row[:_SAMPLE] if _is_filled(cell)]
    first = all(map(is_value, filter(_is_filled, body[0])))  # or it is a title
    return first and sum(map(is_value, cells)) > 0.9 * len(cells)


def _is_filled(cell: str) -> bool:
    return not is_missing(cell) and cell.lower() not in _NO_LOOP


def _is_corner(corner: list[str], columns: list[str], cells: list[list[str]]) -> bool:
    """Whether the first cell can be a caption, and not a tie's source or a matrix's first value."""
    if not any(corner):
        return True
    if is_value(corner[0]) or is_missing(corner[0]):
        return len(columns) > 3 and _are_numbered(columns)
    sample = [cell for row in cells[:_SAMPLE] for cell in row[:_SAMPLE] if _is_filled(cell)]
    return 2 * sum(map(is_value, sample)) > len(sample) > 1


def _mismatch(labels: list[str], body: list[list[str]], line: int) -> BadFile | None:
    """The error for a table in which an unnamed column repeats most of the header's names."""
    place = [*labels, ""].index("")
    sides = [row[place] for row in body if len(row) > place]
    odd = set(labels) - {""} ^ set(sides)
    if (
        len(labels) <= 2
        or len(odd) >= len(sides)
        or not all(sides)
        or _are_numbers([labels], len(labels))
    ):
        return None
    cause = "the labels of its rows are not once each in the first column"
    cause = f"{shown(min(odd))} labels only a row or a column" if odd else cause
    return BadFile(f"this looks like a square matrix, but {cause}", line)


def _evidence(square: _Square) -> float:
    """Points for what an edge list would show only by chance."""
    order = square.order[:_SAMPLE]
    values = np.array(
        [
            [rough_value(row[c]) if c < len(row) and _is_filled(row[c]) else np.nan for c in order]
            for row in square.body[:_SAMPLE]
        ]
    )
    mirrored = np.isclose(values, values.T, atol=0.011, equal_nan=True).all()
    halved = any(np.isnan(v[np.triu_indices(len(v), 1)]).all() for v in (values, values.T))
    even = set(np.nan_to_num(values.diagonal()).round(6).tolist()) in ({0}, {1})
    return (
        _SYMMETRIC * (mirrored or halved)
        + _EVEN_DIAGONAL * even
        + _WIDE * (min(len(values) / _WIDE_FROM, 1) ** 2)
    )


def _listing(
    square: _Square, titles: int, description: str, usual: str, options: Options
) -> Listing:
    names, order, body, lines = square[:4]
    size, widths = len(names), [len(row) for row in body]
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
    values = matrix_values(cells, np.repeat(lines, size).tolist(), options.decimal, usual)
    skip(titles, "title row")
    entries = square_entries(values.reshape(size, size), options.midpoint)
    return matrix_listing(entries, labelled_nodes(names), description, lines)
