"""Arrays: NumPy's .npy and .npz, SciPy's sparse .npz, and MATLAB's .mat. Nothing is unpickled."""

import io
import math
import zipfile
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from inspect import signature
from typing import Any

import numpy as np
from scipy import sparse

from nx_signed._core.arguments import InputError
from nx_signed._core.memory import require_memory
from nx_signed._core.messages import argument
from nx_signed.io._base.listing import Observations
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import (
    BadFile,
    check_archive,
    declared_count,
    pick,
    too_large_unpacked,
    unpacking_limit,
)
from nx_signed.io._cells.grid import grid_of_columns
from nx_signed.io._formats.format import Contents
from nx_signed.io._readers.matrix import (
    array_entries,
    in_own_words,
    matrix_listing,
    two_mode_entries,
)

NPY = b"\x93NUMPY"


def is_npz(data: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return any(name.endswith(".npy") for name in archive.namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return False


def read_numpy(data: bytes, options: Options) -> Contents:
    """The array of a .npy file, the sparse matrix of a .npz file, or one of its arrays."""
    if data.startswith(NPY):
        with refusing("a .npy file of plain values"):
            array = np.load(io.BytesIO(data), allow_pickle=False)
        return array_contents(array, options, "a NumPy array", str)
    size = check_archive(data, "a .npz file")
    with (
        refusing("a .npz file of plain values"),
        np.load(io.BytesIO(data), allow_pickle=False) as arrays,
    ):
        if {"format", "shape", "data"} <= set(arrays.files):
            declared_count(str(arrays["shape"].max()), size, None)
            array = sparse.load_npz(io.BytesIO(data))
            if hasattr(array, "check_format"):
                array.check_format(full_check=True)
        else:
            name, _, layer = str(options.network).partition(":")
            stack = len(arrays.files) == 1 and name not in arrays.files
            wanted = None if stack else name if layer else options.network
            array = arrays[arrays.files[pick(arrays.files, wanted, "arrays")]]
            options = options if stack else replace(options, network=layer or None)
    return array_contents(array, options, "an array from a .npz file", str)


@contextmanager
def refusing(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # NumPy and SciPy let through whatever a damaged part causes
        cause = "it holds pickled objects" if "allow_pickle" in str(error) else error
        raise BadFile(f"it cannot be read as {kind}: {cause}") from None


def array_contents(
    array: Any, options: Options, what: str, name: Callable[[int], Hashable]
) -> Contents:
    """A square array is a matrix, whose rows `name` names. Any other has a tie on each row."""
    if array.dtype.names and array.ndim == 1:
        columns = {title: array[title].tolist() for title in array.dtype.names}
        return grid_of_columns(columns)
    if array.ndim == 3:
        array, what = _layer(array, options), f"{what}, layer {options.network or 1}"
    if array.ndim != 2:
        raise BadFile(f"a network needs an array of two dimensions, not of shape {array.shape}")
    if options.columns is not None or options.skip_lines:
        dense = array.toarray() if sparse.issparse(array) else np.asarray(array)
        return grid_of_columns(dict(enumerate(dense.T.tolist())), titled=False)
    numeric = array.dtype.kind in "biuf"
    listed = options.source is not None and options.target is not None
    square = array.shape[0] == array.shape[1] and numeric and options.form != "edges"
    if (
        options.transpose
        and numeric
        and (square or options.form in ("two-mode", "observations") and not listed)
    ):
        array = array.T
    if options.form in ("two-mode", "observations") and not (
        listed and isinstance(array, np.ndarray)
    ):
        return _records(array, options, what, name)
    square = array.shape[0] == array.shape[1] and array.dtype.kind not in "OUS"
    if square and (options.form in (None, "matrix") or sparse.issparse(array)):
        nodes: list[Any] = [(name(row), {}) for row in range(array.shape[0])]
        form = f"{what}, whose nodes are numbered from 0"
        return matrix_listing(array_entries(array, options), nodes, form)
    if sparse.issparse(array) or options.form == "matrix":
        raise BadFile(
            f"a matrix must be square, not of shape {array.shape}; for actors and items, pass "
            f"{argument('form', 'two-mode')}"
        )
    columns = dict(enumerate(np.asarray(array).T.tolist()))
    return grid_of_columns(columns, titled=False)


def _layer(stack: Any, options: Options) -> Any:
    """One matrix of a stack, piled along the first axis as in NumPy, or the last as in MATLAB."""
    last = stack.shape[0] == stack.shape[1] and (
        stack.shape[1] != stack.shape[2] or stack.flags.f_contiguous
    )
    layers = np.moveaxis(stack, 2, 0) if last else stack
    names = [f"layer {number + 1}" for number in range(len(layers))]
    return layers[pick(names, options.network, "stacked matrices")]


def _records(array: Any, options: Options, what: str, name: Callable[[int], Hashable]) -> Contents:
    """An array with a row for each case or actor, and a column for each variable or item."""
    if array.dtype.kind not in "biuf":
        return grid_of_columns(dict(enumerate(array.T.tolist())), titled=False)
    require_memory(
        24.0 * array.shape[0] * array.shape[1],
        f"an array of shape {array.shape}",
        "List its entries.",
    )
    table = in_own_words(np.array(array.toarray() if sparse.issparse(array) else array, float))
    height, width = table.shape
    if options.form == "observations":
        return Observations([(name(column), {}) for column in range(width)], list(table.T))
    nodes: list[Any] = [(name(row), {"bipartite": 0}) for row in range(height)]
    nodes += [(f"item {column}", {"bipartite": 1}) for column in range(width)]
    form = f"{what} of votes: {height:,} actors in its rows and {width:,} items"
    return replace(matrix_listing(two_mode_entries(table), nodes, form), of_votes=True)


# MATLAB's .mat files, through SciPy.


MATLAB = b"MATLAB "
_NUMERIC = ("double", "single", "sparse", "logical", "int", "uint")


def read_matlab(data: bytes, options: Options) -> Contents:
    """One of the file's matrices. Single numbers and vectors beside them are passed over."""
    if data.startswith(b"MATLAB 7.3"):
        raise BadFile("it is of MATLAB's version 7.3: save it again with the option -v7")
    from scipy.io import loadmat, whosmat  # slow to import, and no other format needs it

    with refusing("a MATLAB file"):
        found = [
            (name, shape, kind)
            for name, shape, kind in whosmat(io.BytesIO(data))
            if kind.startswith(_NUMERIC) and min(shape) > 1
        ]
        if not found:
            raise BadFile("it holds no matrix outside a struct or a cell: save one by itself")
        # With one variable, the choice is left for a stack of matrices in it.
        wanted = options.network if len(found) > 1 else None
        variable, _, layer = wanted.partition(":") if isinstance(wanted, str) else (wanted, "", "")
        name, shape, kind = found[pick([name for name, *_ in found], variable, "matrices")]
        declared_count(str(max(shape)), len(data), None)
        if kind != "sparse" and 8 * math.prod(shape) > unpacking_limit(len(data)):
            raise too_large_unpacked(len(data))
        # Newer versions of SciPy ask which sparse class is wanted, and older ones have no choice.
        choice = {"spmatrix": False} if "spmatrix" in signature(loadmat).parameters else {}
        array = loadmat(io.BytesIO(data), variable_names=[name], **choice)[name]
    if len(found) > 1 or options.network == name:
        options = replace(options, network=layer or None)
    return array_contents(array, options, f"the MATLAB matrix {name!r}", str)
