"""A wrapper that tunes the level of any method."""

import math
import warnings
from collections.abc import Callable
from functools import cache

import attrs

import ciframe
from ciframe_plugins.exact.blyth_still import blyth_still

_INHERITED = ciframe.Claim.set_of("equivariant", "gap-free", "monotone-x", "contains-estimate")
_HIGHEST_ALPHA = 0.999


@attrs.frozen
class Calibrated(ciframe.Tabulated):
    """Runs `base` at the level that makes its mean or minimum coverage 1 - α.

        the table of `base` at α′, where α′ gives the `target` coverage, "mean" or "min"

    On `blyth-still` this is Santner's proposal, as the rejoinder reads it.

    Boundary: that of the base. Where coverage jumps past 1 - α, it stays on the high side, and
    warns if the mean is then off by more than α / 100. Where no level comes to 1 - α, it refuses.

    Advice: `target=mean` trades a strict method's guarantee for length, and `target=min` makes an
    approximate method strict. Each table costs ten to fifty of the base's.
    """

    base: ciframe.Procedure = blyth_still
    target: str = attrs.field(default="mean", validator=attrs.validators.in_(("mean", "min")))

    name = "calibrated"
    reference = "Reiczigel (2003); Santner's comment on Brown, Cai and DasGupta (2001)"

    @property
    def claims(self) -> frozenset[ciframe.Claim]:
        strict = {ciframe.Claim.STRICT} if self.target == "min" else set()
        return _INHERITED & ciframe.traits(self.base).claims | strict

    @property
    def domain(self) -> ciframe.Domain:
        return ciframe.traits(self.base).domain & ciframe.Domain(max_table_n=100_000)

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        tuned, miss = self._tune(n, alpha)
        table = attrs.evolve(tuned, alpha=alpha)
        if self.target == "mean" and miss < 0.99 * alpha:
            message = f"{self._no_level(n, alpha)}; the nearest above is {1 - miss:.6g}"
            warnings.warn(message, ciframe.CiframeWarning, stacklevel=2)
        # The base's claims end at alpha = 0.5, so beyond it they are checked.
        if tuned.alpha > 0.5 >= alpha:
            diagnosis = ciframe.diagnose(table)
            if broken := [claim for claim in sorted(self.claims) if not diagnosis[claim].holds]:
                raise ciframe.RangeError(f"{self._no_level(n, alpha)} and keeps it {broken[0]}")
        return table

    def _tune(self, n: int, alpha: float) -> tuple[ciframe.Limits, float]:
        """The base's table at the largest alpha found to meet the target, and its non-coverage."""
        from scipy.optimize import brentq  # Slow to import, and needed nowhere else.

        domain = self.domain
        least, most = domain.min_alpha, min(domain.max_alpha, _HIGHEST_ALPHA)
        met: list[tuple[ciframe.Limits, float]] = []

        @cache
        def excess(inner: float) -> float:
            evaluation = ciframe.evaluate(ciframe.limits(self.base, n, inner))
            miss = evaluation.mean_miss if self.target == "mean" else evaluation.max_miss
            over = miss / alpha - 1 - 1e-10
            if over <= 0 and (not met or inner > met[0][0].alpha):
                met[:] = [(evaluation.limits, miss)]
            return over

        if bracket := _bracket(excess, min(alpha, most), least, most):
            brentq(excess, *bracket, xtol=1e-12 * min(bracket), maxiter=500)
        elif not (met and met[0][1] > alpha * (1 - 1e-9)):
            raise ciframe.RangeError(self._no_level(n, alpha))
        return met[0]

    def _no_level(self, n: int, alpha: float) -> str:
        coverage = f"{self.target} coverage of {1 - alpha:.15g}"
        return f"no level gives calibrated {self.base.name} a {coverage} at n = {n}"


def _bracket(
    excess: Callable[[float], float], start: float, least: float, most: float
) -> tuple[float, float] | None:
    """Two alphas on either side of the target, by growing steps from `start`; None if none are."""
    near, factor, down = start, 1.5, excess(start) > 0
    end = least if down else most
    while not math.isclose(near, end):
        far = max(near / factor, end) if down else min(near * factor, end)
        try:
            if (excess(far) > 0) != down:
                return near, far
            near, factor = far, factor * factor
        except ciframe.RangeError:
            # The base refuses that level, so come at it in shorter steps.
            end, factor = far, math.sqrt(max(far / near, near / far))
    return None


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Calibrated()]
