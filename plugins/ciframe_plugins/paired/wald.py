"""The Wald interval for pairs."""

import attrs
import numpy as np

import ciframe
from ciframe import paired
from ciframe.numerics import Floats, z_value
from ciframe_plugins.paired.exchanging import OF_RATES, Exchanging


@attrs.frozen
class Wald(Exchanging):
    """The estimate, plus or minus z standard errors; for the ratio, on the log scale.

        difference: (b - c ± z √(b + c - (b - c)²/n)) / n
        ratio: (x1 / x2) exp(±z √((b + c) / (x1 x2)))

    Boundary: a single point if no pair is discordant, and [0, ∞] for a ratio if x1 x2 = 0.

    Advice: only to reproduce others' results. Its coverage falls to 0 at any n.
    """

    name = "wald"
    claims = ciframe.Claim.set_of("equivariant", "nested", "contains-estimate")
    reference = "Fagerland, Lydersen and Laake (2014)"
    equal_tails = thread_safe = True

    def lower(self, a: Floats, b: Floats, c: Floats, d: Floats, alpha: float) -> Floats:
        z = z_value(alpha)
        if self.contrast is paired.Contrast.DIFFERENCE:
            return least_difference(b, c, a + b + c + d, z)
        x1, x2 = a + b, a + c
        return np.where(x1 * x2 > 0, x1 / x2 * np.exp(-z * np.sqrt((b + c) / (x1 * x2))), 0)


def least_difference(b: Floats, c: Floats, n: Floats, z: float) -> Floats:
    """Wald's lower limit, with the variance as a sum, so that nothing cancels."""
    variance = ((b + c) * (n - b - c) + 4 * b * c) / n
    return np.asarray((b - c - z * np.sqrt(variance)) / n)


@ciframe.hookimpl
def ciframe_procedures() -> list[paired.Formula]:
    return [Wald(contrast) for contrast in OF_RATES]
