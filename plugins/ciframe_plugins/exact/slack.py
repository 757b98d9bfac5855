"""The freedom that the shortest strict procedures have: Schilling and Doi (2014), section 3.1.

Where two curves of least span are both above the level, a procedure may pass from one to
the other anywhere between them at no cost in length. That point is the lower limit of one
count and the upper limit of another.
"""

from collections.abc import Callable

import numpy as np

import ciframe
from ciframe.numerics import AcceptanceCurve, Floats, cusp, narrowest_curve
from ciframe_plugins.exact.mirroring import mirrored_table


def shortest_table(
    n: int, alpha: float, choose: Callable[[Floats, Floats], Floats]
) -> ciframe.Limits:
    """The table that takes `choose(low, high)` from each range of logits left of one half."""
    x, trials = np.arange(1.0, n + 1), np.full(n, float(n))
    curve = narrowest_curve(x, trials, alpha)
    high = curve.right_root(alpha)
    shared = cusp(curve.first, x, trials)
    # Row i holds the count i + 1. A shared point's mirror image is the lower limit of n - first.
    partner = (n - curve.first - 1).astype(np.int64)
    side = np.sign(x + curve.first - n)
    left = np.flatnonzero((shared < high) & (side <= 0))
    right = partner[left]

    # The left one of two partners decides that they are free. At a tie it may say no, and
    # then the right one must not pass the shared point by a rounding error.
    high = np.where(side > 0, np.minimum(high, shared), high)
    low = high.copy()
    low[left] = AcceptanceCurve(curve.first + 1, x, trials)[left].left_root(alpha)
    low[left] = np.where(side[left] == 0, 0.0, np.minimum(low[left], shared[left]))
    high[left] = np.minimum(high[left], 0)
    low[right], high[right] = -high[left], -low[left]
    while True:
        trimmed = np.maximum.accumulate(low), np.minimum.accumulate(high[::-1])[::-1]
        if np.array_equal(trimmed, (low, high)):
            break
        low, high = trimmed
        low[left] = np.maximum(low[left], -high[right])
        high[left] = np.minimum(high[left], -low[right])
        low[right], high[right] = -high[left], -low[left]

    high[left] = choose(low[left], high[left])
    high[right] = -high[left]
    return mirrored_table(high, alpha)
