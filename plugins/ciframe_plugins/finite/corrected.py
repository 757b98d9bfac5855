"""The usual finite-population correction, on top of any method for one sample."""

import attrs
import numpy as np

import ciframe
from ciframe import Claim, finite
from ciframe.numerics import Floats, Pair
from ciframe_plugins.approximate.wilson import wilson
from ciframe_plugins.finite.mirroring import Mirroring
from ciframe_plugins.wrappers.wrapping import OnBase


@attrs.frozen
class Corrected(OnBase, Mirroring):
    """The limits of `base` at the larger size that has the variance of the finite sample.

        size = n (N - 1) / (N - n), with the same share of successes

    Boundary: the limits are moved inward to whole numbers of items that the sample allows, and
    always hold the one nearest to the estimate. The size must be in the range of the base.

    Advice: only to measure the textbook's correction, or to reproduce it. With `base=wald`, for 100
    of 1,000 items at the 95% level, its coverage falls to 10%.
    """

    base: ciframe.Procedure = attrs.field(default=wilson)

    name = "corrected"
    reference = "Wang (2015), for the coverage of its Wald form"

    @base.validator
    def _takes_fractions(self, _: object, base: ciframe.Procedure) -> None:
        if not ciframe.traits(base).fractional:
            raise ValueError(f"the base must be fractional, as wilson is, and {base.name} is not")

    @property
    def claims(self) -> frozenset[Claim]:
        return ciframe.traits(self.base).claims & {
            Claim.EQUIVARIANT,
            Claim.MONOTONE_X,
            Claim.NESTED,
        }

    def lower(self, x: Floats, n: Floats, population: Floats, alpha: float) -> Floats:
        return self._counts(x, n, population, alpha)[0]

    def formula(self, x: Floats, n: Floats, population: Floats, alpha: float) -> Pair:
        if Claim.EQUIVARIANT in self.claims:
            return super().formula(x, n, population, alpha)
        lower, upper = self._counts(x, n, population, alpha)
        return lower / population, upper / population

    def _counts(self, x: Floats, n: Floats, population: Floats, alpha: float) -> Pair:
        size = np.where(n < population, n * (population - 1) / (population - n), n)
        if (largest := size.max(initial=0)) > self.domain.max_n:
            raise ciframe.RangeError(
                f"the corrected size of {largest:.3g} is beyond the range of {self.base.name}; "
                "equal-tails can do it"
            )
        low, high = ciframe.bounds(self.base, x / n * size, size, alpha)
        estimate = x * population / n
        lower = np.minimum(finite.count_at_least(low, population), np.ceil(estimate - 0.5))
        upper = np.maximum(finite.count_at_most(high, population), np.floor(estimate + 0.5))
        return np.maximum(lower, x), np.minimum(upper, population - n + x)


@ciframe.hookimpl
def ciframe_procedures() -> list[finite.Formula]:
    return [Corrected()]
