"""For `adjust`: the counts of each arm and of its reference, stratum by stratum."""

import numpy as np

from ciframe.model import InputError
from ciframe.numerics.arrays import Floats, Integers
from ciframe.reading.columns import added, group_codes
from ciframe.reading.marks import listing
from ciframe.reading.sheet import Sheet
from ciframe.tables.labels import label_codes, partners
from ciframe.tables.result_rows import ResultRows
from ciframe.tables.tallies import Tallies, require_groups


def stratified_counts(
    tallies: Tallies, rows: ResultRows, reference: Integers, sheet: Sheet
) -> list[Floats]:
    """x1, n1, x2 and n2, with a row for each row of the result and a column for each stratum.

    `reference` is -1 for a row that is compared with none. Short rows are padded with zeros.
    """
    stratum = _strata(tallies, sheet)
    place, first = group_codes([rows.group, stratum], len(tallies))
    x, _ = rows.split(tallies["successes"], tallies["trials"], place, first.size)
    n = rows.repeated(added(tallies["trials"], place, first.size))
    row, tally = rows.of_groups(rows.group[first]), rows.repeated(first)
    filled = n > 0
    x, n, row, tally = x[filled], n[filled], row[filled], tally[filled]

    partner = partners(row, stratum[tally], reference)
    used = np.flatnonzero(partner >= 0)
    shared, own = (np.bincount(each, minlength=len(rows)) for each in (row[used], row))
    if (lopsided := (reference >= 0) & (own + own[reference] > 2 * shared)).any():
        arm = int(np.argmax(lopsided))
        both = (row == arm) | (row == reference[arm])
        lone = tally[both & ~np.isin(stratum[tally], stratum[tally[used[row[used] == arm]]])]
        name = listing([tallies.key(role)[int(lone[0])] for role in tallies.roles.within])
        problem = (
            f"strata that lack one of the two arms are left out of the contrast ({lone.size:,} in "
            f"all, the first {name})"
        )
        rows.warn_of(sheet, lopsided, problem)

    used = used[np.argsort(row[used], kind="stable")]
    column = np.arange(used.size) - (np.cumsum(shared) - shared)[row[used]]
    width = max(int(shared.max(initial=0)), 1)
    require_groups(len(rows) * width)
    counts = np.zeros((4, len(rows), width))
    counts[:, row[used], column] = x[used], n[used], x[partner[used]], n[partner[used]]
    return list(counts)


def _strata(tallies: Tallies, sheet: Sheet) -> Integers:
    """A number for each tally's combination of labels, none of which may be missing."""
    codes = []
    for role, position in tallies.roles.within.items():
        own, blank = label_codes(tallies.key(role), "adjust", sheet, position)
        if (lost := blank & (tallies["trials"] > 0)).any():
            problem = "the stratum is missing, so the row cannot be compared with any other"
            raise InputError(sheet.about(problem, tallies["line"][lost].min(), position))
        codes.append(own)
    return group_codes(codes, len(tallies))[0]
