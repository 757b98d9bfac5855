"""The interval from the modified signed root of the likelihood ratio."""

import numpy as np
from scipy.special import expit

import ciframe
from ciframe.numerics import Floats, Pair, deviance, find_root, mirrored, z_value
from ciframe_plugins.exact.clopper_pearson import lower_logit as clopper_pearson_logit

_BELOW_EVERY_ROOT = -300.0


@ciframe.procedure(
    "r-star",
    claims={"equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"},
    reference="Barndorff-Nielsen (1986)",
    # For a small z the root comes near p̂, where the correction is 0/0.
    domain=ciframe.Domain(max_alpha=0.5),
    equal_tails=True,
    thread_safe=True,
)
def r_star(x: Floats, n: Floats, alpha: float) -> Pair:
    """The likelihood-ratio interval, with Barndorff-Nielsen's correction to its signed root r.

        r + log(v / r) / r = ±z,  v = (logit p̂ - logit p) √(n p̂ q̂)

    Boundary: Clopper-Pearson's interval at x = 0 and x = n, where v does not exist.

    Advice: its tails are well balanced, and away from the ends it is very close to `mid-p`. It
    makes no allowance for discreteness, so it has no guarantee.
    """
    return mirrored(_lower_logit, x, n, alpha)


def _lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    logits, inner = np.empty(x.shape), x < n
    logits[~inner] = clopper_pearson_logit(x[~inner], n[~inner], alpha)
    logits[inner] = _root(x[inner], (n - x)[inner], z_value(alpha))
    return logits


def _root(x: Floats, y: Floats, z: float) -> Floats:
    def excess(t: Floats, x: Floats, y: Floats, estimate: Floats, error: Floats) -> Pair:
        p, q = expit(t), expit(-t)
        r = np.sqrt(2 * deviance(x, y, p, q))
        correction = np.log((estimate - t) / (error * r)) / r
        slope = (x * q - y * p) / r * (1 - (correction + 1 / r) / r) + 1 / ((estimate - t) * r)
        return z - r - correction, slope

    estimate, error = np.log(x / y), np.sqrt(1 / x + 1 / y)
    start, args = estimate - z * error, (x, y, estimate, error)
    return find_root(excess, _BELOW_EVERY_ROOT, estimate, start, args, tolerance=1e-7 * error)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [r_star]
