"""Intervals of highest posterior density."""

import attrs
import numpy as np
from scipy.special import expit

import ciframe
from ciframe.numerics import Floats, Pair, beta_logit, beta_tail, find_root, outward, z_value
from ciframe_plugins.bayesian.bayes import prior_weight


@attrs.frozen
class HighestDensity(ciframe.Formula):
    """The shortest interval that holds 1 - α of the posterior under a Beta(a, b) prior.

        the density of Beta(x + a, n - x + b) is the same at L and U

    Boundary: where the density is monotone, as at x = 0 for a ≤ 1, the interval is one-sided.

    Advice: its coverage is worse than that of `jeffreys`, and it changes with the scale of p.
    """

    a: float = prior_weight(0.5)
    b: float = prior_weight(0.5)

    name = "hpd"
    reference = "Brown, Cai and DasGupta (2001), section 4.2.4"
    domain = ciframe.Domain(max_n=10**12)
    thread_safe = True

    @property
    def claims(self) -> frozenset[ciframe.Claim]:
        claims = ciframe.Claim.set_of("gap-free", "monotone-x", "monotone-n", "nested")
        if self.a == self.b:
            claims |= {ciframe.Claim.EQUIVARIANT}
        if self.a == self.b and 0.5 <= self.a <= 1:
            claims |= {ciframe.Claim.CONTAINS_ESTIMATE}
        return claims

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        a, b = x + self.a, n - x + self.b
        lower, upper = np.full(x.size, -np.inf), np.full(x.size, np.inf)
        falling, rising, peaked = a <= 1, b <= 1, (a > 1) & (b > 1)
        upper[falling] = -beta_logit(b[falling], a[falling], alpha)
        lower[rising] = beta_logit(a[rising], b[rising], alpha)
        lower[peaked], upper[peaked] = _about_the_mode(a[peaked], b[peaked], alpha)
        return outward(lower, upper)


def _about_the_mode(a: Floats, b: Floats, alpha: float) -> Pair:
    """Both logits follow in closed form from the distance between them, so solve for that."""

    def shortfall(log_width: Floats, a: Floats, b: Floats) -> Pair:
        width, miss, slope = np.exp(log_width), np.zeros(a.size), np.zeros(a.size)
        for first, second in ((a, b), (b, a)):
            t, drift = _left_end(first, second, width)
            tail, density = beta_tail(first, second, expit(t), expit(-t))
            miss, slope = miss + tail, slope + density * drift * width
        return np.log(alpha / miss), -slope / miss

    start = np.log(2 * z_value(alpha) * np.sqrt(1 / a + 1 / b))
    width = np.exp(find_root(shortfall, -60, 60, start, (a, b), tolerance=1e-8))
    return _left_end(a, b, width)[0], -_left_end(b, a, width)[0]


def _left_end(a: Floats, b: Floats, width: Floats) -> Pair:
    """The logit t with equal densities at t and t + width, and its derivative in the width."""
    mode, rest = (a - 1) / (a + b - 2), (b - 1) / (a + b - 2)
    t = np.log(np.expm1(-mode * width) / np.expm1(-rest * width)) - rest * width
    return t, mode / np.expm1(mode * width) + rest / np.expm1(-rest * width)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [HighestDensity()]
