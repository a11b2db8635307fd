"""Steers small graphs down the paths of large ones."""

from contextlib import contextmanager

import numpy as np
import pytest

from nx_signed._core import compiling as loading
from nx_signed._core import workers
from nx_signed._linalg import choose
from nx_signed.walks._similarity import strongest


@contextmanager
def only(way):
    """Make small graphs take one of the paths that are meant for large ones."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(strongest, "_SMALL", 0)
        if way == "push":
            patch.setattr(strongest, "_PUSH_PAYS", 0)
            patch.setattr(strongest, "_GOOD_TRIAL", 0)
        else:
            patch.setattr(choose, "SMALL", 0)
            patch.setattr(workers, "_THREADS_PAY", 0)
            patch.setattr(loading, "_REPAYS", 0 if way == "numba" else np.inf)
        yield
