"""The labels that divide a group's rows: clusters, strata and items."""

import numpy as np

from ciframe.model.errors import warn
from ciframe.model.wording import option
from ciframe.numerics.arrays import Integers, Mask
from ciframe.reading.columns import Column
from ciframe.reading.marks import is_declared_missing, listing, spelling
from ciframe.reading.sheet import Sheet

_MAY_BE_MISSING = frozenset({"na", "n/a", "#n/a", "<na>", "nan", "null", "none", "."})


def label_codes(cells: Column, role: str, sheet: Sheet, column: int) -> tuple[Integers, Mask]:
    """A number for each label, and which of the cells have none."""
    values, codes = cells.distinct()
    words = [spelling(value).lower() for value in values]
    if odd := [value for value, word in zip(values, words, strict=True) if word in _MAY_BE_MISSING]:
        problem = f"{listing(odd)} was taken for a label of {option(role)}, and not as missing"
        warn(sheet.about(problem, column=column))
    blank = [not word or is_declared_missing(v) for v, word in zip(values, words, strict=True)]
    return codes, np.array(blank, dtype=bool)[codes]


def partners(group: Integers, place: Integers, other: Integers) -> Integers:
    """For each pair of a group and a place, the pair that has its `other` group there, or -1."""
    places = int(place.max(initial=0)) + 1
    keys, wanted = group * places + place, other[group] * places + place
    order = np.argsort(keys)
    found = order[np.searchsorted(keys, wanted, sorter=order).clip(max=keys.size - 1)]
    return np.where(keys[found] == wanted, found, -1)
