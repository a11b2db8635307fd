"""Clocks, scales and tables for the benchmarks."""

import argparse
import gc
import multiprocessing
import resource
import sys
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def timed(call, repeats=1):
    """The best time in seconds, and the last result."""
    best, result = float("inf"), None
    for _ in range(repeats):
        result = None
        gc.collect()
        time.sleep(0.2)  # lets the BLAS threads of the job before go to sleep
        start = time.perf_counter()
        result = call()
        best = min(best, time.perf_counter() - start)
    return best, result


def seconds(call, repeats=1):
    return timed(call, repeats)[0]


def allocated(call):
    """The peak of the bytes that a call allocates."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _with_peak(function, *arguments):
    result = function(*arguments)
    if sys.platform == "linux":  # ru_maxrss would include the parent's peak
        words = Path("/proc/self/status").read_text().split()
        return result, int(words[words.index("VmHWM:") + 1]) * 1024 / 1e9
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9


def in_own_process(function, *arguments):
    """The result, and the peak GB of a fresh process that computed it."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, function, *arguments).result()


def row(*cells):
    print("|", " | ".join(f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells), "|")
    sys.stdout.flush()


def run(*jobs):
    """Run the jobs named on the command line, or all. A job with a parameter needs --data."""
    parser = argparse.ArgumentParser()
    parser.add_argument("names", nargs="*", help=", ".join(job.__name__ for job in jobs))
    parser.add_argument("--data", type=Path, help="folder of the third-party networks")
    options = parser.parse_args()
    for job in jobs:
        needs_data = job.__code__.co_argcount
        if (job.__name__ in options.names or not options.names) and (
            options.data or not needs_data
        ):
            print(f"\n{job.__name__}")
            job(*[options.data][:needs_data])
