"""The root that the restricted estimates of several designs come from."""

import numpy as np

from ciframe.numerics import Floats


def positive_root(square: Floats, linear: Floats, constant: Floats) -> Floats:
    """The u ≥ 0 with square · u² + linear · u = constant, in the form that does not cancel."""
    total = np.abs(linear) + np.sqrt(linear * linear + 4 * square * constant)
    return np.asarray(np.where(linear > 0, 2 * constant / total, total / (2 * square)))
