"""The table of an equivariant method that is built from its lower limits."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, outward


def mirrored_table(lower: Floats, alpha: float) -> ciframe.Limits:
    """The table whose lower limits for x = 1…n have these logits, and whose L(0) is 0."""
    logits = np.append(-np.inf, lower)
    return ciframe.Limits(lower.size, alpha, *outward(logits, -logits[::-1]))
