"""Laud's skewness-corrected score interval for pairs."""

import attrs
import numpy as np

import ciframe
from ciframe import paired
from ciframe.numerics import Floats, z_value
from ciframe_plugins.paired.exchanging import OF_RATES, Exchanging
from ciframe_plugins.paired.restricted import FARTHEST, Moments, least_accepted, moments
from ciframe_plugins.paired.score import is_least


@attrs.frozen
class Scas(Exchanging):
    """The score interval, corrected for skewness and for the bias of its variance.

        L = the least θ with S - (z² - 1) M / (6 V′) ≤ z √V′, where V′ = V n / (n - 1)

    Boundary: the end of the range if n = 1, if the estimate is there, or if the inequality holds
    there. M is the third moment of the score.

    Advice: the default. Each side misses about α/2 of the time, and for the difference at the 95%
    level its least coverage is 93% with 10 or 25 pairs, where that of `score` is 84%.
    """

    name = "scas"
    claims = ciframe.Claim.set_of("equivariant", "nested")
    reference = "Laud (2017) for the correction; R's ratesci for its paired form"
    equal_tails = thread_safe = True

    def lower(self, a: Floats, b: Floats, c: Floats, d: Floats, alpha: float) -> Floats:
        contrast, z, n = self.contrast, z_value(alpha), a + b + c + d

        def room(at: Moments, n: Floats) -> Floats:
            shrinkage = (n - 1) / n
            reach = z * np.sqrt(at.variance / shrinkage)
            correction = (z * z - 1) / 6 * at.skew * shrinkage
            # The correction can reject values near the estimate too. In every table tried, the
            # plain score was below z/4 at those, and above 3z/4 at the least root. So to accept
            # whatever is below z/2 leaves that root alone, and no other.
            if z >= 1:
                correction = np.maximum(correction, -reach / 2)
            return np.asarray(reach + correction - at.score)

        at_end = moments(contrast, np.full(n.size, -FARTHEST[contrast]), a, b, c, n)
        rows = (n > 1) & ~is_least(contrast, a, b, c, n) & (room(at_end, n) < 0)
        lower = np.full(n.size, contrast.ends[0])
        lower[rows] = least_accepted(contrast, room, (a[rows], b[rows], c[rows], n[rows]), z)
        return lower


@ciframe.hookimpl
def ciframe_procedures() -> list[paired.Formula]:
    return [Scas(contrast) for contrast in OF_RATES]
