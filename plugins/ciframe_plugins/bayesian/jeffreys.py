"""The Jeffreys interval."""

import attrs
import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, beta_logit, beta_tail, mirrored
from ciframe_plugins.exact.equal_tails import equal_tailed


@attrs.frozen
class Jeffreys(ciframe.Formula):
    """Equal tails of the posterior under the Jeffreys prior.

        the α/2 and 1 - α/2 quantiles of Beta(x + 1/2, n - x + 1/2)

    Boundary: L(0) = 0 and U(n) = 1. statsmodels and astropy leave that rule out; for their numbers
    see `bayes`.

    Advice: short, with mean coverage very near the level and well-balanced tails. Coverage has a
    narrow dip near each end, which `jeffreys-modified` fills.
    """

    name = "jeffreys"
    reference = "Brown, Cai and DasGupta (2001), equations 6 to 8"
    claims = ciframe.Claim.set_of(
        "equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"
    )
    equal_tails = fractional = thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return mirrored(
            lambda x, n, alpha: beta_logit(x + 0.5, n - x + 0.5, alpha / 2), x, n, alpha
        )

    def pvalue(self, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
        return equal_tailed(_upper_tail, x, n, p, alternative)


jeffreys = Jeffreys()


def _upper_tail(x: Floats, failures: Floats, p: Floats, q: Floats) -> Floats:
    return np.where(x > 0, beta_tail(x + 0.5, failures + 0.5, p, q)[0], 1)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [jeffreys]
