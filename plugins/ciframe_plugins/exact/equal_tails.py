"""The p-values of an equivariant method with equal tails, from one of its tails."""

from collections.abc import Callable

import numpy as np

from ciframe.numerics import Floats

UpperTail = Callable[[Floats, Floats, Floats, Floats], Floats]
"""The p-value against a greater p, from the successes, the failures, p and 1 - p."""


def equal_tailed(tail: UpperTail, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
    """One tail, or twice the smaller. The smaller of p and 1 - p is exact."""
    # An outcome that is certain is in every set.
    certain = ((p == 0) & (x == 0)) | ((p == 1) & (x == n))
    if alternative == "greater":
        values = tail(x, n - x, p, 1 - p)
    elif alternative == "less":
        values = tail(n - x, x, 1 - p, p)
    else:
        values = 2 * np.minimum(tail(x, n - x, p, 1 - p), tail(n - x, x, 1 - p, p))
    return np.where(certain, 1.0, np.minimum(values, 1))
