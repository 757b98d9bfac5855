"""Leaving rows of totals out of a sum, and saying so."""

import attrs
import numpy as np

from ciframe.model.errors import warn
from ciframe.numerics.arrays import Floats, Integers
from ciframe.reading.numerals import NumberReader
from ciframe.reading.sheet import Sheet
from ciframe.tables.margins import find_margins
from ciframe.tables.request import Request, Roles
from ciframe.tables.rows import read_rows
from ciframe.tables.tallies import Tallies

CHECKED_ROWS = 200_000
"""The longest table in which each row of totals is checked against its own details."""

_DOUBTFUL = "labelled as totals, but not the sum of other rows"


def may_hold_totals(roles: Roles, request: Request) -> bool:
    """Whether rows of totals are looked for. Only in a sum do they harm, and an outcome is none."""
    return request.grouped and bool(roles.counts) and request.totals != "keep"


def tally_whole(sheet: Sheet, roles: Roles, request: Request, numerals: NumberReader) -> Tallies:
    """A tally for each row of a whole table that is not a total."""
    rows = read_rows(sheet, roles, request, numerals)
    tallies = Tallies.of(sheet, roles, rows, np.zeros(len(sheet), dtype=bool))
    if not may_hold_totals(roles, request):
        return tallies
    counts = [rows.frequency] if roles.outcome is not None else [rows.x, rows.n]
    left_out, *doubtful, nested = find_margins(sheet, roles, counts)
    reasons = _DOUBTFUL, "the sum of the rest of a group"
    for doubted, reason in zip(doubtful, reasons, strict=True):
        if request.totals == "drop":
            left_out = left_out | doubted
        else:
            _report_kept(sheet, request, doubted.sum(), sheet.lines[doubted], reason)
    _report_left_out(sheet, request, left_out.sum(), sheet.lines[left_out])
    if nested.any():
        which = _which(sheet, nested.sum(), sheet.lines[nested])
        problem = (
            f"the rest of a group is an exact multiple of some rows ({which}); if the table has "
            "several levels, such as regions and their districts, keep the rows of only one"
        )
        warn(sheet.about(problem))
    return tallies.take(np.flatnonzero(~left_out))


def without_labelled(tallies: Tallies, sheet: Sheet, request: Request) -> Tallies:
    """For a long table: drop the labelled rows if, all together, they repeat all the others."""
    labelled = tallies.labelled
    if not labelled.any():
        return tallies
    rows, lines = tallies["rows"][labelled].sum(), tallies["line"][labelled]
    own, others = (
        np.array([tallies[name][part].sum() for name in ("successes", "trials")])
        for part in (labelled, ~labelled)
    )
    times = round(own[1] / others[1]) if others[1] else 0
    if request.totals == "drop" or (times and np.allclose(own, times * others, 1e-12, 0)):
        _report_left_out(sheet, request, rows, lines)
        return tallies.take(np.flatnonzero(~labelled))
    _report_kept(sheet, request, rows, lines, _DOUBTFUL)
    return attrs.evolve(tallies, labelled=np.zeros(len(tallies), dtype=bool)).merged()


def _report_left_out(sheet: Sheet, request: Request, rows: float, lines: Integers | Floats) -> None:
    if rows:
        remedy = f"{request.option('totals', 'keep')} adds them in"
        warn(sheet.about(f"rows of totals were left out ({_which(sheet, rows, lines)}); {remedy}"))


def _report_kept(
    sheet: Sheet, request: Request, rows: float, lines: Integers | Floats, reason: str
) -> None:
    if rows:
        remedy = f"if they are totals, {request.option('totals', 'drop')} leaves them out"
        which = _which(sheet, rows, lines)
        warn(sheet.about(f"rows were added in that are {reason} ({which}); {remedy}"))


def _which(sheet: Sheet, rows: float, lines: Integers | Floats) -> str:
    first = f", the first on {sheet.place(lines.min())}" if sheet.unit else ""
    return f"{int(rows):,} in all{first}"
