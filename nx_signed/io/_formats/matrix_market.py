"""Matrix Market. SciPy's reader cuts some numbers short, and differs from version to version."""

import re
from dataclasses import replace

import numpy as np
from scipy import sparse

from nx_signed._core.network import as_number
from nx_signed._core.types import Floats
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, declared_count, shown
from nx_signed.io._formats.arrays import array_contents
from nx_signed.io._formats.format import Contents, Format

_START = re.compile(r"\s*%%? ?MatrixMarket\b(.*)", re.IGNORECASE)
_MIRRORS = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
_FORTRAN = str.maketrans("dD", "ee")


def _read(text: str, options: Options) -> Contents:
    banner = _START.match(text)
    assert banner is not None
    _, layout, field, symmetry, *_ = str(banner[1]).lower().split() + [""] * 4
    mirror = _MIRRORS.get(symmetry or "general")
    if layout not in ("coordinate", "array") or field == "complex" or mirror is None:
        raise BadFile(f"{shown(banner[0].strip())} does not announce a matrix of real numbers")
    rows = [(n, row) for n, row in enumerate(text.split("\n"), 1) if row.lstrip()[:1] not in "%"]
    line, sizes = rows.pop(0) if rows else (1, "")
    counts = [declared_count(word, len(text), line) for word in sizes.split()]
    if len(counts) != (3 if layout == "coordinate" else 2) or (mirror and counts[0] != counts[1]):
        raise BadFile(f"{shown(sizes)} are not the sizes of such a matrix", line)
    shape = counts[0], counts[1]
    if layout == "array":
        size = shape[0]
        values = _numbers(rows, 1, size * (size + mirror) // 2 if mirror else size * shape[1])[:, 0]
        places = (
            np.triu_indices(size, mirror < 0)
            if mirror
            else np.divmod(np.arange(len(values)), size or 1)
        )
        heads, tails = places
    else:
        table = _numbers(rows, 2 if field == "pattern" else 3, counts[2])
        values = np.ones(len(table)) if field == "pattern" else table[:, 2]
        ends = table[:, :2]
        outside = np.flatnonzero(((ends < 1) | (ends > shape) | (ends % 1 != 0)).any(axis=1))
        if len(outside):
            bad = outside[0]
            raise BadFile(f"this entry is outside the {shape[0]} × {shape[1]} matrix", rows[bad][0])
        tails, heads = ends.T.astype(np.int32) - 1
    matrix = sparse.csr_array((values, (tails, heads)), shape=shape)
    if mirror:
        matrix = matrix + mirror * (sparse.tril(matrix, -1) + sparse.triu(matrix, 1)).T
    array = matrix.toarray() if layout == "array" else matrix
    return array_contents(
        array, replace(options, form=options.form or "matrix"), "a Matrix Market matrix", str
    )


def _numbers(rows: list[tuple[int, str]], width: int, count: int) -> Floats:
    words = " ".join(row for _, row in rows).translate(_FORTRAN).split()
    values = np.fromiter(map(as_number, words), float, len(words))
    if not np.isfinite(values).all() or len(words) != width * len(rows):
        for line, row in rows:
            found = list(map(as_number, row.translate(_FORTRAN).split()))
            if not np.isfinite(found).all() or (width > 1 and len(found) != width):
                raise BadFile(f"{shown(row)} is not an entry of this matrix", line)
    if len(words) != width * count:
        raise BadFile(f"it declares {count:,} entries, but has {len(words) // width:,}")
    return values.reshape(-1, width)


FORMAT = Format(lambda text, *_: _START.match(text, 0, 1000), _read)
