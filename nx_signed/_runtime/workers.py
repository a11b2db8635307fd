"""Runs blocks of sources here, on a concurrent.futures executor, or on a Dask cluster."""

import concurrent.futures
import os
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from nx_signed._runtime.arguments import InputError
from nx_signed._runtime.extras import import_extra
from nx_signed._runtime.progress import Advance, silent
from nx_signed._types import Ints

Executor: TypeAlias = Any  # None, a concurrent.futures.Executor or a distributed.Client

_TASKS_PER_THREAD = 8


class Job:
    """Work on blocks, and the state that it needs. Each process prepares the state once."""

    def __init__(self, prepare: Callable[[], Any], work: Callable[..., Any]) -> None:
        self._prepare, self._work = prepare, work
        self._state, self._lock = None, threading.Lock()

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


def check_executor(executor: Executor) -> None:
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(
            "executor must be a concurrent.futures executor or a Dask Client, "
            f"not {type(executor).__name__}"
        )
    if isinstance(executor, type):
        raise InputError(f"executor must be an instance, such as {executor.__name__}()")


def run(job: Job, blocks: list[Ints], executor: Executor, advance: Advance) -> Iterator[Any]:
    """Yield the result of each share of the blocks, in any order, or raise."""
    if executor is None:
        yield job.do(blocks, advance)
        return
    sizes: dict[Any, int] = {}
    try:
        submit = _to_cluster if _is_dask(executor) else _to_pool
        for future in submit(job, blocks, executor, sizes):
            yield future.result()
            advance(sizes.pop(future))
    except (ArithmeticError, MemoryError, InputError):
        raise
    except Exception as error:
        raise RuntimeError(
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
    for number, share in enumerate(_shares(blocks, _TASKS_PER_THREAD * max(len(threads), 1))):
        home = {"workers": [threads[number % len(threads)]]} if threads else {}
        future = client.submit(
            Job.do, sent, share, pure=False, allow_other_workers=bool(home), **home
        )
        sizes[future] = sum(map(len, share))
    return distributed.as_completed(list(sizes), loop=client.loop)
