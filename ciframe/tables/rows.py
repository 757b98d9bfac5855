"""The counts in each row of a sheet, and their intervals."""

from typing import Any, NamedTuple

import numpy as np

from ciframe.calls import domain_of
from ciframe.intervals.counts import FRACTION_ADVICE, BadCountError, read_counts
from ciframe.model import RangeError
from ciframe.model.errors import warn
from ciframe.model.wording import option
from ciframe.numerics.arrays import Floats, Mask, Numbers
from ciframe.reading.numerals import NumberReader
from ciframe.reading.sheet import Sheet
from ciframe.tables.column_names import is_named_as_rate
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
    counting = request.counting

    def valid(x: Numbers, n: Numbers, x_column: int, n_column: int) -> list[Floats]:
        try:
            counts = read_counts(x, n, None if request.rates.fractional else FRACTION_ADVICE)
        except BadCountError as error:
            column = x_column if error.name == "x" else n_column
            advice = _fraction_advice(sheet.header[column], column, roles, request)
            problem = error.problem.replace(FRACTION_ADVICE, advice)
            raise sheet.fault(error.row, column, problem) from None
        return [np.asarray(values, dtype=np.float64) for values in (counts.x, counts.n)]

    cells = numerals.read(sheet, roles.counts)
    paired = 0 if counting.trials is None else 2
    if paired:
        cells[:2] = valid(cells[0], cells[1], *roles.counts[:2])
    for i, column in list(enumerate(roles.counts))[paired:]:
        cells[i] = valid(cells[i], cells[i], column, column)[0]

    ones, reported = np.broadcast_to(1.0, len(sheet)), np.zeros(len(sheet), dtype=bool)
    frequency = ones if counting.frequency is None else cells[-1]
    if roles.outcome is not None:
        return Rows(cells, np.zeros(len(sheet)), ones, frequency, reported)
    x, n = cells[:2]
    for values, column in zip((x, n), roles.counts, strict=False):
        absent = np.flatnonzero(np.isnan(values))
        reported[absent] |= is_reported(sheet, sheet.columns[column].take(absent)[:])
    return Rows(cells, x, n if counting.failures is None else x + n, frequency, reported)


def _fraction_advice(title: Any, column: int, roles: Roles, request: Request) -> str:
    """What a number that is not whole is likely to be, by its column's role."""
    if request.counting.frequency is not None and column == roles.counts[-1]:
        return f"if the column holds sampling weights, name it with {option('weight')}"
    advice = "a rate or a percentage is not a count, so give the number that it was made from"
    if is_named_as_rate(title):
        return advice
    return f"{advice}; only {FRACTION_ADVICE}"


def is_reported(sheet: Sheet, missing: list[object]) -> Mask:
    """Which missing cells draw a warning: all of a file's, and those of a frame that hold text."""
    return np.array([bool(sheet.source) or cell not in (None, "") for cell in missing], dtype=bool)


def report_missing(
    sheet: Sheet, request: Request, some: float, rows: float, line: float, hint: str = ""
) -> None:
    """Warn that `some` of the rows had a missing value, the first on this line."""
    what = "count" if request.counting.outcome is None else "outcome"
    first = f", the first on {sheet.place(line)}" if sheet.unit else ""
    fate = "left out of the trials" if request.grouped else "left without limits"
    share = f"{int(some):,} of {int(rows):,}"
    warn(f"{share} rows had a missing {what}{first}; such rows are {fate}{hint}")


def row_limits(sheet: Sheet, roles: Roles, request: Request, rows: Rows) -> list[Floats]:
    """The columns of each row's rate, naming any row that is beyond the method's range."""
    try:
        return request.rates.columns(rows.x, rows.n)
    except RangeError as error:
        beyond = np.flatnonzero(rows.n > domain_of(request.rates.procedure).max_n)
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
