"""The p-value of an exact two-sided test: the tail of x, and the counts opposite it.

Left of x / n, the counts that are less extreme than x are a run that ends at x - 1. As p rises,
each ties with x in turn and leaves the run, and the p-value jumps up.
"""

from collections.abc import Callable

import numpy as np

from ciframe.numerics import (
    LEAN,
    AcceptanceCurve,
    Floats,
    Mask,
    binomial_tail,
    last_count,
    symmetrically,
)

Tied = Callable[[Floats, Floats, Floats, Floats], Mask]
"""Whether a count j < x is as extreme as x or more, from j, x, n and the logit of p."""

Tie = Callable[[Floats, Floats, Floats], Floats]
"""The logit at which it becomes so, from j, x and n."""

_UNDERFLOW = 1e-303


def two_sided(x: Floats, n: Floats, p: Floats, tied: Tied, fill: Tie | None = None) -> Floats:
    """The test's p-value; with `fill`, the least unimodal function of p above it."""
    values: Floats = (x == n * p).astype(np.float64)
    rows = np.flatnonzero((p > 0) & (p < 1))
    x, n, p = x[rows], n[rows], p[rows]
    # A set is closed, and its limits are rounded outward: a tie within rounding of p counts.
    slack = LEAN + np.spacing(p) / (p * (1 - p))
    flip = x < n * p
    x, p, q = np.where(flip, n - x, x), np.where(flip, 1 - p, p), np.where(flip, p, 1 - p)

    def has_left(first: Floats, x: Floats, n: Floats, t: Floats) -> Mask:
        return tied(first - 1, x, n, t)

    excess = x - n * p
    guess = n * p - excess + excess**2 / (3 * n * p * q) * (q - p) + 0.5
    first = last_count(has_left, 0, x, guess, (x, n, np.log(p) - np.log(q) + slack))
    tails = binomial_tail(x, n, p, q)[0] + binomial_tail(n - first + 1, n, q, p)[0]
    if fill is not None:
        # Between two jumps the p-value has one valley, and each jump goes higher than the last.
        past = (first > 0) & (first < x) & (tails > _UNDERFLOW)
        curve = AcceptanceCurve(first, x - 1, n)[past]
        jump = symmetrically(fill, first[past] - 1, x[past], n[past])
        tails[past] = np.maximum(tails[past], curve.miss(jump))
    values[rows] = np.where(first < x, np.minimum(tails, 1), 1)
    return values
