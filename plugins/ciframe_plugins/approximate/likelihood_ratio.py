"""The likelihood-ratio interval."""

import attrs
import numpy as np
from scipy.special import expit, ndtr

import ciframe
from ciframe.numerics import FAR, Floats, Pair, deviance, find_root, mirrored, z_value
from ciframe_plugins.exact.equal_tails import equal_tailed


@attrs.frozen
class LikelihoodRatio(ciframe.Formula):
    """The values of p that the likelihood-ratio test accepts, by its chi-squared approximation.

        2 (x log(p̂ / p) + (n - x) log(q̂ / q)) ≤ z²

    Boundary: L(0) = 0 and U(0) = 1 - exp(-z² / 2n). The wrapper `exact-ends` gives the
    boundary-modified version.

    Advice: good mean coverage, and the same on every scale. Coverage dips near the ends.
    """

    name = "likelihood-ratio"
    aliases = ("lrt", "lik", "likelihoodratio")
    reference = "Brown, Cai and DasGupta (2001), section 4.2.5"
    claims = ciframe.Claim.set_of(
        "equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"
    )
    equal_tails = fractional = thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return mirrored(_lower_logit, x, n, alpha)

    def pvalue(self, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
        return equal_tailed(_upper_tail, x, n, p, alternative)


likelihood_ratio = LikelihoodRatio()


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


def _upper_tail(x: Floats, failures: Floats, p: Floats, q: Floats) -> Floats:
    root = np.sqrt(np.maximum(2 * deviance(x, failures, p, q), 0))
    return np.asarray(ndtr(np.copysign(root, failures * p - x * q)))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [likelihood_ratio]
