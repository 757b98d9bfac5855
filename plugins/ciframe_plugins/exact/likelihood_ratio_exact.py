"""The exact likelihood-ratio interval."""

from functools import partial

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, deviance, invert_test, mirrored


@ciframe.procedure(
    "likelihood-ratio-exact",
    claims={
        "strict",
        "equivariant",
        "gap-free",
        "monotone-x",
        "monotone-n",
        "nested",
        "contains-estimate",
    },
    reference="Corcoran and Mehta's comment on Brown, Cai and DasGupta (2001)",
    domain=ciframe.Domain(max_n=10**10, min_alpha=1e-15),
    thread_safe=True,
)
def likelihood_ratio_exact(x: Floats, n: Floats, alpha: float) -> Pair:
    """The values of p that the likelihood-ratio test accepts, by its exact distribution.

        P(a count has a likelihood ratio no larger than that of x) > α

    Boundary: L(0) = 0 and U(n) = 1. Where the accepted values have a gap, these are the outer
    limits.

    Advice: strict, nested and monotone in n, and on average shorter than Clopper-Pearson.
    `blaker` is shorter still.
    """
    return mirrored(partial(invert_test, tie=_equal_deviance), x, n, alpha)


def _equal_deviance(j: Floats, k: Floats, n: Floats) -> Floats:
    # The difference of the deviances is linear in the logit, and smallest between the counts.
    p, q = (j + k) / (2 * n), (2 * n - j - k) / (2 * n)
    return np.log(p / q) + (deviance(k, n - k, p, q) - deviance(j, n - j, p, q)) / (k - j)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [likelihood_ratio_exact]
