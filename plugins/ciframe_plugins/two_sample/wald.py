"""The Wald interval for two samples."""

import attrs
import numpy as np

import ciframe
from ciframe import two_sample
from ciframe.numerics import Floats, Pair, z_value
from ciframe.two_sample import Contrast


@attrs.frozen
class Wald(two_sample.Formula):
    """The estimate, plus or minus z standard errors on the scale of the link.

        g(p̂1) - g(p̂2) ± z √(g′(p̂1)² p̂1 q̂1 / n1 + g′(p̂2)² p̂2 q̂2 / n2)

    Boundary: [0, ∞] where a log is infinite, and a single point where the standard error is 0.

    Advice: only to reproduce others' results. For the difference and the ratio its coverage falls
    to 0 at any sizes.
    """

    contrast: Contrast

    name = "wald"
    aliases = ("katz", "woolf")
    claims = ciframe.Claim.set_of("equivariant", "nested", "contains-estimate")
    reference = (
        "Katz, Baptista, Azen and Pike (1978) for the ratio; Woolf (1955) for the odds ratio"
    )
    equal_tails = thread_safe = True

    def formula(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Pair:
        estimate = self.contrast.estimate(x1, n1, x2, n2)
        half = z_value(alpha) * np.sqrt(self._variance(x1, n1) + self._variance(x2, n2))
        if self.contrast is Contrast.DIFFERENCE:
            return estimate - half, estimate + half
        finite, factor = half < np.inf, np.exp(half)
        return np.where(finite, estimate / factor, 0), np.where(finite, estimate * factor, np.inf)

    def _variance(self, x: Floats, n: Floats) -> Floats:
        a, b = self.contrast.powers
        return (x / n) ** (1 - 2 * a) * ((n - x) / n) ** (1 - 2 * b) / n


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [Wald(contrast) for contrast in Contrast]
