"""Small operations on CSR arrays, alike on every supported SciPy."""

import numpy as np
from scipy import sparse

from nx_signed._core.types import Floats, Ints, Mask, Sparse

_QUICK_IF_DENSE = 1_000_000  # products, which take less time than making a sparse array


def from_entries(values: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> Sparse:
    """Add up entries into an array without stored zeros. SciPy's graph routines want int32."""
    places = rows.astype(np.int32, copy=False), columns.astype(np.int32, copy=False)
    matrix = sparse.csr_array((values, places), shape=shape)
    matrix.eliminate_zeros()
    return matrix


def row_of_entry(matrix: Sparse) -> Ints:
    """The row of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))


def row_sums(matrix: Sparse) -> Floats:
    return matrix @ np.ones(matrix.shape[1], dtype=matrix.dtype)


def with_values(matrix: Sparse, values: Floats) -> Sparse:
    """The same pattern with other values; the index arrays are shared."""
    return sparse.csr_array((values, matrix.indices, matrix.indptr), shape=matrix.shape)


def scaled(matrix: Sparse, rows: Floats | None = None, columns: Floats | None = None) -> Sparse:
    """``diag(rows) @ matrix @ diag(columns)``."""
    values = matrix.data
    if rows is not None:
        values = values * np.repeat(rows, np.diff(matrix.indptr))
    if columns is not None:
        values = values * columns[matrix.indices]
    return with_values(matrix, values)


def keeping(matrix: Sparse, entries: Mask) -> Sparse:
    """Only the stored entries that `entries` marks."""
    if entries.all():
        return matrix
    places = np.flatnonzero(entries)
    ends = np.searchsorted(places, matrix.indptr).astype(matrix.indptr.dtype)
    parts = matrix.data[places], matrix.indices[places], ends
    return sparse.csr_array(parts, shape=matrix.shape)


def off_diagonal(matrix: Sparse) -> Sparse:
    """The non-zero entries off the diagonal."""
    return keeping(matrix, (row_of_entry(matrix) != matrix.indices) & (matrix.data != 0))


def upper_entries(matrix: Sparse) -> tuple[Ints, Ints, Floats]:
    """The rows, columns and values of the non-zero entries above the diagonal."""
    entries = sparse.triu(matrix, 1).tocoo()
    kept = entries.data != 0
    return entries.row[kept], entries.col[kept], entries.data[kept]


def diagonal_array(values: Floats) -> Sparse:
    places = np.arange(len(values))
    return from_entries(values, places, places, (len(values), len(values)))


def membership(labels: Ints, groups: int) -> Sparse:
    """The 0/1 array with a row per group and a column per item. A negative label is in none."""
    counts = np.bincount(labels + 1, minlength=groups + 1)
    items = np.argsort(labels, kind="stable")[counts[0] :].astype(np.int32)
    starts = (np.cumsum(counts) - counts[0]).astype(np.int32)
    return sparse.csr_array((np.ones(len(items)), items, starts), shape=(groups, len(labels)))


def group_sums(labels: Ints, groups: int, rows: Floats) -> Floats:
    """``membership(labels, groups) @ rows``, for dense rows."""
    if groups * rows.size > _QUICK_IF_DENSE:
        return membership(labels, groups) @ rows
    return (labels == np.arange(groups)[:, None]).astype(float) @ rows


def unit_columns(size: int, places: Ints) -> Floats:
    """The chosen columns of the identity."""
    columns = np.zeros((size, len(places)))
    columns[places, np.arange(len(places))] = 1
    return columns


def heaviest_of_each(labels: Ints, weights: Floats) -> Ints:
    """The index of the heaviest item of each label, in order of label."""
    order = np.lexsort((-weights, labels))
    return order[np.unique(labels[order], return_index=True)[1]]


def items_of_each(labels: Ints) -> list[Ints]:
    """The indices of the items of each label, in order of label."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def pair_codes(rows: Ints, columns: Ints) -> Ints:
    """One number for each pair, which sorts as the pair does."""
    return rows.astype(np.int64) << 32 | columns


def entries_at(matrix: Sparse, rows: Ints, columns: Ints) -> Floats:
    return np.asarray(matrix[rows, columns]).ravel() if len(rows) else np.empty(0)
