"""The exact conditional interval for the odds ratio, and its mid-P form."""

import attrs
import numpy as np

import ciframe
from ciframe import two_sample
from ciframe.numerics import Floats, Pair, find_root, z_value
from ciframe_plugins.contrasts.tails import from_tails
from ciframe_plugins.two_sample.certainty import is_certain
from ciframe_plugins.two_sample.conditional import conditional_tails
from ciframe_plugins.two_sample.exchanging import Exchanging

_LEAN = 1e-12
"""How far the log of a limit moves outward: more than rounding can have moved it."""

_TERMS_AT_ONCE = 2**18


@attrs.frozen
class Cornfield(Exchanging):
    """The odds ratios that Fisher's exact test accepts, on each side at α/2.

        P(X1 ≥ x1 | x1 + x2) = α/2 at L, and P(X1 ≤ x1 | x1 + x2) = α/2 at U

    Boundary: L = 0 where the estimate is 0, U = ∞ where that is ∞, and both at 0/0.

    Advice: the interval of R's `fisher.test`. It is strict, also if both margins are fixed, and
    wide in small samples. The estimate beside it is the sample's odds ratio.
    """

    name = "cornfield"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "monotone-x", "nested", "contains-estimate"
    )
    reference = "Cornfield (1956)"
    domain = ciframe.Domain(max_n=10**9)
    equal_tails = thread_safe = True

    _own_share = 1.0

    def lower(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Floats:
        cells, z = np.array([x1, n1 - x1, x2, n2 - x2]), z_value(alpha)
        spread = (1 / (cells + 0.5)).sum(axis=0) ** -0.5
        # Further from x1 the terms are below 1e-17 of the tail, even for a Poisson count.
        reach = np.minimum((z + 9) * (spread + z) + 20, np.minimum(n1, n2))
        terms = np.where(x1 * cells[3] > 0, 2 ** np.ceil(np.log2(reach + 32)) - 32, 0).astype(int)
        limits = np.zeros(x1.size)
        for size in set(terms.tolist()) - {0}:
            alike, step = np.flatnonzero(terms == size), _TERMS_AT_ONCE // size + 1
            for rows in (alike[start : start + step] for start in range(0, alike.size, step)):
                limits[rows] = self._solve(cells[:, rows], size, alpha / 2, -z / spread[rows])
        return limits

    def pvalue(
        self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, null: Floats, alternative: str
    ) -> Floats:
        below, at, above = conditional_tails(x1, n1, x2, n2, null)
        own = self._own_share * at
        certain = is_certain(self.contrast, x1, n1, x2, n2, null)
        return np.where(certain, 1.0, from_tails(above + own, below + own, alternative))

    def _solve(self, cells: Floats, terms: int, tail: float, start: Floats) -> Floats:
        a, b, c, d = cells[:, :, None]
        centre, j = (a + 0.5) * (d + 0.5) / ((b + 0.5) * (c + 0.5)), np.arange(terms + 0.0)
        # The logs of P(x1 ± k) / P(x1), for k = j + 1, when the odds ratio is `centre`.
        up = np.maximum(b - j, 0) * np.maximum(c - j, 0) / ((a + j + 1) * (d + j + 1)) * centre
        down = np.maximum(a - j, 0) * np.maximum(d - j, 0) / ((b + j + 1) * (c + j + 1)) / centre
        logs = np.log(np.stack([up, down], axis=1)).cumsum(axis=2)
        offsets, own = np.array([j + 1, -j - 1]), np.array([self._own_share, 1 - self._own_share])

        def excess(t: Floats, logs: Floats) -> Pair:
            weights = np.exp(logs + t[:, None, None] * offsets)
            sums = weights.sum(axis=2) + own
            means = (weights * offsets).sum(axis=2) / sums
            return np.log(sums[:, 0] / sums[:, 1] * (1 / tail - 1)), means[:, 0] - means[:, 1]

        t = find_root(excess, -200, 50, start, [logs], tolerance=1e-7 * np.minimum(-start, 1))
        return np.asarray(centre[:, 0] * np.exp(t - _LEAN))


@attrs.frozen
class CornfieldMidP(Cornfield):
    """The conditional interval, with half the probability of the observed table in each tail.

        P(X1 > x1 | x1 + x2) + P(X1 = x1 | x1 + x2) / 2 = α/2 at L, and likewise at U

    Boundary: L = 0 where the estimate is 0, U = ∞ where that is ∞, and both at 0/0.

    Advice: shorter than `cornfield`, and seldom below the level, but with no guarantee.
    """

    name = "cornfield-mid-p"
    claims = ciframe.Claim.set_of("equivariant", "monotone-x", "nested", "contains-estimate")
    reference = "Cornfield (1956); Lancaster (1961)"

    _own_share = 0.5

    def pvalue(
        self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, null: Floats, alternative: str
    ) -> Floats:
        # The framework does not take an inherited p-value.
        return super().pvalue(x1, n1, x2, n2, null, alternative)


@ciframe.hookimpl
def ciframe_two_sample_procedures() -> list[two_sample.Formula]:
    return [method(two_sample.Contrast.ODDS_RATIO) for method in (Cornfield, CornfieldMidP)]
