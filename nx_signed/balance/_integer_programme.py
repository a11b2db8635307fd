"""Solves integer programmes so that Ctrl-C can stop them.

SciPy's solver does not return to Python until it is done, which may be never. So a programme that
takes more than a moment is handed to a process of its own, which can be killed.
"""

import math
import os
import pickle
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, milp

from nx_signed._core.progress import Advance
from nx_signed._core.types import Floats
from nx_signed._linalg.solvers import NotSolved

_MOMENT = 2.0  # seconds for which an interruption may have to wait
_TIME_UP = 1  # scipy.optimize.milp's status
# The child's input is a pipe that carries nothing, and that every system closes when the parent
# dies. The child then ends too, as soon as the solver lets another thread run.
_CHILD = """
import os, pickle, signal, sys, threading
signal.signal(signal.SIGINT, signal.SIG_IGN)
with open(sys.argv[1], "rb") as request:
    sys.path[:] = pickle.load(request)
    from scipy.optimize import milp
    programme = pickle.load(request)
os.remove(sys.argv[1])
os.rmdir(os.path.dirname(sys.argv[1]))
def watch():
    os.read(0, 1)
    os._exit(1)
threading.Thread(target=watch, daemon=True).start()
answer = os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)
pickle.dump(milp(**programme), answer)
answer.close()
os._exit(0)
"""


class Solver:
    """Solves one programme after another, each until the deadline at most."""

    def __init__(self, deadline: float, advance: Advance) -> None:
        self._deadline, self._advance = deadline, advance
        self._is_slow = False

    def minimum(
        self, cost: Floats, constraints: list[LinearConstraint], most: Floats, integral: bool
    ) -> OptimizeResult:
        """The cheapest values from 0 to `most`. The status is 0 if solved, and 1 if time is up."""

        def programme(seconds: float) -> dict[str, Any]:
            limit = {"time_limit": max(seconds, 1e-3)} if math.isfinite(seconds) else {}
            return {
                "c": cost,
                "constraints": constraints,
                "integrality": int(integral),
                "bounds": Bounds(0, most),
                "options": {"mip_rel_gap": 0, **limit},
            }

        result = None
        if self._time_left() <= 2 * _MOMENT:
            result = milp(**programme(self._time_left()))
        elif not self._is_slow:
            result = milp(**programme(_MOMENT))
            self._is_slow = result.status == _TIME_UP
            result = None if self._is_slow else result
        if result is None:
            result = self._in_own_process(programme(self._time_left()))
        if result.status not in (0, _TIME_UP):
            raise NotSolved(f"the integer programme failed: {result.message}")
        self._advance(1)
        return result

    def _time_left(self) -> float:
        return self._deadline - time.monotonic()

    def _in_own_process(self, programme: dict[str, Any]) -> OptimizeResult:
        if not sys.executable or getattr(sys, "frozen", False) or sys.platform == "emscripten":
            return milp(**programme)  # there is no Python to start
        path = [os.fspath(folder) for folder in sys.path]
        with ExitStack() as stack:
            request = Path(stack.enter_context(tempfile.TemporaryDirectory()), "request")
            request.write_bytes(pickle.dumps(path) + pickle.dumps(programme))
            watched, held_open = os.pipe()
            stack.callback(os.close, watched)
            stack.callback(os.close, held_open)
            command, pipe = [sys.executable, "-I", "-c", _CHILD, str(request)], subprocess.PIPE
            child = subprocess.Popen(command, stdin=watched, stdout=pipe, stderr=pipe)
            stack.enter_context(child)
            stack.callback(child.kill)
            while True:
                with suppress(subprocess.TimeoutExpired):
                    answer, errors = child.communicate(timeout=1)
                    break
                self._advance(0)  # keeps the bar's clock running
        if child.returncode:
            cause = errors.decode(errors="replace").strip().rpartition("\n")[2]
            raise NotSolved(f"the integer programme failed: {cause or 'its process was killed'}")
        return pickle.loads(answer)
