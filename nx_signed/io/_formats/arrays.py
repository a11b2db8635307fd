"""Arrays: Matrix Market, NumPy's .npy and .npz, and SciPy's sparse .npz. Nothing is unpickled."""

import io
import zipfile
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from nx_signed._core.arguments import InputError
from nx_signed.io._format import Format
from nx_signed.io._listing import Listing
from nx_signed.io._options import Options
from nx_signed.io._problems import BadFile, check_archive, declared_count, pick
from nx_signed.io._tables.choice import read_table
from nx_signed.io._tables.matrices import array_entries, matrix_listing
from nx_signed.io._tables.memory_rows import rows_from_columns

NPY = b"\x93NUMPY"


def is_npz(data: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return any(name.endswith(".npy") for name in archive.namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def read_numpy(data: bytes, options: Options) -> Listing:
    """The array of a .npy file, the sparse matrix of a .npz file, or one of its arrays."""
    if data.startswith(NPY):
        with _refusing("a .npy file of plain values"):
            array = np.load(io.BytesIO(data), allow_pickle=False)
        return array_listing(array, options, "a NumPy array", str)
    size = check_archive(data, "a .npz file")
    with (
        _refusing("a .npz file of plain values"),
        np.load(io.BytesIO(data), allow_pickle=False) as arrays,
    ):
        if {"format", "shape", "data"} <= set(arrays.files):
            declared_count(str(arrays["shape"].max()), size, None)
            array = sparse.load_npz(io.BytesIO(data))
            if hasattr(array, "check_format"):
                array.check_format(full_check=True)
        else:
            array = arrays[arrays.files[pick(arrays.files, options.network, "arrays")]]
    return array_listing(array, options, "an array from a .npz file", str)


def read_matrix_market(text: str, options: Options) -> Listing:
    lines = text.lstrip().split("\n")
    sizes = next((row.split() for row in lines if row.strip() and row.lstrip()[0] != "%"), [])
    counts = [declared_count(word, len(text), None) for word in sizes]
    if len(counts) == 2 and counts[0] * counts[1] > 2 * len(text):
        raise BadFile(f"it declares {counts[0]:,} × {counts[1]:,} values, and is far too short")
    from scipy.io import mmread  # slow to import, and no other format needs it

    with _refusing("a Matrix Market file"):
        matrix = mmread(io.BytesIO(f"{text.strip()}\n".encode()))
    return array_listing(matrix, replace(options, form="matrix"), "a Matrix Market matrix", str)


@contextmanager
def _refusing(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # NumPy and SciPy let through whatever a damaged part causes
        cause = "it holds pickled objects" if "allow_pickle" in str(error) else error
        raise BadFile(f"it cannot be read as {kind}: {cause}") from None


def array_listing(
    array: Any, options: Options, what: str, name: Callable[[int], Hashable]
) -> Listing:
    """A square array is a matrix, whose rows `name` names. Any other has a tie on each row."""
    if array.dtype.names and array.ndim == 1:
        columns = {title: array[title].tolist() for title in array.dtype.names}
        return read_table(rows_from_columns(columns), options)
    if array.ndim != 2:
        raise BadFile(f"a network needs an array of two dimensions, not of shape {array.shape}")
    square = array.shape[0] == array.shape[1] and array.dtype.kind not in "OUS"
    if square and (options.form != "edges" or sparse.issparse(array)):
        nodes: list[Any] = [(name(row), {}) for row in range(array.shape[0])]
        form = f"{what}, whose nodes are numbered from 0"
        return matrix_listing(array_entries(array, options), nodes, form)
    if sparse.issparse(array) or options.form == "matrix":
        raise BadFile(f"a matrix must be square, not of shape {array.shape}")
    columns = dict(enumerate(np.asarray(array).T.tolist()))
    return read_table(rows_from_columns(columns, titled=False), replace(options, form="edges"))


FORMAT = Format(
    lambda text, *_: text[:100].lstrip().startswith("%%MatrixMarket"), read_matrix_market
)
