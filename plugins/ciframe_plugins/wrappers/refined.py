"""A wrapper that shortens any strict method."""

import attrs
import numpy as np
from scipy.special import logit

import ciframe
from ciframe_plugins.exact.blyth_still_casella import casella_table
from ciframe_plugins.exact.clopper_pearson import clopper_pearson


@attrs.frozen
class Refined(ciframe.Tabulated):
    """Casella's refinement of a strict `base`.

        for x = n down to 1, raise L(x), and lower U(n - x) with it, as far as coverage allows

    The refinement needs intervals that are equivariant and rise with x. A base that has others is
    first widened to the smallest table that is so. A base far longer than Clopper-Pearson costs
    up to n² steps.

    Boundary: L(0) = 0 and U(n) = 1. A table that is not strict is refused.

    Advice: a free gain in length for a conservative method, at the price of nesting.
    """

    base: ciframe.Procedure = clopper_pearson

    name = "refined"
    reference = "Casella (1986), as cited in Schilling and Doi (2014), section 5.1"
    claims = ciframe.Claim.set_of(
        "strict", "equivariant", "gap-free", "monotone-x", "contains-estimate"
    )

    @property
    def domain(self) -> ciframe.Domain:
        own = ciframe.Domain(max_table_n=10_000, min_alpha=1e-15)
        return ciframe.traits(self.base).domain & own

    def table(self, n: int, alpha: float) -> ciframe.Limits:
        start = ciframe.limits(self.base, n, alpha)
        miss = ciframe.evaluate(start).max_miss
        if miss > alpha * (1 + ciframe.ALPHA_TOLERANCE):
            raise ciframe.RangeError(
                f"refined needs a strict base, and {self.base.name} has a minimum coverage of "
                f"{1 - miss:.6g} at n = {n}, alpha = {alpha:g}; try clopper-pearson"
            )
        lower = np.minimum(logit(start.lower), -logit(start.upper[::-1]))
        return casella_table(np.minimum.accumulate(lower[::-1])[::-1][1:], alpha)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [Refined()]
