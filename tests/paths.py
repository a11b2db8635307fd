"""Steers small graphs down the paths of large ones."""

from contextlib import contextmanager

import numpy as np
import pytest

from nx_signed._core import compiling, workers
from nx_signed._linalg import block_passes, choose
from nx_signed._linalg.elimination import Eliminated
from nx_signed._linalg.krylov import Krylov
from nx_signed._linalg.solvers import Dense
from nx_signed.walks import _push as push
from nx_signed.walks import _push_passes as push_passes
from nx_signed.walks import _top_k as top_k
from nx_signed.walks._push import Push

PUSHES = ["push in numpy", "push in numba"]


@contextmanager
def only(way):
    """Make small graphs take one of the paths that are meant for large ones."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(top_k, "_SMALL", 0)
        patch.setattr(compiling, "_REPAYS", np.inf if way.endswith("numpy") else 0)
        if way.startswith("push"):
            patch.setattr(push, "_PUSH_PAYS", 0)
            patch.setattr(push, "_LOCAL", 0)
            patch.setattr(top_k, "_GOOD_TRIAL", 0)
        else:
            patch.setattr(choose, "SMALL", 0)
            patch.setattr(workers, "_THREADS_PAY", 0)
        yield


@contextmanager
def watched():
    """Collect the names of the paths that finish within the block. A fallback shows up here."""
    ran = set()

    def watch(patch, owner, method, name):
        original = getattr(owner, method)

        def recording(*given, **options):
            result = original(*given, **options)
            ran.add(name if isinstance(name, str) else name(given[0]))
            return result

        patch.setattr(owner, method, recording)

    def passes(solver):
        return "NumPy" if solver._passes is block_passes else "Numba"

    with pytest.MonkeyPatch.context() as patch:
        watch(patch, Dense, "__init__", "dense")
        watch(patch, Eliminated, "solve", "elimination")
        watch(patch, choose, "sparse_lu", "sparse LU")
        watch(patch, Krylov, "_solve", lambda solver: f"iteration in {passes(solver)}")
        watch(patch, Krylov, "_by_scipy", "SciPy's cg")
        watch(patch, Krylov, "solve_twice", lambda solver: f"two solves in {passes(solver)}")
        watch(
            patch,
            Push,
            "run",
            lambda push: f"push in {'NumPy' if push._passes is push_passes else 'Numba'}",
        )
        watch(patch, compiling, "_compiled", lambda plain: plain.__name__.rpartition(".")[2])
        yield ran
