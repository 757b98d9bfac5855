"""A wrapper that tunes the level of any method."""

import warnings
from collections.abc import Sequence

import attrs

import ciframe
from ciframe_plugins.exact.blyth_still import blyth_still
from ciframe_plugins.wrappers.tuning import Builder, Tuning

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
        return self.calibrate([n], alpha, self._one_by_one)[0]

    def calibrate(self, sizes: Sequence[int], alpha: float, build: Builder) -> list[ciframe.Limits]:
        """The tables for several n, tuned side by side, with `build` as the base."""
        tuning = Tuning(sizes, alpha, self.target, build)
        tuning.run(self.domain.min_alpha, min(self.domain.max_alpha, _HIGHEST_ALPHA))
        return [self._checked(n, alpha, tuning.met.get(n)) for n in sizes]

    def _one_by_one(self, sizes: list[int], alphas: list[float]) -> list[ciframe.Limits]:
        return [ciframe.limits(self.base, *case) for case in zip(sizes, alphas, strict=True)]

    def _checked(
        self, n: int, alpha: float, met: tuple[ciframe.Limits, float] | None
    ) -> ciframe.Limits:
        coverage = f"{self.target} coverage of {1 - alpha:.15g}"
        no_level = f"no level gives calibrated {self.base.name} a {coverage} at n = {n}"
        if met is None:
            raise ciframe.RangeError(no_level)
        tuned, miss = met
        table = attrs.evolve(tuned, alpha=alpha)
        if self.target == "mean" and miss < 0.99 * alpha:
            message = f"{no_level}; the nearest above is {1 - miss:.6g}"
            warnings.warn(message, ciframe.CiframeWarning, stacklevel=2)
        # The base's claims end at alpha = 0.5, so beyond it they are checked.
        if tuned.alpha > 0.5 >= alpha:
            diagnosis = ciframe.diagnose(table)
            if broken := [claim for claim in sorted(self.claims) if not diagnosis[claim].holds]:
                raise ciframe.RangeError(f"{no_level} and keeps it {broken[0]}")
        return table


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Calibrated()]
