"""Ties from a matrix, whether it came as a table, as an array or in another format."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed._core.sparse_ops import entries_at, off_diagonal, row_of_entry
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed.io._base.journal import assume, journal, skip
from nx_signed.io._base.listing import Listing, edge_namer, labelled_nodes, weighted_ties
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, listed, shown
from nx_signed.io._cells.columns import first_seen
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import matched_labels
from nx_signed.io._cells.values import PRINTED, cell_key, is_missing, numbers
from nx_signed.io._readers.signs import translated

_NO_LOOP = {"-", "--", "x", "*", "\N{EN DASH}", "\N{EM DASH}"}


def read_matrix(table: Table, plan: Options) -> Listing:
    columns, label = table.several(plan.columns, "columns"), table.names(plan.source, "source")
    size, widths, lines, grid = len(table), table.widths(), table.lines, table.grid
    given = dict(zip(table.columns.values(), table.given_titles))
    titles = [given[column] for column in columns]
    if not size - (not table.has_header) <= len(columns) <= size:  # a triangle may lack its last
        raise BadFile(
            f"it is not a square matrix: it has {size:,} rows and {len(columns):,} columns"
        )
    if label:
        names, order = label.cells(), matched_labels(titles, label.cells())
        columns = columns if order is None else [columns[place] for place in order]
        labelled = "named by its rows" if order is None else "with names on both sides"
    elif table.has_header:
        names, labelled = titles, "named by its header"
    else:
        names, labelled = list(map(str, range(size))), "without names, numbered from 0"
    # Writers may leave off empty cells at the end: xlsx always, and text for a lower triangle.
    start, end = min(c.place for c in columns), max(c.place for c in columns) + 1
    short = [(width, line) for width, line in zip(widths, lines) if width < end]
    if short and grid.delimiter:
        after_names = [column for column in table.columns.values() if column.place >= start]
        if np.triu(table.block(after_names), 1).any():
            width, line = short[0]
            raise BadFile(f"this row of the matrix has {width - start} cells, not {size}", line)
    if table.has_header:
        table.check_widths()
    cells = np.zeros((size, size), np.int32)
    cells[:, : len(columns)] = table.block(columns)
    diagonal = [0 if grid.texts[cell].lower() in _NO_LOOP else cell for cell in cells.diagonal()]
    np.fill_diagonal(cells, diagonal)
    distinct, at = first_seen(cells.ravel())
    first_lines = np.zeros(len(distinct), int)
    first_lines[at[::-1]] = np.repeat(lines, size)[::-1]
    texts = list(map(grid.texts.__getitem__, distinct.tolist()))
    values = matrix_values(texts, first_lines.tolist(), plan.decimal, grid.usual_decimal)[at]
    left_out = [column.title for column in table.others(label, *columns) if column.titled]
    form = f"a matrix {labelled}" + (
        f", without the columns {listed(left_out)}" if left_out else ""
    )
    entries = square_entries(values.reshape(size, size), plan.midpoint)
    return matrix_listing(entries, labelled_nodes(names), form, lines.tolist())


# Ties from a matrix of numbers, in whatever format it came.


_ROUNDING = 1e-6  # relative; single precision leaves about a tenth of this


class Entries(NamedTuple):
    """The entries of a matrix that are ties. If `mutual`, each stands for its mirror image too."""

    rows: Ints
    columns: Ints
    values: list[float]
    mutual: bool
    why: str = ""
    of_correlations: bool = False


def matrix_values(
    cells: Sequence[str], lines: Sequence[int], decimal: str | None, usual: str = "."
) -> Floats:
    """The cells of a matrix as numbers, with NaN for one that is empty or NA."""
    values, words = translated(cells, numbers(cells, lines, decimal, usual)), journal().own_words
    for place, value in enumerate(values):
        if words and words.get(cell_key(cells[place]), 1) is None:
            values[place] = None
        elif isinstance(value, str):
            if not is_missing(value):
                raise BadFile(
                    f"{shown(value)} in the matrix is not a number or a sign", lines[place]
                )
            values[place] = None
    return np.array(values, dtype=float)


def square_entries(matrix: Floats, midpoint: float | None = None) -> Entries:
    """The ties of a dense matrix in which NaN is a blank. One blank triangle means undirected."""
    blank, above = np.isnan(matrix), np.triu(np.ones(matrix.shape, bool), 1)
    present = ~blank & (matrix != 0)
    if midpoint is not None and (zeros := ~blank & (matrix == 0) & (above | above.T)).any():
        present |= zeros
        assume(
            f"with {argument('midpoint')}, the zeros of the matrix count as values; if they mean "
            f"no tie, pass {argument('signs', {0: None})} too"
        )
    stored = sparse.csr_array((matrix[present], np.nonzero(present)), shape=matrix.shape)
    return stored_entries(stored, bool(blank[above].all() or blank.T[above].all()))


def stored_entries(matrix: Sparse, one_triangle: bool = False) -> Entries:
    """The ties of a square sparse matrix, one for each stored entry."""
    rows, columns, values = row_of_entry(matrix), matrix.indices, matrix.data
    fractional = bool((values != values.round()).any())
    diagonal = values[rows == columns]
    correlations = (
        fractional
        and abs(values).max() <= 1 + _ROUNDING
        and 2 * len(diagonal) > len(np.union1d(rows, columns))
        and np.allclose(diagonal, 1, rtol=_ROUNDING)
    )
    if correlations:
        skip(len(diagonal), "self-correlation", "on the diagonal")
        one_triangle |= bool((rows <= columns).all() or (rows >= columns).all())
    wanted = (rows != columns) | (not correlations)
    mutual, why = True, "because only one triangle of the matrix is filled"
    if not one_triangle:
        mutual = _is_symmetric(matrix, fractional, correlations)
        why = f"because the matrix is {'' if mutual else 'not '}symmetric"
        wanted &= (rows <= columns) | (not mutual)
    return Entries(
        rows[wanted],
        columns[wanted],
        values[wanted].tolist(),
        mutual,
        why,
        bool(correlations and mutual),
    )


def _is_symmetric(matrix: Sparse, fractional: bool, correlations: bool) -> bool:
    gaps = off_diagonal(abs(matrix - matrix.T).tocsr())
    if not gaps.nnz or not fractional:
        return not gaps.nnz
    sizes = abs(entries_at(matrix, row_of_entry(gaps), gaps.indices))
    floor = _ROUNDING / 10 if correlations else 1e-14 * abs(matrix.data).max()
    real = gaps.data > _ROUNDING * sizes + floor
    few = correlations and 10 * real.sum() <= matrix.nnz and gaps.data.max() <= PRINTED
    return bool(few or not real.any())


def two_mode_entries(matrix: Floats) -> Entries:
    """Rows and columns are different nodes, and the columns are numbered after the rows."""
    rows, columns = np.nonzero(np.nan_to_num(matrix))
    return Entries(rows, len(matrix) + columns, matrix[rows, columns].tolist(), True)


def matrix_listing(
    entries: Entries,
    nodes: list[tuple[Hashable, Attributes]],
    form: str,
    lines: Sequence[int] | None = None,
) -> Listing:
    tails, heads = entries.rows, entries.columns
    places = None if lines is None else np.asarray(lines)[tails].tolist()
    ties = weighted_ties(entries.values, edge_namer([n for n, _ in nodes], tails, heads, places))
    mutual = np.full(len(ties), entries.mutual)
    return Listing(
        nodes,
        tails,
        heads,
        ties,
        mutual,
        not entries.mutual,
        form=form,
        why=entries.why,
        of_correlations=entries.of_correlations,
    )


def array_entries(matrix: Floats | Sparse, options: Options) -> Entries:
    """The ties of a square NumPy or SciPy array."""
    if options.where or options.source is not None or options.target is not None:
        raise BadFile(f"it is a matrix, which has no columns to name: see {argument('form')}")
    if matrix.dtype.kind not in "biuf":
        raise BadFile(f"a matrix must hold real numbers, not {matrix.dtype}")
    if isinstance(matrix, np.ndarray):
        return square_entries(
            in_own_words(np.ma.filled(matrix.astype(float), np.nan)), options.midpoint
        )
    stored = sparse.csr_array(matrix, dtype=float, copy=True)
    stored.sum_duplicates()
    stored.data = np.nan_to_num(in_own_words(stored.data), posinf=np.inf, neginf=-np.inf)
    stored.eliminate_zeros()
    return stored_entries(stored)


def in_own_words(values: Floats) -> Floats:
    found = np.array(values)
    for word, meaning in journal().own_words.items():
        if isinstance(word, float):
            found[values == word] = np.nan if meaning is None else meaning
    return found
