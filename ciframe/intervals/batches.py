"""Running a method over many rows: each distinct row once, in blocks, on several threads."""

import os
from collections.abc import Callable
from contextvars import copy_context

import numpy as np

from ciframe.model import InputError
from ciframe.numerics.arrays import Floats, Integers, Numbers, blocks

THREADS_VARIABLE = "CIFRAME_THREADS"

_FEW_ROWS = 1_000

Results = tuple[Floats, ...]
"""The lower limits, the upper limits and the estimates."""

Solver = Callable[[Numbers, Numbers], Results]


def in_blocks(solve: Callable[..., Results], *counts: Numbers, threaded: bool) -> Results:
    """Solve the rows a block at a time. Threads change the speed, and never a result."""
    results = tuple(np.empty(counts[0].size) for _ in range(3))

    def fill(rows: slice) -> None:
        for result, values in zip(results, solve(*(each[rows] for each in counts)), strict=True):
            result[rows] = values

    waiting = blocks(counts[0].size)
    threads = min(_thread_count(), len(waiting)) if threaded and len(waiting) > 1 else 1
    if threads == 1:
        for rows in waiting:
            fill(rows)
    else:
        from concurrent.futures import ThreadPoolExecutor

        # A new thread would not have the caller's np.errstate.
        context = copy_context()
        with ThreadPoolExecutor(threads) as pool:
            # On an error or Ctrl-C, map cancels the blocks that have not begun.
            list(pool.map(lambda rows: context.copy().run(fill, rows), waiting))
    return results


def once_each(solve: Solver, x: Numbers, n: Numbers) -> Results:
    """Solve each distinct pair of whole counts once, where there are few enough to index.

    Sorting the rows to find repeats would cost more than most formulas do.
    """
    some_x, some_n = x[:_FEW_ROWS], n[:_FEW_ROWS]
    if x.size < _FEW_ROWS or (int(np.ptp(some_x)) + 1) * np.unique(some_n).size > x.size:
        return solve(x, n)
    least_x, least_n = int(x.min()), int(n.min())
    span_x, span_n = int(x.max()) - least_x + 1, int(n.max()) - least_n + 1
    if max(span_x, span_n) > x.size:
        return solve(x, n)
    sizes = np.arange(span_n)
    if span_x * span_n > x.size // 4:
        sizes = np.flatnonzero(np.bincount(n.astype(np.int64) - least_n))
        if span_x * sizes.size > x.size:
            return solve(x, n)
    first_slot = np.zeros(span_n, dtype=np.int64)
    first_slot[sizes] = np.arange(sizes.size) * span_x - least_x

    slots = np.empty(x.size, dtype=np.int64)
    for rows in blocks(x.size):
        successes, trials = (v[rows].astype(np.int64, copy=False) for v in (x, n))
        np.add(first_slot.take(trials - least_n), successes, out=slots[rows])
    seen = np.zeros(span_x * sizes.size, dtype=bool)
    seen[slots] = True
    used: Integers = np.flatnonzero(seen)
    tables = np.empty((3, seen.size))
    tables[:, used] = solve(used % span_x + least_x, sizes[used // span_x] + least_n)
    # Every slot is in range, and "clip" spares numpy a check and a buffer.
    return tuple(table.take(slots, mode="clip") for table in tables)


def _thread_count() -> int:
    if setting := os.environ.get(THREADS_VARIABLE, ""):
        if not setting.isdecimal():
            raise InputError(f"{THREADS_VARIABLE} must be a whole number, not {setting!r}")
        return max(int(setting), 1)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)
