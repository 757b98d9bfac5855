"""Clusters, weights and strata: the options, and the columns of rates under such a design."""

from typing import Any

import attrs
import numpy as np

from ciframe.intervals import interval
from ciframe.intervals.sides import two_sided_alpha
from ciframe.model import InputError, Interval
from ciframe.model.designs import design_of
from ciframe.model.errors import unknown_name
from ciframe.model.wording import option
from ciframe.numerics.arrays import Floats, Integers, Pair
from ciframe.tables.effective_size import Estimates, corrected, joined_margin
from ciframe.tables.rates import Rates, as_columns

EFFECTIVE = ("estimated", "clusters")

DESIGN_COLUMNS = ("clusters", "standard_error", "design_effect")


@attrs.frozen(kw_only=True)
class Survey:
    """The names of the columns that say how the rows were sampled, and the rule for the size."""

    cluster: Any
    weight: Any
    strata: Any
    effective: str

    @classmethod
    def of(cls, cluster: Any, weight: Any, strata: Any, effective: str) -> "Survey | None":
        """The design that these arguments describe; None for independent trials."""
        if effective not in EFFECTIVE:
            raise unknown_name("choice for effective", effective, EFFECTIVE)
        for name, column in (("cluster", cluster), ("weight", weight), ("strata", strata)):
            if isinstance(column, list | set):
                raise InputError(f"{option(name)} takes the name of one column, not {column!r}")
        if cluster is not None or weight is not None:
            return cls(cluster=cluster, weight=weight, strata=strata, effective=effective)
        needs = f"{option('weight')} or {option('cluster')}"
        if strata is not None:
            raise InputError(
                f"{option('strata')} is for a survey, and needs {needs}; to pool a comparison "
                f"over sites, use {option('adjust')}"
            )
        if effective != EFFECTIVE[0]:
            raise InputError(f"{option('effective')} goes with {needs}")
        return None

    @property
    def option(self) -> str:
        """The option by which a message names the design."""
        return option("weight" if self.cluster is None else "cluster")

    def require(self, rates: Rates) -> None:
        """Refuse options that have no meaning under the design."""
        if rates.fractional:
            raise InputError(
                f"{self.option} finds the effective size itself, from whole counts, so it does "
                "not go with fractional"
            )
        if refusal := design_of(rates.procedure).fraction_advice(rates.procedure, wanted=True):
            raise InputError(f"{self.option} gives a size that is not whole, and {refusal}")

    def columns(self, estimates: Estimates, rates: Rates) -> list[Floats]:
        """The estimates, their limits at each level, and the `DESIGN_COLUMNS`."""
        results = [
            Interval(*self._limits(estimates, rates, alpha, rates.bound), estimates.p)
            for alpha in rates.levels.values()
        ]
        error = rates.per * np.sqrt(estimates.variance)
        return [*as_columns(results, rates.per), estimates.clusters, error, estimates.design_effect]

    def differences(self, estimates: Estimates, other: Integers, rates: Rates) -> list[Floats]:
        """Each rate less that of its `other` row, and the limits of that at each level."""
        p, correlation = estimates.p, estimates.correlation(other)
        difference = p - p[other]
        results = []
        for alpha in rates.levels.values():
            sides = ("both", "both") if rates.bound == "both" else ("lower", "upper")
            down = p - self._limits(estimates, rates, alpha, sides[0])[0]
            up = self._limits(estimates, rates, alpha, sides[1])[1] - p
            spread = self._size(estimates, rates, alpha) * p * estimates.q
            r = corrected(correlation, spread, spread[other])
            lower = np.maximum(difference - joined_margin(down, up[other], r), -1)
            upper = np.minimum(difference + joined_margin(up, down[other], r), 1)
            if rates.bound == "upper":
                lower = np.where(np.isnan(upper), np.nan, -1)
            if rates.bound == "lower":
                upper = np.where(np.isnan(lower), np.nan, 1)
            results.append(Interval(lower, upper, difference))
        return as_columns(results, rates.per)

    def _size(self, estimates: Estimates, rates: Rates, alpha: float) -> Floats:
        if self.effective == "clusters":
            return estimates.size_in_clusters()
        return estimates.estimated_size(two_sided_alpha(rates.procedure, alpha, rates.bound) / 2)

    def _limits(self, estimates: Estimates, rates: Rates, alpha: float, bound: str) -> Pair:
        size = self._size(estimates, rates, alpha)
        lower, upper = interval(rates.procedure, (estimates.p * size, size), alpha, bound, True)
        return lower, upper
