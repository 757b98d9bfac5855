"""Newcombe's interval for a paired difference, on top of any method for one sample."""

import attrs
import numpy as np

import ciframe
from ciframe import Claim, paired
from ciframe.numerics import Floats
from ciframe_plugins.approximate.wilson import wilson
from ciframe_plugins.contrasts.based import Based, margins
from ciframe_plugins.paired.exchanging import Exchanging

# The two margins all but cancel if few pairs are discordant. At this size six digits are left.
_RANGE = ciframe.Domain(max_n=10**9)


@attrs.frozen
class Mover(Based, Exchanging):
    """Joins the intervals (l, u) that `base` gives for each rate, allowing for their correlation φ.

        L = p̂1 - p̂2 - √(e² + f² - 2 φ e f), where e = p̂1 - l1 and f = u2 - p̂2
        φ = (a d - b c) / √(x1 x2 (n - x1)(n - x2))

    Boundary: an empty margin gives φ = 0. A positive a d - b c is lowered by n/2, but not below 0.

    Advice: on `wilson` this is Newcombe's method 10, which is widely taught. It is not strict, and
    since its limits depend on `both`, its least coverage is not known exactly. Prefer `scas`.
    """

    base: ciframe.Procedure = wilson

    name = "mover"
    aliases = ("newcombe",)
    reference = "Newcombe (1998)"

    @property
    def claims(self) -> frozenset[Claim]:
        inherited = ciframe.traits(self.base).claims & {Claim.EQUIVARIANT}
        return inherited | {Claim.CONTAINS_ESTIMATE}

    @property
    def domain(self) -> ciframe.Domain:
        return super().domain & _RANGE

    def lower(self, a: Floats, b: Floats, c: Floats, d: Floats, alpha: float) -> Floats:
        n = a + b + c + d
        p1, p2, q1, q2 = self.rates(a + b, n, a + c, n, alpha)
        (e, _), (_, f) = margins(p1, q1), margins(p2, q2)
        cross, spread = a * d - b * c, np.sqrt(((a + b) * (c + d)) * ((a + c) * (b + d)))
        cross = np.where(cross > 0, np.maximum(cross - n / 2, 0), cross)
        phi = np.where(spread > 0, cross / spread, 0)
        return np.asarray((b - c) / n - np.sqrt((e - f) ** 2 + 2 * (1 - phi) * e * f))


@ciframe.hookimpl
def ciframe_procedures() -> list[paired.Formula]:
    return [Mover(paired.Contrast.DIFFERENCE)]
