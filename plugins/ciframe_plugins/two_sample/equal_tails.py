"""The p-values of a method for two samples that has equal tails."""

import numpy as np
from scipy.special import ndtr

from ciframe.numerics import Floats, Mask
from ciframe.two_sample import Contrast


def is_certain(
    contrast: Contrast, x1: Floats, n1: Floats, x2: Floats, n2: Floats, null: Floats
) -> Mask:
    """Whether the null can leave no other outcome. It is then in every set, and its p is 1."""
    estimate = contrast.estimate(x1, n1, x2, n2)
    at_end = (null == contrast.ends[0]) | (null == contrast.ends[1])
    constant = ((x1 == 0) | (x1 == n1)) & ((x2 == 0) | (x2 == n2))
    return np.asarray(np.isnan(estimate) | ((estimate == null) & (at_end | constant)))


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
