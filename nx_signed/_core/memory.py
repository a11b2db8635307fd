"""How much memory is left, so that a job too large is refused before it starts."""

import ctypes
import gc
import math
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_NOT_WORTH_ASKING = 32e6
# BLAS maps its work buffers on first use, and exits the process if it cannot.
_RESERVE = 150e6


def require_memory(size: float, what: str, ways_out: str) -> None:
    """Raise MemoryError unless `size` more bytes fit."""
    if not fits(size):
        raise MemoryError(
            f"{what} needs about {_spell(size + _RESERVE)} of memory, "
            f"and {_spell(free_memory())} is free. {ways_out}"
        )


def fits(size: float) -> bool:
    """Whether `size` more bytes can be allocated."""
    return size < _NOT_WORTH_ASKING or size + _RESERVE <= free_memory()


def free_memory() -> float:
    """Bytes left under the machine's memory, the container's and the process's limits."""
    return max(0.0, min(_machine(), *_container(), *_process(), math.inf))


@contextmanager
def paused_collector() -> Iterator[None]:
    """Stop the cycle collector from rescanning millions of containers while they are made."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _spell(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:.0f} MB"


def _field(path: str | Path, name: str) -> int:
    """The number after `name` in one of Linux's status files, or 0."""
    with suppress(OSError, ValueError):
        words = Path(path).read_text(errors="replace").split()
        return int(words[words.index(name) + 1])
    return 0


def _machine() -> float:
    if sys.platform == "win32":
        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX, which starts with its own size
        known = ctypes.windll.kernel32.GlobalMemoryStatusEx(status)
        return status[2] if known else math.inf
    available = 1024 * _field("/proc/meminfo", "MemAvailable:")
    return available or os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def _container() -> Iterator[float]:
    try:
        groups = Path("/proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for group in groups:
        _, controllers, place = group.split(":", 2)
        if not controllers:
            root, limit, used = "/sys/fs/cgroup", "memory.max", "memory.current"
            scope = ""
        elif "memory" in controllers.split(","):
            root, limit = "/sys/fs/cgroup/memory", "memory.limit_in_bytes"
            used, scope = "memory.usage_in_bytes", "total_"  # both then count child groups too
        else:
            continue
        relative = Path(place.lstrip("/"))
        for folder in (root / part for part in (relative, *relative.parents)):
            with suppress(OSError, ValueError):  # "max" stands for no limit
                left = int((folder / limit).read_text()) - int((folder / used).read_text())
                cache = (
                    _field(folder / "memory.stat", f"{scope}{a}active_file") for a in ("", "in")
                )
                yield left + sum(cache)


def _process() -> Iterator[float]:
    if sys.platform != "win32":
        import resource

        for kind, used in ((resource.RLIMIT_AS, "VmSize:"), (resource.RLIMIT_DATA, "VmData:")):
            limit = resource.getrlimit(kind)[0]
            if limit != resource.RLIM_INFINITY:
                yield limit - 1024 * _field("/proc/self/status", used)
