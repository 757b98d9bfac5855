"""The score interval of Mee and of Koopman."""

from typing import ClassVar

import attrs
import numpy as np

import ciframe
from ciframe import two_sample
from ciframe.numerics import Floats, z_value
from ciframe_plugins.contrasts.tails import from_deviate
from ciframe_plugins.two_sample.certainty import is_certain
from ciframe_plugins.two_sample.exchanging import Exchanging
from ciframe_plugins.two_sample.moments import score_moments
from ciframe_plugins.two_sample.restricted import score_limit


@attrs.frozen
class Mee(Exchanging):
    """The values of the contrast that the score test accepts.

        S / √V = ±z, with the variance V at the restricted maximum-likelihood estimates

    Boundary: a ratio has L = 0 where its estimate is 0, U = ∞ where that is ∞, and both at 0/0.

    Advice: it excludes no effect exactly when Pearson's chi-squared test rejects. In small
    samples it is a little shorter than `miettinen-nurminen`, and covers a little less.
    """

    name = "mee"
    aliases: ClassVar[tuple[str, ...]] = ("koopman", "score")
    reference = "Mee (1984); Koopman (1984)"
    equal_tails = thread_safe = True

    @property
    def claims(self) -> frozenset[ciframe.Claim]:
        rising = ["monotone-x"] * (self.contrast is not two_sample.Contrast.ODDS_RATIO)
        return ciframe.Claim.set_of("equivariant", "nested", "contains-estimate", *rising)

    def lower(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Floats:
        return score_limit(self.contrast, x1, n1, x2, n2, np.full(x1.size, z_value(alpha)))

    def pvalue(
        self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, null: Floats, alternative: str
    ) -> Floats:
        return self._score_test(x1, n1, x2, n2, null, alternative, inflation=1.0)

    def _score_test(
        self,
        x1: Floats,
        n1: Floats,
        x2: Floats,
        n2: Floats,
        null: Floats,
        alternative: str,
        inflation: Floats | float,
    ) -> Floats:
        moments = score_moments(self.contrast, x1, n1, x2, n2, null)
        z = moments.score / np.sqrt(moments.variance * inflation)
        certain = is_certain(self.contrast, x1, n1, x2, n2, null)
        return np.where(certain, 1.0, from_deviate(z, alternative))


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [Mee(contrast) for contrast in two_sample.Contrast]
