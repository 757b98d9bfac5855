"""The Wald interval."""

import attrs
import numpy as np
from scipy.special import ndtr

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.exact.equal_tails import equal_tailed


@attrs.frozen
class Wald(ciframe.Formula):
    """The textbook interval: the estimate, plus or minus z standard errors.

        p̂ ± z √(p̂ q̂ / n)

    Boundary: at x = 0 and x = n the interval is a single point.

    Advice: do not use it. Its coverage falls to 0 near the ends, and stays erratic and too low
    even at large n.
    """

    name = "wald"
    aliases = ("normal", "asymptotic")
    reference = "Brown, Cai and DasGupta (2001), equation 1"
    claims = ciframe.Claim.set_of(
        "equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"
    )
    equal_tails = fractional = thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        return wald_limits(x, n, z_value(alpha))

    def pvalue(self, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
        return equal_tailed(_upper_tail, x, n, p, alternative)


wald = Wald()


def wald_limits(x: Floats, n: Floats, z: float) -> Pair:
    """The Wald formula, unclipped, for the methods that adjust its counts or its limits."""
    half = z * np.sqrt(x * (n - x) / n)
    return (x - half) / n, (x + half) / n


def _upper_tail(x: Floats, failures: Floats, p: Floats, q: Floats) -> Floats:
    return np.asarray(ndtr((failures * p - x * q) / np.sqrt(x * failures / (x + failures))))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [wald]
