"""How many threads the process may use."""

import math
import os
from contextlib import suppress
from pathlib import Path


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
