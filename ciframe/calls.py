"""Calling a method's own code: only inside its range, and never trusting what comes back."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import product
from typing import Any, TypeVar

import numpy as np

from ciframe import defaults
from ciframe.model import (
    Domain,
    Limits,
    PluginError,
    Procedure,
    RangeError,
    Tabulated,
    label,
)
from ciframe.model.arguments import as_alpha, as_trials
from ciframe.model.errors import FOREIGN_ERRORS, describe_failure, warn
from ciframe.model.limits import describe_invalid, first_invalid
from ciframe.model.protocol import Named
from ciframe.numerics.arrays import Floats, Numbers, Pair
from ciframe.registry import Method, get

_WIDEST = Domain()

_SCALAR_CODE = re.compile(
    "truth value of an array|arrays can be converted|array element with a sequence"
    "|ndarray.* (cannot be interpreted|doesn't define|has no attribute 'is_integer)"
    "|unhashable type: 'numpy.ndarray|conversion from numpy.ndarray|with ndim > 0 to a scalar"
)

Result = TypeVar("Result")


def domain_of(procedure: Named) -> Domain:
    """A method's range. Without `bounds`, one interval needs a whole table."""
    domain: Domain = getattr(procedure, "domain", _WIDEST)
    return domain if hasattr(procedure, "bounds") else domain & Domain(max_n=domain.max_table_n)


def limits(method: Method, n: int, alpha: float = defaults.ALPHA) -> Limits:
    """A method's table for n trials, with any fault of the method's reported as its own."""
    procedure, n, alpha = get(method), as_trials(n), as_alpha(alpha)
    domain_of(procedure).require(procedure.name, n, alpha, table=True)
    try:
        table = procedure.limits(n, alpha)
    except (RangeError, PluginError):
        raise
    except FOREIGN_ERRORS as error:
        raise _fault(procedure, n, alpha, describe_failure(error)) from error
    if not isinstance(table, Limits):
        raise _fault(procedure, n, alpha, f"it returned {type(table).__name__}, not Limits")
    if (table.n, table.alpha) != (n, alpha):
        raise _fault(procedure, n, alpha, f"its table is for n = {table.n}, alpha = {table.alpha}")
    return table


def many_limits(
    procedure: Procedure, sizes: Sequence[int], alpha: float
) -> dict[int, Limits | RangeError]:
    """The table or the refusal for each n. A method that can builds them all in one call."""
    admitted = [n for n in sizes if domain_of(procedure).admits(n, alpha, table=True)]
    found: dict[int, Limits | RangeError] = {t.n: t for t in _together(procedure, admitted, alpha)}
    for n in (n for n in sizes if n not in found):
        try:
            found[n] = limits(procedure, n, alpha)
        except RangeError as refusal:
            found[n] = refusal
    return {n: found[n] for n in sizes}


def _together(procedure: Procedure, sizes: Sequence[int], alpha: float) -> list[Limits]:
    """Nothing if it fails, since one table at a time then lays the fault at the right n."""
    if len(sizes) < 3 or not isinstance(procedure, Tabulated):
        return []
    with suppress(*FOREIGN_ERRORS):
        tables = procedure.many_tables(sizes, alpha) or []
        # A formula that looks at other rows can be right for one table, and wrong for many.
        if [(table.n, table.alpha) for table in tables] == [(n, alpha) for n in sizes]:
            middle = sorted(tables, key=lambda table: table.n)[len(tables) // 2]
            return tables if middle == limits(procedure, middle.n, alpha) else []
    return []


def bounds(procedure: Procedure, x: Numbers, n: Numbers, alpha: float) -> Pair:
    """Any procedure's outer limits, for flat arrays of valid counts.

    This is what a wrapper calls on its base. Users' data goes through `interval`.
    """
    return bounds_of_spare(procedure, x.astype(np.float64), n.astype(np.float64), alpha)


def bounds_of_spare(procedure: Procedure, x: Floats, n: Floats, alpha: float) -> Pair:
    """`bounds`, for arrays that the caller will not use again, so that a method may change them."""
    own = getattr(procedure, "bounds", None)
    if own is None:
        return _from_tables(procedure, x, n, alpha)
    try:
        lower, upper = own(x, n, alpha)
        lower, upper = np.asarray(lower, dtype=np.float64), np.asarray(upper, dtype=np.float64)
    except (RangeError, PluginError):
        raise
    except FOREIGN_ERRORS as error:
        raise _fault(procedure, n[0], alpha, _among(x, describe_failure(error))) from error
    if not lower.shape == upper.shape == x.shape:
        cause = f"it returned the shapes {lower.shape} and {upper.shape}, not {x.shape}"
        raise _fault(procedure, n[0], alpha, _among(x, cause))
    if (row := first_invalid(lower, upper)) is not None:
        cause = f"at x = {x[row]:.16g}, {describe_invalid(lower[row], upper[row])}"
        raise _fault(procedure, n[row], alpha, cause)
    return lower, upper


def in_range(work: Callable[..., Result], *choices: Iterable[Any]) -> list[Result]:
    """Do the work for every combination. A refusal is a warning, unless all are refused."""
    results, refusals = [], []
    for combination in product(*choices):
        try:
            results.append(work(*combination))
        except RangeError as refusal:
            refusals.append(refusal)
    if not results:
        raise refusals[0]
    for skipped in refusals:
        warn(str(skipped))
    return results


def _from_tables(procedure: Procedure, x: Numbers, n: Numbers, alpha: float) -> Pair:
    lower, upper = np.empty(x.size), np.empty(x.size)
    order = np.argsort(n)
    sizes, starts = np.unique(n[order], return_index=True)
    for size, rows in zip(sizes, np.split(order, starts)[1:], strict=True):
        table, counts = limits(procedure, size, alpha), x[rows].astype(np.int64)
        lower[rows], upper[rows] = table.lower[counts], table.upper[counts]
    return lower, upper


def _among(x: Numbers, cause: str) -> str:
    more = f" or one of {x.size - 1} more rows" if x.size > 1 else ""
    return f"at x = {x[0]:.16g}{more}, {cause}"


def _fault(procedure: Procedure, n: float, alpha: float, cause: str) -> PluginError:
    return fault(procedure, f"n = {n:.16g}", alpha, cause)


def fault(procedure: Named, sizes: str, alpha: float, cause: str) -> PluginError:
    """The error that lays a failure at a method's door."""
    cause = cause.removeprefix("InputError: ")
    if _SCALAR_CODE.search(cause) and not getattr(procedure, "scalar", False):
        cause = cause.partition(". Use a.any()")[0].rstrip(".") + (
            ". This is how code for single numbers fails on arrays: pass scalar=True to the "
            "decorator, or use numpy's functions, with np.where in place of if"
        )
    return PluginError(f"{label(procedure)} failed for {sizes}, alpha = {alpha:g}: {cause}")
