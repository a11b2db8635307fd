"""Runs blocks of sources on this process's threads, on an executor, or on a Dask cluster."""

import concurrent.futures
import math
import os
import sys
import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import numpy as np

from nx_signed._core.arguments import InputError, check_plan
from nx_signed._core.extras import import_extra
from nx_signed._core.memory import fits
from nx_signed._core.progress import Advance, progress_bar, silent
from nx_signed._core.types import Ints

Executor: TypeAlias = Any  # None, a concurrent.futures.Executor or a distributed.Client
Result = TypeVar("Result")

_TASKS_PER_THREAD = 8
_THREADS_PAY = 2000  # nodes; smaller graphs are solved densely, on the threads of BLAS
_BYTES_PER_NODE = 2000  # that one thread holds for a block


class WorkerFailed(RuntimeError):
    """A worker failed, and the executor could not make up for it."""


class Job:
    """Work on blocks, and the state that it needs. Each process prepares the state once."""

    def __init__(
        self, prepare: Callable[[], Any], work: Callable[..., Any], ready: Any = None
    ) -> None:
        self._prepare, self._work = prepare, work
        self._state, self._lock = ready, threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Job, (self._prepare, self._work)

    def do(self, share: list[Ints], advance: Advance = silent) -> Any:
        with self._lock:
            if self._state is None:
                self._state = self._prepare()
        return self._work(self._state, share, advance)


def _is_dask(executor: Executor) -> bool:
    distributed = sys.modules.get("distributed")
    return distributed is not None and isinstance(executor, distributed.Client)


@dataclass(frozen=True)
class Plan:
    """How a job is run: by whom, how exactly, and who hears of its progress."""

    executor: Executor = None
    tol: float | None = None
    advance: Advance = silent

    def run(self, job: Job, blocks: list[Ints], size: int) -> Generator[Any, None, None]:
        """Yield the result of each share of the blocks, in any order, or raise.

        The blocks are the same however many workers share them, and so is the result. Closing
        the generator stops the work.
        """
        if self.executor is not None:
            yield from _on_workers(job, blocks, self.executor, self.advance)
            return
        threads = min(usable_cores(), len(blocks)) if size > _THREADS_PAY else 1
        while threads > 1 and not fits(threads * size * _BYTES_PER_NODE):
            threads //= 2
        if threads > 1:
            yield from _on_threads(job, blocks, threads, self.advance)
        else:
            yield job.do(blocks, self.advance)


@contextmanager
def planned(executor: Executor, tol: float | None, progress: bool, total: int) -> Iterator[Plan]:
    """The plan that a user's arguments ask for, with a bar that counts `total` nodes."""
    check_plan(executor, tol)
    with progress_bar(progress, total, "similarity", "node") as advance:
        yield Plan(executor, tol, advance)


def on_threads(
    work: Callable[[Any], Result], items: list[Any], size: int, advance: Advance = silent
) -> list[Result]:
    """The result of the work on each item, in order, shared out if the graph is large enough."""

    def each(_: object, share: list[Ints], advance: Advance) -> dict[int, Result]:
        found = {}
        for (place,) in share:
            found[place] = work(items[place])
            advance(1)
        return found

    places = list(np.arange(len(items))[:, None])
    shares = Plan(advance=advance).run(Job(object, each), places, size)
    results = {place: result for share in shares for place, result in share.items()}
    return [results[place] for place in range(len(items))]


def streams(rng: np.random.Generator, count: int, size: int) -> list[np.random.Generator]:
    """A generator for each item of `on_threads`, such that the threads change no result."""
    if size <= _THREADS_PAY:
        return [rng] * count
    return [np.random.default_rng(seed) for seed in rng.integers(2**63, size=count)]


def blas_threads_for(size: int) -> AbstractContextManager[Any]:
    """Hold BLAS to one thread in a long run of small products, between which the others spin."""
    from threadpoolctl import threadpool_limits  # which no walk should wait for

    return threadpool_limits(1 if size <= _THREADS_PAY else None, "blas")


def _on_threads(job: Job, blocks: list[Ints], threads: int, advance: Advance) -> Iterator[Any]:
    stop, lock = threading.Event(), threading.Lock()

    def after_block(done: int) -> None:
        if stop.is_set():
            raise concurrent.futures.CancelledError
        with lock:
            advance(done)

    job.do([])  # prepares here, where Ctrl-C is heard
    with concurrent.futures.ThreadPoolExecutor(threads) as pool:
        try:
            waiting = {
                pool.submit(job.do, share, after_block) for share in _shares(blocks, threads)
            }
            while waiting:  # on Windows, a wait without a timeout is deaf to Ctrl-C
                done, waiting = concurrent.futures.wait(waiting, 0.2, "FIRST_COMPLETED")
                yield from (future.result() for future in done)
        finally:
            stop.set()


def _on_workers(
    job: Job, blocks: list[Ints], executor: Executor, advance: Advance
) -> Iterator[Any]:
    sizes: dict[Any, int] = {}
    try:
        submit = _to_cluster if _is_dask(executor) else _to_pool
        for future in submit(job, blocks, executor, sizes):
            yield future.result()
            advance(sizes.pop(future))
    except (ArithmeticError, MemoryError, InputError):
        raise
    except Exception as error:
        raise WorkerFailed(
            f"a worker failed, so there is no result: {type(error).__name__}: {error}"
        ) from error
    finally:
        for future in sizes:
            try:
                future.cancel()
            except Exception:  # a closed cluster has nothing left to cancel
                break


def _shares(blocks: list[Ints], count: int) -> list[list[Ints]]:
    return [blocks[first::count] for first in range(min(count, len(blocks)))]


def _to_pool(job: Job, blocks: list[Ints], pool: Executor, sizes: dict[Any, int]) -> Iterator[Any]:
    """A pool has no way to keep data on its workers, so each gets one task, with the graph."""
    workers = getattr(pool, "_max_workers", None) or os.cpu_count() or 1
    for share in _shares(blocks, workers):
        sizes[pool.submit(job.do, share)] = sum(map(len, share))
    return concurrent.futures.as_completed(list(sizes))


def _to_cluster(
    job: Job, blocks: list[Ints], client: Executor, sizes: dict[Any, int]
) -> Iterator[Any]:
    distributed = import_extra("distributed", "dask", "a Dask cluster")
    sent = client.scatter(job, broadcast=True, hash=False)
    threads = [worker for worker, count in client.nthreads().items() for _ in range(count)]
    # Left alone, Dask would keep tasks that look small on one worker.
    for turn, share in enumerate(_shares(blocks, _TASKS_PER_THREAD * max(len(threads), 1))):
        home = {"workers": [threads[turn % len(threads)]]} if threads else {}
        future = client.submit(
            Job.do, sent, share, pure=False, allow_other_workers=bool(home), **home
        )
        sizes[future] = sum(map(len, share))
    return distributed.as_completed(list(sizes), loop=client.loop)


# How many threads the process may use.


def usable_cores() -> int:
    """The cores that the process may run on, within its container's quota and NUMBA_NUM_THREADS."""
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()]
    with suppress(KeyError, ValueError):
        limits.append(int(os.environ["NUMBA_NUM_THREADS"]))
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):  # "max" and -1 stand for no limit
            quota, period = " ".join(Path("/sys/fs/cgroup", f).read_text() for f in files).split()
            limits.append(math.ceil(int(quota) / int(period)))
    return min((limit for limit in limits if limit and limit > 0), default=1)
