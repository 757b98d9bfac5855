"""Each group's contrast with the reference group that is beside it."""

from collections.abc import Sequence

import numpy as np

from ciframe.model import InputError
from ciframe.model.contrasts import Contrast
from ciframe.model.errors import warn
from ciframe.numerics.arrays import Floats, Integers
from ciframe.reading.columns import Column, group_codes
from ciframe.reading.marks import Marks, listing
from ciframe.reading.sheet import Sheet
from ciframe.tables.request import Request, Roles
from ciframe.two_sample.intervals import interval


def contrast_columns(
    keys: Sequence[Column], x: Floats, n: Floats, sheet: Sheet, roles: Roles, request: Request
) -> list[Floats]:
    """For rows with these labels and counts: the contrasts, then their limits at each level."""
    reference = _references(keys, sheet, roles, request)
    compared = (reference >= 0) & (reference != np.arange(x.size))
    counts = np.where(compared, x, np.nan), n, x[reference], n[reference]
    contrast = Contrast.named(request.contrast or Contrast.DIFFERENCE)
    results = [
        interval(*counts, alpha=alpha, contrast=contrast, bound=request.bound)
        for alpha in request.levels.values()
    ]
    scale = request.per if contrast is Contrast.DIFFERENCE else 1
    return [scale * each for each in (results[0].estimate, *(s for r in results for s in r))]


def _references(keys: Sequence[Column], sheet: Sheet, roles: Roles, request: Request) -> Integers:
    """For each row, that of the reference with the same other labels, or else -1."""
    last, column = len(roles.groups) - 1, roles.groups[-1]
    arms, arm = keys[last].distinct()
    named, shown = Marks([request.versus]), listing([request.versus])
    rows = np.flatnonzero(np.array([each in named for each in arms], dtype=bool)[arm])
    if arm.size and not rows.size:
        problem = f"{shown} of {request.option('versus')} never occurs; the values are "
        raise InputError(sheet.about(problem + listing(arms), column=column))
    others = [key.distinct()[1] for place, key in enumerate(keys) if place != last]
    stratum = group_codes(others, arm.size)[0]
    if np.unique(stratum[rows]).size < rows.size:
        spellings = listing([each for each in arms if each in named])
        problem = f"{spellings} are different groups, so the reference {shown} is ambiguous"
        raise InputError(sheet.about(problem, column=column))
    references = np.full(arm.size, -1)
    references[stratum[rows]] = rows
    if alone := np.count_nonzero(references[stratum] < 0):
        problem = f"{alone:,} of {arm.size:,} rows have no {shown} beside them, and so no contrast"
        warn(sheet.about(problem, column=column))
    return references[stratum]
