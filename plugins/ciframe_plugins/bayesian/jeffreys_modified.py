"""The Jeffreys interval, widened at the ends."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair
from ciframe_plugins.bayesian.jeffreys import jeffreys
from ciframe_plugins.exact.clopper_pearson import with_exact_ends


@ciframe.procedure(
    "jeffreys-modified",
    claims={"equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), section 4.1.2",
    aliases=["modified-jeffreys"],
    equal_tails=True,
    thread_safe=True,
)
def jeffreys_modified(x: Floats, n: Floats, alpha: float) -> Pair:
    """Jeffreys, with its dips in coverage near 0 and 1 filled.

        as `jeffreys`, but L(1) = 0, U(n - 1) = 1, and Clopper-Pearson's interval at x = 0 and x = n

    Boundary: at n = 1 the two rules clash, and Clopper-Pearson's stands.

    Advice: better minimum coverage than Jeffreys. One success no longer rules out p = 0.
    """
    lower, upper = jeffreys.bounds(x, n, alpha)
    lower, upper = np.where(x == 1, 0.0, lower), np.where(x == n - 1, 1.0, upper)
    return with_exact_ends(x, n, alpha, lower, upper)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [jeffreys_modified]
