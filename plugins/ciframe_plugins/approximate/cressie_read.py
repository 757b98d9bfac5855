"""Intervals from the power-divergence statistics."""

import attrs
import numpy as np
from scipy.special import expit, exprel

import ciframe
from ciframe.numerics import Floats, Pair, find_root, mirrored, z_value

_EDGE = 650.0  # Within this logit, a count over its mean cannot overflow.


@attrs.frozen
class CressieRead(ciframe.Formula):
    """The values of p that the power-divergence test accepts, by its chi-squared approximation.

        2 (x ((p̂ / p)^λ - 1) + (n - x) ((q̂ / q)^λ - 1)) / (λ (λ + 1)) ≤ z²

    λ is `power`, from -1/2 to 5. It gives `wilson` at 1, `likelihood-ratio` at 0, and Freeman and
    Tukey's statistic at -1/2.

    Boundary: L(0) = 0 and U(n) = 1. For λ < 0 the statistic is bounded, so small counts have L = 0.

    Advice: the default is a compromise between `wilson` and `likelihood-ratio`, and gains little
    over either. At the 95% level its coverage dips to about 87% for rare events.
    """

    power: float = attrs.field(
        default=2 / 3,
        converter=float,
        validator=[attrs.validators.ge(-0.5), attrs.validators.le(5)],
    )

    name = "cressie-read"
    reference = "Cressie and Read (1984)"
    claims = ciframe.Claim.set_of(
        "equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"
    )
    equal_tails = fractional = thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return mirrored(self._lower_logit, x, n, alpha)

    def _lower_logit(self, x: Floats, n: Floats, alpha: float) -> Floats:
        z, power = z_value(alpha), self.power

        def excess(t: Floats, x: Floats, y: Floats) -> Pair:
            p, q = expit(t), expit(-t)
            surplus, n = x * q - y * p, x + y
            up, down = _log_ratio(x, n * p, surplus), _log_ratio(y, n * q, -surplus)
            terms = x * up * exprel(power * up) + y * down * exprel(power * down)
            slope = x * q * np.exp(power * up) - y * p * np.exp(power * down)
            # The statistic grows as a power of 1/p, so its log suits Newton's method.
            return np.log(z * z * (power + 1) / 2 / np.maximum(terms, 0)), slope / terms

        estimate = np.clip(np.log(x / (n - x)), -_EDGE, _EDGE)
        spread = z * np.sqrt(1 / (x + 0.5) + 1 / (n - x + 0.5))
        start = np.log(x / (n - x + 0.5)) - spread
        logits = find_root(excess, -_EDGE, estimate, start, (x, n - x), tolerance=1e-8 * spread)
        return np.where(logits < 1 - _EDGE, -np.inf, logits)


def _log_ratio(count: Floats, mean: Floats, surplus: Floats) -> Floats:
    """log(count / mean), where count = mean + surplus; 0 for no count, whose term is 0."""
    logs = np.where(count < mean / 2, np.log(count) - np.log(mean), np.log1p(surplus / mean))
    return np.where(count > 0, logs, 0.0)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [CressieRead()]
