"""The likelihood-ratio interval."""

import numpy as np
from scipy.special import expit

import ciframe
from ciframe.numerics import FAR, Floats, Pair, deviance, find_root, mirrored, z_value


@ciframe.procedure(
    "likelihood-ratio",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), section 4.2.5",
    aliases=["lrt", "lik", "likelihoodratio"],
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def likelihood_ratio(x: Floats, n: Floats, alpha: float) -> Pair:
    """The values of p that the likelihood-ratio test accepts, by its chi-squared approximation.

        2 (x log(p̂ / p) + (n - x) log(q̂ / q)) ≤ z²

    Boundary: L(0) = 0 and U(0) = 1 - exp(-z² / 2n). The wrapper `exact-ends` gives the
    boundary-modified version.

    Advice: good mean coverage, and the same on every scale. Coverage dips near the ends.
    """
    return mirrored(_lower_logit, x, n, alpha)


def _lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    return signed_root_logit(x, n, z_value(alpha))


def signed_root_logit(x: Floats, n: Floats, z: float | Floats) -> Floats:
    """The logit below the estimate at which the likelihood-ratio statistic is z², for x > 0."""

    def score(t: Floats, x: Floats, n: Floats, z: Floats) -> Pair:
        # The root of the deviance is nearly linear, which suits Newton's method.
        p, q = expit(t), expit(-t)
        root = np.sqrt(np.maximum(2 * deviance(x, n - x, p, q), 0))
        return z - root, (x * q - (n - x) * p) / root

    estimate = np.minimum(np.log(x / (n - x)), FAR)
    spread = np.sqrt(1 / (x + 0.5) + 1 / (n - x + 0.5))
    start = np.log(x / (n - x + 0.5)) - z * spread
    args = (x, n, np.broadcast_to(z, x.shape))
    return find_root(score, -FAR, estimate, start, args, tolerance=1e-7 * spread)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [likelihood_ratio]
