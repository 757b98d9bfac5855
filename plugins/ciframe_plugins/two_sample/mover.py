"""The method of variance estimates recovery, on top of any method for one sample."""

from typing import NamedTuple

import attrs
import numpy as np

import ciframe
from ciframe import Claim, two_sample
from ciframe.numerics import Floats
from ciframe.two_sample import Contrast
from ciframe_plugins.approximate.wilson import wilson
from ciframe_plugins.two_sample.exchanging import Exchanging


class _Rate(NamedTuple):
    """An estimate, and its limits."""

    at: Floats
    low: Floats
    high: Floats


@attrs.frozen
class Mover(Exchanging):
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

    @property
    def domain(self) -> ciframe.Domain:
        own = ciframe.traits(self.base).domain
        return own if hasattr(self.base, "bounds") else attrs.evolve(own, max_n=own.max_table_n)

    @property
    def equal_tails(self) -> bool:
        return ciframe.traits(self.base).equal_tails

    @property
    def thread_safe(self) -> bool:
        return ciframe.traits(self.base).thread_safe

    def lower(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Floats:
        p, q = self._rates(np.append(x1, x2), np.append(n1, n2), alpha)
        p1, p2, q1, q2 = (_Rate(*half) for rates in (p, q) for half in np.hsplit(rates, 2))
        if self.contrast is Contrast.RATIO:
            return _ratio(p1, p2)
        if self.contrast is Contrast.DIFFERENCE:
            down = np.where(p1.at > 0.5, q1.high - q1.at, p1.at - p1.low)
            up = np.where(p2.at > 0.5, q2.at - q2.low, p2.high - p2.at)
            return np.maximum(self.contrast.estimate(x1, n1, x2, n2) - np.hypot(down, up), -1)
        first, second = _odds(p1, q1), _odds(p2, q2)
        turned = np.where(x2 > 0, _ratio(_odds(q2, p2), _odds(q1, p1)), first.low / second.high)
        return np.where(x2 < n2, np.where(x1 < n1, _ratio(first, second), turned), 0)

    def _rates(self, x: Floats, n: Floats, alpha: float) -> tuple[Floats, Floats]:
        """The rates of success and of failure, each as the three rows of a `_Rate`."""
        # Limits near 1 have lost the digits of their distance from it.
        turned = (2 * x > n) & (Claim.EQUIVARIANT in ciframe.traits(self.base).claims)
        asked = np.where(turned, n - x, x)
        distinct, place = np.unique(asked + 1j * n, return_inverse=True)
        low, high = np.array(ciframe.bounds(self.base, distinct.real, distinct.imag, alpha))[
            :, place
        ]
        own, other = [asked / n, low, high], [(n - asked) / n, 1 - high, 1 - low]
        return np.where(turned, other, own), np.where(turned, own, other)


def _odds(p: _Rate, q: _Rate) -> _Rate:
    return _Rate(p.at / q.at, p.low / q.high, p.high / q.low)


def _ratio(top: _Rate, bottom: _Rate) -> Floats:
    """The lower limit, with the root's argument as a sum, so that nothing cancels."""
    k = top.low * (2 * top.at - top.low)
    root = np.hypot((top.at - top.low) * bottom.at, (bottom.high - bottom.at) * np.sqrt(k))
    return np.where(k > 0, k / (top.at * bottom.at + root), 0)


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [Mover(contrast) for contrast in Contrast]
