"""Confidence intervals for the user's counts."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ciframe import defaults
from ciframe.calls import bounds_of_spare, domain_of
from ciframe.intervals.batches import Results, in_blocks, once_each
from ciframe.intervals.counts import FRACTION_ADVICE, Counts, read_counts
from ciframe.intervals.sides import two_sided_alpha
from ciframe.model import Interval, Procedure, label
from ciframe.model.arguments import as_users_alpha
from ciframe.numerics.arrays import Numbers
from ciframe.registry import Method, get
from ciframe.sweeps import require_size

__all__ = ["interval"]


def interval(
    x: ArrayLike,
    n: ArrayLike,
    method: Method = defaults.METHOD,
    alpha: float = defaults.ALPHA,
    bound: str = "both",
    fractional: bool = False,
) -> Interval[Any]:
    """The 1 - alpha confidence interval for x successes in n trials.

    x and n broadcast. Scalars give floats; pandas and xarray objects pair by their labels, and
    keep them. A row with n = 0 or a missing value gets NaN. `bound="upper"` is [0, U] with all
    of alpha in that tail, and `"lower"` is [L, 1]. `fractional=True` admits effective sample
    sizes, for a method whose formula has a meaning for them.
    """
    procedure = get(method)
    alpha = two_sided_alpha(procedure, as_users_alpha(alpha), bound)
    if type(x) is int and type(n) is int and 0 <= x <= n and n > 0:
        return _one_interval(procedure, x, n, alpha, bound)

    counts = read_counts(x, n, fraction_advice(procedure, fractional))
    lower, upper, estimate = _many_intervals(procedure, counts, alpha)
    if bound == "upper":
        lower[:] = 0
    elif bound == "lower":
        upper[:] = 1
    return Interval(
        counts.restore(lower, "lower"),
        counts.restore(upper, "upper"),
        counts.restore(estimate, "estimate"),
    )


def _one_interval(procedure: Procedure, x: int, n: int, alpha: float, bound: str) -> Interval[Any]:
    domain_of(procedure).require(procedure.name, n, alpha)
    lower, upper = bounds_of_spare(procedure, np.array([float(x)]), np.array([float(n)]), alpha)
    return Interval(
        0.0 if bound == "upper" else lower.item(), 1.0 if bound == "lower" else upper.item(), x / n
    )


def _many_intervals(procedure: Procedure, counts: Counts, alpha: float) -> Results:
    domain_of(procedure).require(procedure.name, counts.most_trials, alpha)

    def solve(x: Numbers, n: Numbers) -> Results:
        successes, trials = x.astype(np.float64), n.astype(np.float64)
        estimate = successes / trials
        if not counts.whole:
            # A formula that divides by x would overflow on a speck of a success.
            successes[successes < 1e-100] = 0
        return *bounds_of_spare(procedure, successes, trials, alpha), estimate

    def solve_all(x: Numbers, n: Numbers) -> Results:
        if hasattr(procedure, "bounds"):
            return in_blocks(solve, x, n, threaded=getattr(procedure, "thread_safe", False))
        require_size(np.unique(n).astype(int).tolist(), 1)
        return solve(x, n)

    rows = slice(None) if counts.usable is None else counts.usable
    x, n = counts.x[rows], counts.n[rows]
    return once_each(solve_all, x, n) if counts.whole else solve_all(x, n)


def fraction_advice(procedure: Procedure, wanted: bool) -> str | None:
    if not (getattr(procedure, "fractional", False) and hasattr(procedure, "bounds")):
        return f"{label(procedure)} has no meaning for fractions, though {defaults.METHOD} has"
    return None if wanted else FRACTION_ADVICE
