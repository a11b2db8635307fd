"""The one way in which this package asks Numba to compile."""

from collections.abc import Callable
from typing import Any

from numba import njit


def jit(function: Callable[..., Any]) -> Any:
    """Compile on first use, release the interpreter lock, and keep the code on disk if possible."""
    try:
        return njit(function, nogil=True, cache=True, error_model="numpy")
    except RuntimeError:  # no folder for the cache can be written
        return njit(function, nogil=True, error_model="numpy")
