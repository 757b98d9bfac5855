"""The skewness-corrected score interval for two samples."""

import attrs
import numpy as np

import ciframe
from ciframe import two_sample
from ciframe.numerics import Floats, Pair, find_root, z_value
from ciframe.two_sample import Contrast
from ciframe_plugins.two_sample.exchanging import Exchanging
from ciframe_plugins.two_sample.restricted import restricted, score_limit

_SCAN = np.concatenate(
    [-np.geomspace(4, 0.01, 6), np.linspace(0.02, 1.5, 38), np.geomspace(1.7, 1e18, 24)]
)
"""Uncorrected scores, in units of z, between which to look for the outermost root."""

_FARTHEST_FOR_ODDS = 1e5
"""Beyond this the shares of an odds ratio can lose their digits, and its equation has settled."""


@attrs.frozen
class Scas(Exchanging):
    """The score interval, corrected for skewness, and for bias in the odds ratio.

        (S - B) / √V - (z² - 1) M / (6 V^1.5) = ±z, with V as for `miettinen-nurminen`

    Boundary: the limits are the outermost roots. A limit is the end of the range where the
    estimate is, and where there is no root, which takes a count below (z² - 1) / 6.

    Advice: the best balance of the two tails among the fast methods, so the one to take for a
    one-sided bound, as in a trial of non-inferiority, or for groups of unequal size.
    """

    name = "scas"
    claims = ciframe.Claim.set_of("equivariant", "nested", "contains-estimate")
    reference = "Laud (2017), as in R's ratesci"
    equal_tails = thread_safe = True

    def lower(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Floats:
        z, contrast = z_value(alpha), self.contrast
        shift = (z * z - 1) / 6

        def excess(score: Floats, *counts: Floats) -> Pair:
            step = 1e-6 * (np.abs(score) + 1e-6)
            here, there = (self._corrected(t, shift, *counts) for t in (score, score + step))
            return here - z, (there - here) / step

        counts = np.array([x1, n1, x2, n2])
        low, high = np.full(x1.size, -2.0), np.full(x1.size, 2 * z + 2)
        limits = np.full(x1.size, contrast.ends[0])
        rooted = contrast.estimate(*counts) > contrast.ends[0]

        # With a small count the corrected score need not rise with the plain one.
        least = np.minimum(np.minimum(x1, n1 - x1), np.minimum(x2, n2 - x2))
        if (few := np.flatnonzero(rooted & (least < 8 * abs(shift) + 2))).size:
            scan = _SCAN[_SCAN < _FARTHEST_FOR_ODDS] if contrast is Contrast.ODDS_RATIO else _SCAN
            tried = np.tile(scan := scan * max(z, 1), few.size)
            values = self._corrected(tried, shift, *counts[:, few].repeat(scan.size, axis=1))
            last = scan.size - 1 - np.argmax(values.reshape(few.size, -1)[:, ::-1] <= z, axis=1)
            scan = np.append(scan, np.inf)
            low[few], high[few] = scan[last], scan[last + 1]

        rows = np.flatnonzero(rooted & (high < np.inf))
        start = np.clip(z, low[rows], high[rows])
        score = find_root(excess, low[rows], high[rows], start, list(counts[:, rows]), 1e-8)
        found = score_limit(contrast, *_facing(score, *counts[:, rows]), np.abs(score))
        limits[rows] = np.where(score < 0, contrast.mirror(found), found)
        return limits

    def _corrected(self, score: Floats, shift: float, *counts: Floats) -> Floats:
        """The left side of the equation where S / √V is `score`; -∞ if it never is."""
        x1, n1, x2, n2 = _facing(score, *counts)
        first, second = restricted(self.contrast, x1, n1, x2, n2, np.abs(score))
        (a, b), inflation = self.contrast.powers, (n1 + n2) / (n1 + n2 - 1)
        variance = inflation * (first.variance + second.variance)
        m1, m2 = (
            g.variance * (g.q - g.p) / (n * g.p**a * g.q**b) for g, n in ((first, n1), (second, n2))
        )
        value = np.abs(score) / np.sqrt(inflation) - shift * (m1 - m2) / variance**1.5
        if self.contrast is Contrast.ODDS_RATIO:
            bias = (first.p - second.p) / (1 / first.variance + 1 / second.variance)
            value -= bias / np.sqrt(variance)
        return np.where(np.isnan(value), -np.inf, np.where(score < 0, -value, value))


def _facing(score: Floats, *counts: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """The groups, exchanged where the score is negative."""
    x1, n1, x2, n2 = np.where(score < 0, [*counts[2:], *counts[:2]], counts)
    return x1, n1, x2, n2


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [Scas(contrast) for contrast in Contrast]
