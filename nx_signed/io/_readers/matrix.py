"""Square matrices: a row and a column for each node."""

import numpy as np

from nx_signed.io._base.listing import Listing, labelled_nodes
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, listed
from nx_signed.io._cells.columns import first_seen
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import matched_labels
from nx_signed.io._readers.entries import matrix_listing, matrix_values, square_entries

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
    if grid.delimiter and any(width - start > row + 1 for row, width in enumerate(widths)):
        for width, line in ((w, line) for w, line in zip(widths, lines) if w < end):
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
    form = f"a matrix {labelled}" + f", without the columns {listed(left_out)}" * bool(left_out)
    entries = square_entries(values.reshape(size, size), plan.midpoint)
    return matrix_listing(entries, labelled_nodes(names), form, lines.tolist())
