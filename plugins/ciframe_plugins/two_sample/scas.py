"""The skewness-corrected score interval for two samples."""

import attrs
import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

import ciframe
from ciframe import two_sample
from ciframe.numerics import Floats, Mask, Pair, find_root, z_value
from ciframe.two_sample import Contrast
from ciframe_plugins.contrasts.tails import from_tails
from ciframe_plugins.two_sample.certainty import is_certain
from ciframe_plugins.two_sample.exchanging import Exchanging
from ciframe_plugins.two_sample.moments import score_moments
from ciframe_plugins.two_sample.restricted import restricted, score_limit

_SCAN = np.concatenate(
    [-np.geomspace(4, 0.01, 6), np.linspace(0.02, 1.5, 38), np.geomspace(1.7, 1e18, 24)]
)
"""Uncorrected scores, in units of z, between which to look for the outermost root."""

_FARTHEST_FOR_ODDS = 1e5
"""Beyond this the shares of an odds ratio can lose their digits, and its equation has settled."""

_TURNS_AT_KINK = -1.0, 1.001
"""The deviates between which the equation can turn back where an empty cell starts to fill."""

_TURNS_FOR_ODDS = 4.0, 14.0
"""The deviates between which an odds ratio's equation can turn back, as far as alpha = 1e-30."""

_DOUBT = 1e-9
"""How far a deviate may be from the one at which the limit passes the null."""

_HALVINGS = 40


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
        end, counts = self.contrast.ends[0], np.array([x1, n1, x2, n2])
        rows = np.flatnonzero(self.contrast.estimate(*counts) > end)
        z = np.full(rows.size, z_value(alpha))
        low, high = self._bracket(z, *counts[:, rows])
        rooted = high < np.inf
        limits, rows = np.full(x1.size, end), rows[rooted]
        limits[rows] = self._solve(z[rooted], low[rooted], high[rooted], *counts[:, rows])
        return limits

    def pvalue(
        self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, null: Floats, alternative: str
    ) -> Floats:
        z = self._deviate(x1, n1, x2, n2, null)
        greater, less = z, -z
        if alternative != "less":
            greater = self._outermost(z, x1, n1, x2, n2, null)
        if alternative != "greater":
            less = self._outermost(-z, x2, n2, x1, n1, self.contrast.mirror(null))
        certain = is_certain(self.contrast, x1, n1, x2, n2, null)
        return np.where(certain, 1.0, from_tails(ndtr(-greater), ndtr(-less), alternative))

    def _deviate(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, null: Floats) -> Floats:
        """The z for which the null is a root of the equation, which is a quadratic in z."""
        moments = score_moments(self.contrast, x1, n1, x2, n2, null)
        variance = moments.variance * (n1 + n2) / (n1 + n2 - 1)
        skew = moments.third / variance / (6 * np.sqrt(variance))
        constant = (moments.score - moments.bias) / np.sqrt(variance) + skew
        discriminant = 1 + 4 * skew * constant
        z = 2 * constant / (1 + np.sqrt(discriminant))
        return np.asarray(np.where(discriminant < 0, np.copysign(np.inf, constant), z))

    def _outermost(
        self, z: Floats, x1: Floats, n1: Floats, x2: Floats, n2: Floats, null: Floats
    ) -> Floats:
        """The deviate at which the lower limit passes the null.

        That is z, unless the equation turns back and has another root. So where it can turn, the
        limit itself is asked, and if it disagrees the deviate is found by bisection.
        """
        counts = np.array([x1, n1, x2, n2])

        def reaches(deviate: Floats, rows: NDArray[np.intp]) -> Mask:
            return self._reaches(deviate, null[rows], *counts[:, rows])

        if self.contrast is Contrast.ODDS_RATIO:
            least, most = _TURNS_FOR_ODDS
            may_turn = _is_sparse(z, *counts)
        else:
            least, most = _TURNS_AT_KINK
            may_turn = _least_cell(*counts) == 0
        # An estimate at the end of the range is the limit at every level.
        z = np.where(self.contrast.estimate(*counts) > self.contrast.ends[0], z, -np.inf)
        rows = np.flatnonzero(may_turn & (least < z) & (z < most))
        if not rows.size:
            return z
        rows = rows[reaches(z[rows] - _DOUBT, rows) | ~reaches(z[rows] + _DOUBT, rows)]
        if not rows.size:
            return z
        low, high = np.full(rows.size, least), np.full(rows.size, most)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            reached = reaches(middle, rows)
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        z[rows] = (low + high) / 2
        return z

    def _reaches(self, z: Floats, null: Floats, *counts: Floats) -> Mask:
        """Whether the lower limit for z is at or below the null."""
        x1, n1, x2, n2 = counts
        moments = score_moments(self.contrast, x1, n1, x2, n2, null)
        score = moments.score / np.sqrt(moments.variance)
        low, high = self._bracket(z, *counts)
        reached = (score <= low) | (high == np.inf)
        rows = np.flatnonzero(~reached & (score <= high))
        limits = self._solve(z[rows], low[rows], high[rows], *(each[rows] for each in counts))
        reached[rows] = limits <= null[rows]
        return np.asarray(reached)

    def _bracket(self, z: Floats, *counts: Floats) -> Pair:
        """Plain scores on either side of the outermost root. The higher is ∞ if there is none."""
        low, high = np.full(z.size, -2.0), 2 * z + 2
        # With a small count the corrected score need not rise with the plain one.
        if (few := np.flatnonzero(_is_sparse(z, *counts))).size:
            scan = _SCAN
            if self.contrast is Contrast.ODDS_RATIO:
                scan = _SCAN[_SCAN < _FARTHEST_FOR_ODDS]
            unit, rows = np.maximum(z[few], 1), few.repeat(scan.size)
            tried = np.outer(unit, scan).ravel()
            values = self._corrected(tried, z[rows], *(each[rows] for each in counts))
            accepted = (values <= z[rows]).reshape(few.size, -1)
            last = scan.size - 1 - np.argmax(accepted[:, ::-1], axis=1)
            scan = np.append(scan, np.inf)
            low[few], high[few] = unit * scan[last], unit * scan[last + 1]
        return low, high

    def _solve(self, z: Floats, low: Floats, high: Floats, *counts: Floats) -> Floats:
        """The lower limits, from finite brackets."""

        def excess(score: Floats, z: Floats, *counts: Floats) -> Pair:
            step = 1e-6 * (np.abs(score) + 1e-6)
            here, there = (self._corrected(t, z, *counts) for t in (score, score + step))
            return here - z, (there - here) / step

        score = find_root(excess, low, high, np.clip(z, low, high), [z, *counts], 1e-8)
        found = score_limit(self.contrast, *_facing(score, *counts), np.abs(score))
        return np.where(score < 0, self.contrast.mirror(found), found)

    def _corrected(self, score: Floats, z: Floats, *counts: Floats) -> Floats:
        """The left side of the equation where S / √V is `score`; -∞ if it never is."""
        x1, n1, x2, n2 = _facing(score, *counts)
        first, second = restricted(self.contrast, x1, n1, x2, n2, np.abs(score))
        (a, b), inflation = self.contrast.powers, (n1 + n2) / (n1 + n2 - 1)
        variance = inflation * (first.variance + second.variance)
        m1, m2 = (
            g.variance * (g.q - g.p) / (n * g.p**a * g.q**b) for g, n in ((first, n1), (second, n2))
        )
        shift = (z * z - 1) / 6
        value = np.abs(score) / np.sqrt(inflation) - shift * (m1 - m2) / variance**1.5
        if self.contrast is Contrast.ODDS_RATIO:
            bias = (first.p - second.p) / (1 / first.variance + 1 / second.variance)
            value -= bias / np.sqrt(variance)
        return np.where(np.isnan(value), -np.inf, np.where(score < 0, -value, value))


def _least_cell(x1: Floats, n1: Floats, x2: Floats, n2: Floats) -> Floats:
    return np.minimum(np.minimum(x1, n1 - x1), np.minimum(x2, n2 - x2))


def _is_sparse(z: Floats, *counts: Floats) -> Mask:
    """Whether a cell is small beside the correction for skewness, which is (z² - 1) / 6 counts."""
    return np.asarray(_least_cell(*counts) < 8 * np.abs((z * z - 1) / 6) + 2)


def _facing(score: Floats, *counts: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """The groups, exchanged where the score is negative."""
    x1, n1, x2, n2 = np.where(score < 0, [*counts[2:], *counts[:2]], counts)
    return x1, n1, x2, n2


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [Scas(contrast) for contrast in Contrast]
