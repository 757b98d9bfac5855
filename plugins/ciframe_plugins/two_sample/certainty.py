"""The tables at which a test for two samples has nothing to reject."""

import numpy as np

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
