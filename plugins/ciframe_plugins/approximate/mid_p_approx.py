"""An average of beta quantiles, near the mid-P interval."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair
from ciframe_plugins.exact.clopper_pearson import clopper_pearson


@ciframe.procedure(
    "mid-p-approx",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), equation 17",
    equal_tails=True,
    thread_safe=True,
)
def mid_p_approx(x: Floats, n: Floats, alpha: float) -> Pair:
    """The mean of two neighbouring Clopper-Pearson limits.

        U is the mean of the 1 - α/2 quantiles of Beta(x, n - x + 1) and Beta(x + 1, n - x),
        and L likewise

    Boundary: Beta(0, b) is the point 0 and Beta(a, 0) the point 1. L(0) = 0 and U(n) = 1.

    Advice: the paper gives this as the mid-P interval, but the two differ, most at x = 0. Use
    `mid-p`.
    """
    lower, upper = clopper_pearson.bounds(x, n, alpha)
    next_lower, _ = clopper_pearson.bounds(np.minimum(x + 1, n), n, alpha)
    _, previous_upper = clopper_pearson.bounds(np.maximum(x - 1, 0), n, alpha)
    lower = (lower + np.where(x == n, 1.0, next_lower)) / 2
    upper = (upper + np.where(x == 0, 0.0, previous_upper)) / 2
    return np.where(x == 0, 0.0, lower), np.where(x == n, 1.0, upper)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [mid_p_approx]
