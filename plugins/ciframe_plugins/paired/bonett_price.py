"""Bonett and Price's intervals for pairs."""

import attrs
import numpy as np

import ciframe
from ciframe import paired
from ciframe.numerics import Floats, z_value
from ciframe_plugins.paired.exchanging import OF_RATES, Exchanging
from ciframe_plugins.paired.wald import least_difference


@attrs.frozen
class BonettPrice(Exchanging):
    """Wald with one more pair in each discordant cell; for the ratio, two Wilson limits divided.

        ratio: L = (Wilson's L for x1 of k) / (Wilson's U for x2 of k), with k = a + b + c, at
        z √((b + c + 2) / ((x1 + 1)(x2 + 1))) / (g(x1) + g(x2)), g(x) = √(1/(x + 1) - 1/(k + 2))

    Boundary: a ratio has L = 0 if x1 = 0, and U = ∞ if x2 = 0.

    Advice: the best that can be worked by hand. For the difference at the 95% level its least
    coverage is 89% with 10 pairs and 92% with 25. It is on the wide side if few are discordant.
    """

    name = "bonett-price"
    claims = ciframe.Claim.set_of("equivariant", "nested")
    reference = "Bonett and Price (2012) for the difference, and (2006) for the ratio"
    equal_tails = thread_safe = True

    def lower(self, a: Floats, b: Floats, c: Floats, d: Floats, alpha: float) -> Floats:
        if self.contrast is paired.Contrast.DIFFERENCE:
            return least_difference(b + 1, c + 1, a + b + c + d + 2, z_value(alpha))
        x1, x2, k = a + b, a + c, a + b + c
        g1, g2 = (np.sqrt((k + 1 - x) / ((x + 1) * (k + 2))) for x in (x1, x2))
        z = z_value(alpha) * np.sqrt((b + c + 2) / ((x1 + 1) * (x2 + 1))) / (g1 + g2)
        # Wilson's two limits multiply to x² / k (k + z²).
        low1 = x1 * x1 / (k * (k + z * z) * _wilson_upper(x1, k, z))
        return np.where(x1 > 0, low1 / _wilson_upper(x2, k, z), 0)


def _wilson_upper(x: Floats, n: Floats, z: Floats) -> Floats:
    return np.asarray((x + z * z / 2 + z * np.sqrt(x * (n - x) / n + z * z / 4)) / (n + z * z))


@ciframe.hookimpl
def ciframe_procedures() -> list[paired.Formula]:
    return [BonettPrice(contrast) for contrast in OF_RATES]
