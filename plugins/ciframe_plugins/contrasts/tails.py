"""The p-values of a method that has equal tails."""

import numpy as np
from scipy.special import ndtr

from ciframe.numerics import Floats


def from_tails(greater: Floats, less: Floats, alternative: str) -> Floats:
    """One of the one-sided p-values, or twice the smaller."""
    if alternative == "greater":
        return np.minimum(greater, 1)
    if alternative == "less":
        return np.minimum(less, 1)
    return np.asarray(np.minimum(2 * np.minimum(greater, less), 1))


def from_deviate(z: Floats, alternative: str) -> Floats:
    """The p-value of a normal deviate, which is positive where the estimate is above the null."""
    if alternative == "greater":
        return np.asarray(ndtr(-z))
    if alternative == "less":
        return np.asarray(ndtr(z))
    return np.asarray(2 * ndtr(-np.abs(z)))
