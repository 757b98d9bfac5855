"""The counts in each row of a sheet, and their intervals."""

from typing import NamedTuple

import numpy as np

from ciframe.calls import domain_of
from ciframe.intervals import interval
from ciframe.intervals.counts import FRACTION_ADVICE, BadCountError, read_counts
from ciframe.model import RangeError
from ciframe.model.errors import warn
from ciframe.numerics.arrays import Floats, Mask, Numbers
from ciframe.reading.numerals import NumberReader
from ciframe.reading.sheet import Sheet
from ciframe.tables.request import Request, Roles


class Rows(NamedTuple):
    """Valid counts, with NaN where one is missing. A row with an outcome is one trial."""

    cells: list[Floats]
    """The values in `Roles.counts`."""
    x: Floats
    n: Floats
    frequency: Floats
    reported: Mask
    """The rows with a missing count that the user is to be told of."""


def read_rows(sheet: Sheet, roles: Roles, request: Request, numerals: NumberReader) -> Rows:
    """Read and check the counts. The error for a bad one names its cell."""

    def valid(x: Numbers, n: Numbers, x_column: int, n_column: int) -> list[Floats]:
        try:
            counts = read_counts(x, n, None if request.fractional else FRACTION_ADVICE)
        except BadCountError as error:
            column = x_column if error.name == "x" else n_column
            raise sheet.fault(error.row, column, error.problem) from None
        return [np.asarray(values, dtype=np.float64) for values in (counts.x, counts.n)]

    cells = numerals.read(sheet, roles.counts)
    paired = 0 if request.trials is None else 2
    if paired:
        cells[:2] = valid(cells[0], cells[1], *roles.counts[:2])
    for i, column in list(enumerate(roles.counts))[paired:]:
        cells[i] = valid(cells[i], cells[i], column, column)[0]

    ones, reported = np.broadcast_to(1.0, len(sheet)), np.zeros(len(sheet), dtype=bool)
    frequency = ones if request.frequency is None else cells[-1]
    if roles.outcome is not None:
        return Rows(cells, np.zeros(len(sheet)), ones, frequency, reported)
    x, n = cells[:2]
    for values, column in zip((x, n), roles.counts, strict=False):
        absent = np.flatnonzero(np.isnan(values))
        reported[absent] |= is_reported(sheet, sheet.columns[column].take(absent)[:])
    return Rows(cells, x, n if request.failures is None else x + n, frequency, reported)


def is_reported(sheet: Sheet, missing: list[object]) -> Mask:
    """Which missing cells draw a warning: all of a file's, and those of a frame that hold text."""
    return np.array([bool(sheet.source) or cell not in (None, "") for cell in missing], dtype=bool)


def report_missing(
    sheet: Sheet, request: Request, some: float, rows: float, line: float, hint: str = ""
) -> None:
    """Warn that `some` of the rows had a missing value, the first on this line."""
    what = "count" if request.outcome is None else "outcome"
    first = f", the first on {sheet.place(line)}" if sheet.unit else ""
    fate = "left out of the trials" if request.grouped else "left without limits"
    share = f"{int(some):,} of {int(rows):,}"
    warn(f"{share} rows had a missing {what}{first}; such rows are {fate}{hint}")


def limit_columns(request: Request, x: Floats, n: Floats) -> list[Floats]:
    """The estimates, then the lower and upper limits at each level."""
    results = [
        interval(x, n, request.procedure, alpha, request.bound, request.fractional)
        for alpha in request.levels.values()
    ]
    columns = [results[0].estimate, *(side for result in results for side in result)]
    return columns if request.per == 1 else [request.per * values for values in columns]


def row_limits(sheet: Sheet, roles: Roles, request: Request, rows: Rows) -> list[Floats]:
    """`limit_columns` for each row, naming any row that is beyond the method's range."""
    try:
        return limit_columns(request, rows.x, rows.n)
    except RangeError as error:
        beyond = np.flatnonzero(rows.n > domain_of(request.procedure).max_n)
        if not beyond.size:
            raise
        raise RangeError(sheet.about(str(error), sheet.lines[beyond[0]], roles.counts[1])) from None


def annotated_rows(
    sheet: Sheet, roles: Roles, request: Request, numerals: NumberReader
) -> tuple[Rows, list[Floats]]:
    """The counts and the new columns of a whole table, with a warning of what is missing."""
    rows = read_rows(sheet, roles, request, numerals)
    columns = row_limits(sheet, roles, request, rows)
    if (lines := sheet.lines[rows.reported]).size:
        report_missing(sheet, request, lines.size, len(sheet), lines[0])
    return rows, columns
