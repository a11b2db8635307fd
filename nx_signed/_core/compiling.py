"""Imports Numba only for work that repays it, which takes about a second."""

import importlib
import os
from collections.abc import Iterable
from functools import cache
from types import ModuleType
from typing import Any

from nx_signed._core.messages import warn

_REPAYS, _LONG = 1.0, 60.0  # seconds that the work would take without Numba


def compiled(name: str, seconds: float) -> ModuleType | None:
    """A module of this folder, for work that would otherwise take about so long; else None."""
    if seconds < _REPAYS or os.environ.get("NX_SIGNED_NO_NUMBA"):
        return None
    return _imported(name)


def flat_arrays(arrays: Iterable[Any], as_lists: bool) -> list[Any]:
    """Copies for a loop: Python indexes lists fastest, and Numba wants one type of integer."""
    if as_lists:
        return [array.ravel().tolist() for array in arrays]
    return [
        array.astype("int64" if array.dtype.kind == "i" else array.dtype).ravel()
        for array in arrays
    ]


def advise_if_long(seconds: float) -> None:
    """Say what to install, before a long job starts without Numba."""
    if (
        seconds > _LONG
        and not os.environ.get("NX_SIGNED_NO_NUMBA")
        and not _imported("_linalg.block_passes_compiled")
    ):
        warn(
            "this job will take minutes, and is several times faster with Numba: run "
            "`pip install numba`, or install nx-signed with its [fast] extra"
        )


@cache
def _imported(name: str) -> ModuleType | None:
    try:
        return importlib.import_module(f"nx_signed.{name}")
    except ImportError:  # Numba is missing, or does not support this NumPy yet
        return None
