"""The Jeffreys interval."""

import ciframe
from ciframe.numerics import Floats, Pair, beta_logit, mirrored


@ciframe.procedure(
    "jeffreys",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), equations 6 to 8",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def jeffreys(x: Floats, n: Floats, alpha: float) -> Pair:
    """Equal tails of the posterior under the Jeffreys prior.

        the α/2 and 1 - α/2 quantiles of Beta(x + 1/2, n - x + 1/2)

    Boundary: L(0) = 0 and U(n) = 1. statsmodels and astropy leave that rule out; for their numbers
    see `bayes`.

    Advice: short, with mean coverage very near the level and well-balanced tails. Coverage has a
    narrow dip near each end, which `jeffreys-modified` fills.
    """
    return mirrored(lambda x, n, alpha: beta_logit(x + 0.5, n - x + 0.5, alpha / 2), x, n, alpha)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [jeffreys]
