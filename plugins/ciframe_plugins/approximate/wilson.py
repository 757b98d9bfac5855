"""The Wilson score interval."""

import attrs
import numpy as np
from scipy.special import ndtr

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.exact.equal_tails import equal_tailed


@attrs.frozen
class Wilson(ciframe.Formula):
    """The values of p that the score test accepts.

        (x + z²/2 ± z √(x (n - x) / n + z²/4)) / (n + z²)

    Boundary: L(0) is exactly 0 and U(n) is exactly 1.

    Advice: a sound default. Mean coverage is close to the level at any n, but coverage dips to
    about 84% at the 95% level near p = 0.18 / n. For rare events, prefer an exact method.
    """

    name = "wilson"
    aliases = ("score",)
    reference = "Wilson (1927); Brown, Cai and DasGupta (2001), equation 4"
    claims = ciframe.Claim.set_of(
        "equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"
    )
    equal_tails = fractional = thread_safe = True

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        z = z_value(alpha)
        lower = x / n * x
        upper = z * np.sqrt(x - lower + z * z / 4) + x + z * z / 2
        # The two roots multiply to x² / n (n + z²), which gives the lower without a subtraction.
        lower /= upper
        upper /= n + z * z
        upper[x == n] = 1
        return lower, upper

    def pvalue(self, x: Floats, n: Floats, p: Floats, alternative: str) -> Floats:
        return equal_tailed(_upper_tail, x, n, p, alternative)


wilson = Wilson()


def _upper_tail(x: Floats, failures: Floats, p: Floats, q: Floats) -> Floats:
    return np.asarray(ndtr((failures * p - x * q) / np.sqrt((x + failures) * p * q)))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [wilson]
