"""Calling a method for two samples: only inside its range, and never trusting what comes back."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ciframe import defaults
from ciframe.calls import fault
from ciframe.model import Domain, PluginError, RangeError
from ciframe.model.arguments import as_alpha
from ciframe.model.contrasts import Contrast, TwoSampleFormula
from ciframe.model.errors import FOREIGN_ERRORS, describe_failure
from ciframe.model.limits import describe_invalid, first_invalid
from ciframe.numerics.arrays import Floats, Pair
from ciframe.registry import TwoSampleMethod, get_two_sample
from ciframe.two_sample.blas import one_thread
from ciframe.two_sample.table import Limits, as_n1, as_n2

WIDEST = Domain(max_table_n=500)
"""A table has (n1 + 1)(n2 + 1) intervals, and its infimum takes a minute at this size."""


def domain_of(procedure: TwoSampleFormula) -> Domain:
    """A method's range, for each of n1 and n2."""
    return procedure.domain & WIDEST


def require(procedure: TwoSampleFormula, n: float, alpha: float, *, table: bool = False) -> None:
    """Refuse a case outside the range, and say which method takes it."""
    if domain_of(procedure).admits(n, alpha, table=table):
        return
    if WIDEST.admits(n, alpha, table=table):
        advice = f"{defaults.TWO_SAMPLE_METHOD} can do it"
    elif WIDEST.admits(n, alpha):
        advice = f"no table is larger, but {defaults.TWO_SAMPLE_METHOD} gives single intervals"
    else:
        advice = "no built-in method goes that far"
    raise domain_of(procedure).refusal(procedure.name, n, alpha, advice, table=table)


def limits(
    method: TwoSampleMethod,
    n1: int,
    n2: int,
    alpha: float = defaults.ALPHA,
    contrast: str | None = None,
) -> Limits:
    """A method's intervals for all counts of n1 and n2 trials."""
    procedure, n1, n2 = get_two_sample(method, contrast), as_n1(n1), as_n2(n2)
    require(procedure, max(n1, n2), alpha := as_alpha(alpha), table=True)
    ends = crossed(procedure, np.arange(n1 + 1), n1, np.arange(n2 + 1), n2, alpha)
    return Limits(n1, n2, alpha, *ends, procedure.contrast)


@one_thread()
def crossed(
    procedure: TwoSampleFormula, x1: ArrayLike, n1: int, x2: ArrayLike, n2: int, alpha: float
) -> Pair:
    """The limits for each of some counts x1, by row, against each of some x2."""
    first, second = np.meshgrid(x1, x2, indexing="ij")
    counts = first.ravel(), np.full(first.size, n1), second.ravel(), np.full(first.size, n2)
    lower, upper = bounds(procedure, counts, alpha)
    return lower.reshape(first.shape), upper.reshape(first.shape)


def bounds(procedure: TwoSampleFormula, counts: Sequence[ArrayLike], alpha: float) -> Pair:
    """The limits for flat arrays of valid x1, n1, x2 and n2, which are in the method's range."""
    given = np.array(counts, dtype=np.float64)
    ends, size = Contrast.named(procedure.contrast).ends, given.shape[1]

    def failure(row: int, cause: str, more: str = "") -> PluginError:
        x1, n1, x2, n2 = (f"{count:.16g}" for count in given[:, row])
        cause = f"at x1 = {x1} and x2 = {x2}{more}, {cause}"
        return fault(procedure, f"n1 = {n1}, n2 = {n2}", alpha, cause)

    among = f" or one of {size - 1} more rows" if size > 1 else ""
    x1, n1, x2, n2 = given.copy()
    try:
        with np.errstate(all="ignore"):
            lower, upper = (
                _column(side, size) for side in procedure.formula(x1, n1, x2, n2, alpha)
            )
    except (RangeError, PluginError):
        raise
    except FOREIGN_ERRORS as error:
        raise failure(0, describe_failure(error), among) from error
    if not lower.shape == upper.shape == (size,):
        cause = f"it returned the shapes {lower.shape} and {upper.shape}, not {(size,)}"
        raise failure(0, cause, among)
    lower, upper = lower.clip(*ends), upper.clip(*ends)
    if (row := first_invalid(lower, upper, ends)) is not None:
        raise failure(row, describe_invalid(lower[row], upper[row], ends))
    return lower, upper


def _column(limits: ArrayLike, size: int) -> Floats:
    array = np.asarray(limits, dtype=np.float64)
    return np.full(size, array) if array.ndim == 0 else array
