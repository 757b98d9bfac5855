"""The rows to be tested: reading them, and asking whether a set holds each null value."""

import sys
from decimal import Decimal
from numbers import Real
from typing import Self

import attrs
import numpy as np

from ciframe import defaults
from ciframe.calls import bounds, limits
from ciframe.intervals.counts import read_counts
from ciframe.intervals.labels import Pairing, pair
from ciframe.intervals.sides import two_sided_alpha
from ciframe.model import Claim, Formula, InputError, Procedure, RangeError, label, traits
from ciframe.model.errors import unknown_name
from ciframe.numerics.arrays import Floats, Integers, Mask

BOUND_OF = {"two-sided": "both", "less": "upper", "greater": "lower"}
"""The set that goes with each alternative."""

ALTERNATIVE_OF = {bound: alternative for alternative, bound in BOUND_OF.items()}

CLAIMED_ALPHA = 0.5
"""The greatest alpha for which a claim is made."""


def require_test(procedure: Procedure, alternative: str) -> None:
    """Refuse a method that has no such p-value, as a range does, so that others can go on."""
    if not isinstance(alternative, str) or alternative not in BOUND_OF:
        raise unknown_name("alternative", alternative, BOUND_OF)
    claims = traits(procedure).claims
    if Claim.NESTED not in claims:
        instead = defaults.NESTED_METHOD if Claim.STRICT in claims else defaults.METHOD
        raise RangeError(
            f"{label(procedure)} does not claim to be nested, so p need not leave its set at one "
            f"alpha, and it has no p-value; use "
            f"{instead if alternative == 'two-sided' else defaults.STRICT_METHOD}"
        )
    try:
        two_sided_alpha(procedure, 0.5, BOUND_OF[alternative])
    except InputError as error:
        raise RangeError(f"the alternative {alternative!r} needs a bound, but {error}") from None


@attrs.frozen(eq=False)
class Hypotheses:
    """Valid counts and a null value in each row, with the test to be made of them."""

    procedure: Procedure
    alternative: str
    x: Floats
    n: Floats
    p: Floats

    def __getitem__(self, rows: Mask | Integers | slice) -> Self:
        return attrs.evolve(self, x=self.x[rows], n=self.n[rows], p=self.p[rows])

    @property
    def share(self) -> float:
        """The test's alpha, as a share of that of the interval whose limits it uses."""
        return 1.0 if self.alternative == "two-sided" else 0.5

    @property
    def may_have_gaps(self) -> bool:
        """Whether only a table can show that a set holds p. A formula alone makes no gaps."""
        kind = type(self.procedure)
        plain = issubclass(kind, Formula) and (
            (kind.table, kind.limits) == (Formula.table, Formula.limits)
        )
        gap_free = plain or Claim.GAP_FREE in self.procedure.claims
        return self.alternative == "two-sided" and not gap_free

    def outer_margin(self, alpha: float) -> Floats:
        """How far p is inside the limits of the interval for alpha; negative if it is outside."""
        lower, upper = bounds(self.procedure, self.x, self.n, alpha)
        if self.alternative == "two-sided":
            return np.minimum(self.p - lower, upper - self.p)
        return upper - self.p if self.alternative == "less" else self.p - lower

    def margin(self, alpha: float) -> Floats:
        """How far p is inside the set, gaps and all."""
        if not self.may_have_gaps:
            return self.outer_margin(alpha)
        margins = np.empty(self.x.size)
        for n in np.unique(self.n):
            counts, start, stop = limits(self.procedure, n, alpha).segments()
            for row in np.flatnonzero(self.n == n):
                own = slice(*np.searchsorted(counts, [self.x[row], self.x[row] + 1]))
                margins[row] = np.minimum(self.p[row] - start[own], stop[own] - self.p[row]).max()
        return margins


def read_nulls(
    x: object, n: object, p: object, fraction_advice: str | None
) -> tuple[list[Floats], Pairing]:
    """x, n and p as flat arrays of one length, with NaN for what is missing."""
    counts = read_counts(x, n, fraction_advice)
    arrays = {
        name: values.astype(np.float64).reshape(counts.pairing.shape)
        for name, values in (("x", counts.x), ("n", counts.n))
    }
    sources = {name: counts.pairing.restore(values, name) for name, values in arrays.items()}
    arrays["p"] = _proportions(p)
    pairing = pair(sources | {"p": p}, arrays)
    successes, trials, nulls = (pairing.flat(name, values) for name, values in arrays.items())
    # As in `interval`: a formula that divides by x would overflow on a speck of a success.
    return [np.where(successes < 1e-100, 0.0, successes), trials, nulls], pairing


def _proportions(p: object) -> Floats:
    if isinstance(p, np.ma.MaskedArray):
        p = np.where(np.ma.getmaskarray(p), np.array(None), p.data)
    try:
        values = np.asarray(p)
    except (TypeError, ValueError):
        raise InputError("p must be a proportion, or an array of them with equal rows") from None
    if values.dtype.kind not in "iuf":
        items = values if values.dtype.kind in "mM" else np.asarray(p, dtype=object)
        values = np.array([_proportion(item) for item in items.flat]).reshape(items.shape)
    for position in np.argwhere((values < 0) | (values > 1))[:1]:
        value = values[tuple(position)]
        where = f" at position {', '.join(map(str, position))}" if position.size else ""
        hint = f"; {value:g}% is {value / 100:g}" if 1 < value <= 100 else ""
        raise InputError(f"p = {str(value).removesuffix('.0')}{where} is outside [0, 1]{hint}")
    # Adding zero turns -0 into 0.
    return np.asarray(values.astype(np.float64) + 0.0)


def _proportion(item: object) -> float:
    if item is None or item is getattr(sys.modules.get("pandas"), "NA", None):
        return np.nan
    if not isinstance(item, Real | Decimal) or isinstance(item, bool | np.timedelta64):
        raise InputError(f"p = {item!r} is not a proportion")
    return float(max(min(item, 1e300), -1e300) if isinstance(item, int) else item)
