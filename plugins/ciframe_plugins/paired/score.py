"""The score interval for pairs."""

import attrs
import numpy as np

import ciframe
from ciframe import paired
from ciframe.numerics import Floats, Mask, z_value
from ciframe_plugins.contrasts.tails import from_deviate
from ciframe_plugins.paired.exchanging import OF_RATES, Exchanging
from ciframe_plugins.paired.restricted import Moments, least_accepted, moments


@attrs.frozen
class Score(Exchanging):
    """The values of the contrast that the score test accepts.

        S / √V = ±z, with the variance V at the restricted maximum-likelihood estimates

    Boundary: a difference has L = -1 if c = n. A ratio has L = 0 if x1 = 0, and U = ∞ if x2 = 0.

    Advice: it excludes no effect exactly when McNemar's test rejects. Its coverage is near the
    level on average, but at the 95% level dips to 84% where nearly all pairs differ one way.
    """

    name = "score"
    aliases = ("tango",)
    claims = ciframe.Claim.set_of("equivariant", "monotone-x", "nested", "contains-estimate")
    reference = "Tango (1998) for the difference; Nam and Blackwelder (2002) for the ratio"
    equal_tails = thread_safe = True

    def lower(self, a: Floats, b: Floats, c: Floats, d: Floats, alpha: float) -> Floats:
        z, n = z_value(alpha), a + b + c + d

        def room(at: Moments, n: Floats) -> Floats:
            return np.asarray(z * np.sqrt(at.variance) - at.score)

        lower, rows = np.full(n.size, self.contrast.ends[0]), ~is_least(self.contrast, a, b, c, n)
        lower[rows] = least_accepted(self.contrast, room, (a[rows], b[rows], c[rows], n[rows]), z)
        return lower

    def pvalue(
        self,
        both: Floats,
        first: Floats,
        second: Floats,
        neither: Floats,
        null: Floats,
        alternative: str,
    ) -> Floats:
        contrast, n = self.contrast, both + first + second + neither
        at = moments(contrast, contrast.linked(null), both, first, second, n)
        least, most = contrast.ends
        deviate = np.select(
            [null == least, null == most], [np.inf, -np.inf], at.score / np.sqrt(at.variance)
        )
        # Where the null can leave no other outcome, or the counts say nothing, it is in every set.
        at_least = is_least(contrast, both, first, second, n)
        at_most = is_least(contrast, both, second, first, n)
        certain = (at_least & (null == least)) | (at_most & (null == most)) | (at_least & at_most)
        certain |= (first + second == 0) & (null == contrast.null)
        return np.where(certain, 1.0, from_deviate(deviate, alternative))


def is_least(contrast: paired.Contrast, a: Floats, b: Floats, c: Floats, n: Floats) -> Mask:
    """Whether the estimate is the least of the range, or 0/0."""
    return np.asarray(c == n if contrast is paired.Contrast.DIFFERENCE else a + b == 0)


@ciframe.hookimpl
def ciframe_procedures() -> list[paired.Formula]:
    return [Score(contrast) for contrast in OF_RATES]
