"""Compiles inner loops with Numba, but only for work that repays its import, of about a second."""

import importlib
import inspect
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, partial
from importlib.util import find_spec
from types import ModuleType, SimpleNamespace
from typing import Any

from nx_signed._core.messages import warn

_REPAYS, _LONG = 1.0, 60.0  # seconds that the work would take without Numba


def compiled(plain: ModuleType, seconds: float) -> Any:
    """A module's functions, compiled if the work would otherwise take about so long.

    A module of NumPy passes has a twin beside it, whose name ends in ``_compiled``. Any other holds
    loops that Numba takes as they are. Without Numba, the result is the module itself.
    """
    if seconds < _REPAYS or os.environ.get("NX_SIGNED_NO_NUMBA") or not _has_numba():
        return plain
    return _compiled(plain)


def jit(function: Callable[..., Any]) -> Any:
    """Compile on first use, release the interpreter lock, and keep the code on disk if possible."""
    from numba import njit

    try:
        dispatcher: Any = njit(function, nogil=True, cache=True, error_model="numpy")
    except RuntimeError:  # no folder for the cache can be written
        return njit(function, nogil=True, error_model="numpy")
    with suppress(AttributeError):  # Numba has no public way to survive a failed write
        store = dispatcher._cache
        store.save_overload = partial(_save_if_possible, store.save_overload)
    return dispatcher


def _save_if_possible(save: Callable[..., None], *code: Any) -> None:
    try:
        save(*code)
    except OSError as error:
        warn(
            f"Numba could not keep its compiled code ({error.strerror}), so the next large job "
            "will compile it again: free some space, or set NUMBA_CACHE_DIR to another folder"
        )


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
    if seconds > _LONG and not os.environ.get("NX_SIGNED_NO_NUMBA") and not _has_numba():
        warn(
            "this job will take minutes, and is several times faster with Numba: run "
            "`pip install numba`, or install nx-signed with its [fast] extra"
        )


@cache
def _has_numba() -> bool:
    try:
        importlib.import_module("numba")
    except Exception as error:  # a broken install can raise anything
        if not (isinstance(error, ModuleNotFoundError) and error.name == "numba"):
            warn(
                f"Numba is installed but does not load ({type(error).__name__}: {error}), so large "
                "jobs are several times slower: reinstall it, or set NX_SIGNED_NO_NUMBA=1"
            )
        return False
    return True


@cache
def _compiled(plain: ModuleType) -> Any:
    if find_spec(twin := f"{plain.__name__}_compiled"):
        return importlib.import_module(twin)
    loops = inspect.getmembers(plain, inspect.isfunction)
    return SimpleNamespace(**{name: jit(loop) for name, loop in loops})
