"""The method of variance estimates recovery, on top of any method for one sample."""

import attrs
import numpy as np

import ciframe
from ciframe import Claim, two_sample
from ciframe.numerics import Floats
from ciframe.two_sample import Contrast
from ciframe_plugins.approximate.wilson import wilson
from ciframe_plugins.contrasts.based import Based, Rate, margins
from ciframe_plugins.two_sample.exchanging import Exchanging


@attrs.frozen
class Mover(Based, Exchanging):
    """Joins the intervals (l, u) that `base` gives for each group.

        difference: L = p̂1 - p̂2 - √((p̂1 - l1)² + (u2 - p̂2)²)
        ratio: L = k / (p̂1 p̂2 + √((p̂1 p̂2)² - k u2 (2 p̂2 - u2))), where k = l1 (2 p̂1 - l1)

    Boundary: the odds ratio is that ratio of the odds. If the first odds are infinite it is taken
    on their reciprocals, and if the second are 0 as well, L is the odds of l1 over those of u2.

    Advice: on `wilson` this is Newcombe's interval, which is short and easy to explain, but whose
    coverage dips to 84% at the 95% level. It is not strict, even on a strict base.
    """

    base: ciframe.Procedure = wilson

    name = "mover"
    aliases = ("newcombe",)
    reference = "Newcombe (1998); Donner and Zou (2012)"

    @property
    def claims(self) -> frozenset[Claim]:
        inherited, claims = ciframe.traits(self.base).claims, {Claim.CONTAINS_ESTIMATE}
        if {Claim.NESTED, Claim.CONTAINS_ESTIMATE} <= inherited:
            claims.add(Claim.NESTED)
        if self.base == wilson and self.contrast is not Contrast.ODDS_RATIO:
            claims.add(Claim.MONOTONE_X)
        if self.contrast is Contrast.RATIO:
            claims.add(Claim.EQUIVARIANT)
        elif self.contrast is Contrast.DIFFERENCE:
            claims |= inherited & {Claim.EQUIVARIANT}
        return frozenset(claims)

    def lower(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Floats:
        p1, p2, q1, q2 = self.rates(x1, n1, x2, n2, alpha)
        if self.contrast is Contrast.RATIO:
            return _ratio(p1, p2)
        if self.contrast is Contrast.DIFFERENCE:
            (down, _), (_, up) = margins(p1, q1), margins(p2, q2)
            return np.maximum(self.contrast.estimate(x1, n1, x2, n2) - np.hypot(down, up), -1)
        first, second = p1.odds(q1), p2.odds(q2)
        turned = np.where(x2 > 0, _ratio(q2.odds(p2), q1.odds(p1)), first.low / second.high)
        return np.where(x2 < n2, np.where(x1 < n1, _ratio(first, second), turned), 0)


def _ratio(top: Rate, bottom: Rate) -> Floats:
    """The lower limit, with the root's argument as a sum, so that nothing cancels."""
    k = top.low * (2 * top.at - top.low)
    root = np.hypot((top.at - top.low) * bottom.at, (bottom.high - bottom.at) * np.sqrt(k))
    return np.where(k > 0, k / (top.at * bottom.at + root), 0)


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [Mover(contrast) for contrast in Contrast]
