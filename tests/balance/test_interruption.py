"""A long integer programme can be watched and stopped."""

import signal
import subprocess
import sys
import time
from contextlib import suppress

import numpy as np
import pytest
import scipy
from scipy.optimize import OptimizeResult

import nx_signed as nxs
from nx_signed.balance import _integer_programme as integer_programme
from tests.graphs import random_signed

ENDLESS = """
import signal, subprocess, nx_signed, networkx as nx, random
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits none
from nx_signed.balance import _integer_programme as integer_programme
class Announced(subprocess.Popen):
    def communicate(self, **options):
        print("waiting", self.pid, flush=True)
        return super().communicate(**options)
subprocess.Popen, integer_programme._MOMENT = Announced, 0.001
G, rng = nx.gnp_random_graph(80, 0.3, seed=0), random.Random(0)
nx.set_edge_attributes(G, {edge: rng.choice([1, -1]) for edge in G.edges}, "sign")
nx_signed.frustration_index(G, "weak")
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_the_exact_search():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", ENDLESS], **pipes) as program:
        try:
            assert program.stdout.readline().startswith("waiting")
            program.send_signal(signal.SIGINT)
            assert "KeyboardInterrupt" in program.communicate(timeout=60)[1]
        finally:
            program.kill()


@pytest.mark.slow
def test_the_solver_ends_when_its_parent_is_killed():
    psutil = pytest.importorskip("psutil")
    if np.lib.NumpyVersion(scipy.__version__) < "1.15.0":
        pytest.skip("this SciPy's solver lets no other thread run")
    with subprocess.Popen([sys.executable, "-c", ENDLESS], stdout=subprocess.PIPE) as program:
        try:
            # The same child is announced each second, so this one has a long programme.
            announced = []
            while len(announced) < 3 or announced[-1] != announced[-3]:
                announced.append(int(program.stdout.readline().split()[1]))
            child = psutil.Process(announced[-1])
        finally:
            program.kill()
    with suppress(psutil.NoSuchProcess):
        for _ in range(100):
            if child.status() == psutil.STATUS_ZOMBIE:
                return
            time.sleep(0.1)
        child.kill()
        pytest.fail("the solver outlived its parent")


def test_a_process_of_its_own_gives_the_same_answer(monkeypatch):
    G = random_signed(12, 8, 0.5, seed=2)  # three groups do worse here than any number
    wanted = nxs.frustration_partition(G, k=3, seed=0)
    solve, calls = integer_programme.Solver._in_own_process, []
    monkeypatch.setattr(integer_programme, "_MOMENT", 0)
    monkeypatch.setattr(integer_programme, "milp", lambda **_: OptimizeResult(status=1))
    monkeypatch.setattr(
        integer_programme.Solver, "_in_own_process", lambda *given: calls.append(1) or solve(*given)
    )
    found = nxs.frustration_partition(G, k=3, seed=0)
    assert calls and found.exact and found.upper == wanted.upper


@pytest.mark.parametrize(
    "function", [nxs.frustration_index, nxs.frustration_partition, nxs.signed_blockmodel]
)
def test_progress_is_shown(function, tribes, capsys):
    function(tribes, progress=True)
    assert function.__name__.removeprefix("signed_").split("_")[0] in capsys.readouterr().err
