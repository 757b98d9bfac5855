"""The checks that every procedure must pass, whatever it claims."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ciframe.calls import bounds, domain_of, limits
from ciframe.diagnostics import Case
from ciframe.model import LIMIT_TOLERANCE, Limits, PluginError, Procedure, Violation
from ciframe.numerics import Floats

VALID = "valid-limits"
"""A table comes back, with n + 1 pairs 0 ≤ lower ≤ upper ≤ 1. Every call of a method checks it."""

_SAMPLE = 64


def deterministic(procedure: Procedure, case: Case) -> Iterator[Violation]:
    """The same call gives the same table."""
    table = case.limits
    # Two calls in a row, since one that alternates could agree with the table by chance.
    for again in (limits(procedure, table.n, table.alpha) for _ in range(2)):
        if again != table:
            yield table_difference(table, again, "limits() gives", "a later call gives")
            return


def bounds_agree(procedure: Procedure, case: Case) -> Iterator[Violation]:
    """bounds() gives the table's limits: for rows out of order, and for one alone."""
    table, n = case.limits, case.limits.n
    spread = np.linspace(
        0, n, min(n + 1, 4 if getattr(procedure, "scalar", 0) else _SAMPLE)
    ).round()
    for x in (np.unique(np.append(spread, [1, n - 1]))[::-1], np.array([n // 3.0])):
        try:
            found = np.array(bounds(procedure, x, np.full(x.size, float(n)), table.alpha))
        except PluginError as error:
            yield Violation(n=n, alpha=table.alpha, amount=1.0, detail=str(error))
            return
        own = np.array([table.lower, table.upper])[:, x.astype(np.int64)]
        witness = difference(table, x, own, found, "limits() gives", "bounds() gives")
        if witness.amount > LIMIT_TOLERANCE:
            yield witness


def independent_rows(procedure: Procedure, case: Case) -> Iterator[Violation]:
    """A row's limits do not depend on the rows beside it."""
    table, n = case.limits, case.limits.n
    call = partial(bounds, procedure, alpha=table.alpha)
    x = np.array([(n + 1) // 2, 0, n], dtype=np.float64)
    alone = np.column_stack([call(x[[row]], np.array([n])) for row in range(x.size)])
    for other in {min(k, domain_of(procedure).max_n) for k in (1, 3 * n + 40)}:
        before, after = [other // 2, other], [0, other // 3]
        trials = np.array([other, other, n, n, n, other, other])
        where = f"beside rows with n = {other} it"
        try:
            mixed = np.array(call(np.array([*before, *x, *after]), trials))[:, 2:5]
        except PluginError as error:
            yield Violation(n=n, alpha=table.alpha, amount=1.0, detail=f"{where} fails: {error}")
            return
        witness = difference(table, x, alone, mixed, "alone the row gives", f"{where} gives")
        if witness.amount > LIMIT_TOLERANCE:
            yield witness


def table_difference(table: Limits, other: Limits, first: str, second: str) -> Violation:
    """`difference`, for two whole tables."""
    ends = (np.array([each.lower, each.upper]) for each in (table, other))
    return difference(table, np.arange(table.n + 1.0), next(ends), next(ends), first, second)


def difference(
    table: Limits, x: Floats, these: Floats, those: Floats, first: str, second: str
) -> Violation:
    """The count at which two sets of lower and upper limits differ most."""
    distance = np.abs(these - those).max(axis=0)
    row = np.argmax(distance)
    shown = [tuple(ends[:, row].tolist()) for ends in (these, those)]
    detail = f"{first} {shown[0]}, but {second} {shown[1]}"
    return Violation(
        n=table.n, alpha=table.alpha, x=int(x[row]), amount=float(distance[row]), detail=detail
    )
