"""The modified Clopper-Pearson interval of Habtzghi, Midha and Das."""

from functools import lru_cache
from typing import Any

import attrs
import numpy as np
from scipy.special import expit, logit

import ciframe
from ciframe.numerics import Floats, beta_logit, binomial_pmf

_PAPERS_LEVELS = {0.10: (0.55, 0.90), 0.05: (0.70, 0.95), 0.01: (0.90, 0.999)}
_GENERAL_LEVELS = (0.50, 0.999)
_STEP = 0.001


def _level_field() -> Any:
    bounds = [attrs.validators.ge(_STEP), attrs.validators.lt(1.0)]
    return attrs.field(
        default=None,
        converter=attrs.converters.optional(float),
        validator=attrs.validators.optional(bounds),
    )


@attrs.frozen
class Mnew(ciframe.Tabulated):
    """Clopper-Pearson limits, moved by a regression to where expected coverage is 1 - α.

    For each x it takes the Clopper-Pearson intervals at a range of levels, in steps of 0.001, and
    their coverage averaged over the posterior of x on a grid of p. It fits

        logit(expected coverage) = b₀ + b₁ · limit

    by logistic regression, and solves for 1 - α. The levels are the paper's: 0.55 to 0.90 at
    α = 0.1, 0.70 to 0.95 at 0.05, 0.90 to 0.999 at 0.01, and otherwise 0.50 to 0.999.
    `lowest_level` and `highest_level` override them. The grid has the paper's step of 0.001 up
    to n = 1000, and a step of 1/n beyond, where the paper's would miss the posterior. A table
    costs n^1.5.

    Boundary: L(0) = 0 and U(n) = 1. Outside the fitted levels the line is extrapolated.

    Advice: close to `jeffreys` at 95%, at far greater cost. It is not to be trusted above 99.9%.
    """

    lowest_level: float | None = _level_field()
    highest_level: float | None = _level_field()

    name = "mnew"
    reference = "Habtzghi, Midha and Das (2014), section 3"
    domain = ciframe.Domain(max_table_n=10_000, max_alpha=0.5)

    @property
    def claims(self) -> frozenset[ciframe.Claim]:
        as_published = self.lowest_level is None and self.highest_level is None
        more = ("monotone-x", "contains-estimate") if as_published else ()
        return ciframe.Claim.set_of("equivariant", "gap-free", *more)

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        at_even_odds, slope = _fitted_lines(n, *self._levels(alpha))
        fitted = at_even_odds + slope * np.log((1 - alpha) / alpha)
        limits = np.clip(np.append(0, fitted), 0, 1)
        return ciframe.Limits(n, alpha, limits, 1 - limits[::-1])

    def _levels(self, alpha: float) -> tuple[float, int]:
        lowest, highest = _PAPERS_LEVELS.get(round(alpha, 12), _GENERAL_LEVELS)
        lowest, highest = self.lowest_level or lowest, self.highest_level or highest
        steps = int((highest - lowest) / _STEP + 1e-6)
        if steps < 10:
            raise ciframe.RangeError(
                f"mnew needs levels 0.01 or more apart, not {lowest} to {highest}"
            )
        return lowest, steps


@lru_cache(maxsize=256)
def _fitted_lines(n: int, lowest: float, steps: int) -> tuple[Floats, Floats]:
    """The fit is nearly all the work, and every alpha with the same levels shares it."""
    x, levels = np.arange(1.0, n + 1)[:, None], lowest + _STEP * np.arange(steps + 1)
    lower = expit(beta_logit(x, n - x + 1, (1 - levels) / 2))
    expected = _expected_coverage(np.pad(lower, ((1, 0), (0, 0))))
    return _inverse_fit(lower, expected[1:])


def _expected_coverage(lower: Floats) -> Floats:
    """Equation 2.4 with weights that add up to 1, for each count (rows) and level (columns)."""
    n, upper = lower.shape[0] - 1, 1 - lower[::-1]
    steps = max(1000, n)
    grid = np.arange(steps + 1) / steps
    # A limit can fall on the grid, as at n = 1. Sets are closed, whatever the rounding.
    first = np.column_stack([np.searchsorted(u, grid - 1e-13) for u in upper.T])
    beyond = np.column_stack([np.searchsorted(v, grid + 1e-13) for v in lower.T])
    total, weight = np.zeros(lower.shape), np.zeros(n + 1)
    reach = 5 * np.sqrt(n) + 20
    for rows in np.array_split(np.arange(steps + 1), steps // 200):
        p = grid[rows]
        low, high = int(max(n * p[0] - reach, 0)), int(min(n * p[-1] + reach, n)) + 1
        pmf = binomial_pmf(np.arange(low, high), n, p[:, None])
        below = np.pad(np.cumsum(pmf, axis=1), ((0, 0), (1, 0)))
        ends = [np.take_along_axis(below, k[rows] - low, axis=1) for k in (first, beyond)]
        total[low:high] += pmf.T @ (ends[1] - ends[0])
        weight[low:high] += pmf.sum(axis=0)
    return total / weight[:, None]


def _inverse_fit(limits: Floats, coverage: Floats) -> tuple[Floats, Floats]:
    """For each row, the limit as a line in the fitted logit of the coverage."""
    centre, scale = limits.mean(axis=1), limits.std(axis=1)
    u = (limits - centre[:, None]) / scale[:, None]
    intercept, slope = logit(coverage.mean(axis=1)), np.zeros(centre.size)
    for _ in range(100):
        fitted = expit(intercept[:, None] + slope[:, None] * u)
        weights, residuals = fitted * (1 - fitted), coverage - fitted
        w0, w1, w2 = weights.sum(axis=1), (weights * u).sum(axis=1), (weights * u * u).sum(axis=1)
        r0, r1 = residuals.sum(axis=1), (residuals * u).sum(axis=1)
        steps = np.array([w2 * r0 - w1 * r1, w0 * r1 - w1 * r0]) / (w0 * w2 - w1 * w1)
        intercept, slope = intercept + steps[0], slope + steps[1]
        if np.abs(steps).max() < 1e-9:
            return centre - scale * intercept / slope, scale / slope
    raise ciframe.RangeError("the logistic fit of mnew does not converge for these levels")


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Mnew()]
