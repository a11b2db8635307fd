"""MATLAB's .mat files, through SciPy."""

import io
import math
from dataclasses import replace
from inspect import signature

from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import (
    BadFile,
    declared_count,
    pick,
    too_large_unpacked,
    unpacking_limit,
)
from nx_signed.io._formats.arrays import array_contents, refusing
from nx_signed.io._formats.format import Contents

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
