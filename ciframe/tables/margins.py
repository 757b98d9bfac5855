"""Finding the rows that repeat others: a label makes a row a suspect, and its sum convicts it."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import attrs
import numpy as np

from ciframe.numerics.arrays import Floats, Integers, Mask
from ciframe.tables.columns import NestedCellsError, group_codes
from ciframe.tables.numerals import is_number
from ciframe.tables.request import Roles
from ciframe.tables.sheet import Sheet
from ciframe.tables.tallies import added

# The engines run these too, so they keep to the syntax that all regular expressions share.
_TOTAL = (
    "(?:grand |sub[- ]?)?tota(?:ls?|le|al|lt|ux)|sum|(?:zwischen)?summe|(?:ins)?gesamt|zusammen"
    "|ensemble|overall|alle?|_t|итого|всего|合计|总计|小计|合計|総計|小計"
)
_MARGIN = "(?:all|both) [^ ]+(?: [^ ]+)?|both|persons"
_PHRASE = "(?:sub-?)?totals?[ :,(].*|.* (?:sub-?)?totals?"

_CELL = "(?i)^[ (*]*(?:{})[ ):*]*$"
LABEL = _CELL.format(f"{_TOTAL}|{_MARGIN}")
"""What marks a row of totals in a table too long to check row by row."""
SUSPECT = _CELL.format(f"{_TOTAL}|{_MARGIN}|{_PHRASE}|")
"""Any cell that may mark one."""

_ROUNDING = 0.02
_PATTERNS = 32
_TELLING_TOTAL = 20


class _Kind(IntEnum):
    """What a cell says of its row. Only TOTAL is taken at its word with a sum of one row."""

    DETAIL = 0
    TOTAL = 1
    MARGIN = 2
    PHRASE = 3
    BLANK = 4


_KINDS = re.compile(_CELL.format(f"({_TOTAL})|({_MARGIN})|({_PHRASE})|()"))


class _Labels(NamedTuple):
    """A column that says what its rows are about."""

    codes: Integers
    kinds: Integers
    groups: bool
    numeric: bool


class Margins(NamedTuple):
    """The rows that are totals, and those that only look or only add up like totals."""

    totals: Mask
    labelled: Mask
    unlabelled: Mask


def find_margins(sheet: Sheet, roles: Roles, counts: Sequence[Floats]) -> Margins:
    """Judge each row of a whole table.

    A row whose only label of a total is that of its group is in no other row's sum, and stays.
    """
    table = _Table(list(_label_columns(sheet, roles)), counts)
    sure = suspects = np.zeros(len(sheet), dtype=bool)
    for column in table.columns:
        sure = sure | (column.kinds == _Kind.TOTAL)
    shared = suspects.copy()
    for column in table.columns:
        for kind in list(_Kind)[1:]:
            rows = column.kinds == kind
            if rows.any() and (kind is _Kind.TOTAL or table.bears_out(rows, sure, kind)):
                suspects = suspects | rows
                shared |= rows & (not column.groups)
    totals = shared & table.adds_up(suspects, ~suspects)[0]
    rest = ~(totals | shared)
    group, _ = group_codes([sheet.distinct(key)[1] for key in roles.keys], len(sheet))
    return Margins(totals, shared & ~totals, _sums_of_their_group(group, counts, rest))


def labelled_rows(sheet: Sheet, roles: Roles) -> Mask:
    """The rows that have a `LABEL`, other than as the label of their group."""
    found, label = np.zeros(len(sheet), dtype=bool), re.compile(LABEL)
    for position, column in enumerate(sheet.columns):
        if position not in (*roles.groups, *roles.counts):
            found |= column.matches(label)
    return found


def _label_columns(sheet: Sheet, roles: Roles) -> Iterator[_Labels]:
    for position, column in enumerate(sheet.columns):
        try:
            values, codes = ([], sheet.lines) if position in roles.counts else column.distinct()
        except NestedCellsError:
            continue
        if values:
            some = values[:: len(values) // 50 + 1]
            numeric = 2 * sum(map(is_number, some)) >= len(some)
            kinds = np.array([_kind(value) for value in values])[codes]
            yield _Labels(codes, kinds, position in roles.groups, numeric)


def _kind(cell: Any) -> int:
    found = _KINDS.match(cell or "") if cell is None or isinstance(cell, str) else None
    return (found and found.lastindex) or _Kind.DETAIL


@attrs.frozen(eq=False)
class _Table:
    columns: list[_Labels]
    counts: Sequence[Floats]

    def bears_out(self, rows: Mask, sure: Mask, kind: _Kind) -> bool:
        """Whether a label that may be innocent, such as "Total knee" or none, marks totals here."""
        details, size = ~(rows | sure), np.nan_to_num(self.counts[-1])
        if not details.any() or (kind is _Kind.BLANK and size[rows].mean() <= size[details].mean()):
            return False
        near, exact = self.adds_up(rows, details)
        return bool(exact.any() and 2 * near.sum() >= rows.sum())

    def adds_up(self, rows: Mask, details: Mask) -> tuple[Mask, Mask]:
        """Which of the rows are a sum of details: near enough, and exactly that of several."""
        near, exact = np.zeros(rows.size, dtype=bool), np.zeros(rows.size, dtype=bool)
        for tried, group in self._ways(rows, details) if rows.any() else ():
            parts = self._sum(np.nan_to_num(self.counts[-1]) > 0, details, group)
            fits, equal = tried & (self._sum(details, details, group) > 0), tried & (parts > 1)
            for values in self.counts:
                total = self._sum(np.nan_to_num(values), details, group)
                withheld = self._sum(np.isnan(values), details, group) > 0
                excused = np.isnan(values) | (withheld & (values >= total))
                same = np.isclose(values, total, rtol=1e-12, atol=0)
                fits &= excused | same | ((parts > 1) & (abs(values - total) <= _ROUNDING * total))
                equal &= excused | same
            near |= fits
            exact |= equal & (same | (values > total) & (len(self.counts) == 1))
        return near, exact

    def _ways(self, rows: Mask, details: Mask) -> Iterator[tuple[Mask, Integers]]:
        """Each way to pair some of the rows with their details, as a group for every row."""
        # A column of numbers may be a year or a rate, and one of text a label or a remark.
        texts = [c for c in self.columns if c.groups or not c.numeric]
        for columns in (self.columns, texts, [c for c in self.columns if c.groups]):
            # A value that no detail has, such as the code of a whole country, restricts nothing.
            binding = [np.isin(c.codes, c.codes[details])[rows].astype(np.int64) for c in columns]
            pattern, first = group_codes(binding, int(rows.sum()))
            for each in np.argsort(-np.bincount(pattern))[:_PATTERNS]:
                tried = rows.copy()
                tried[rows] = pattern == each
                codes = [c.codes for c, b in zip(columns, binding, strict=True) if b[first[each]]]
                yield tried, group_codes(codes, rows.size)[0]
        yield rows, np.cumsum(rows)
        yield rows, np.cumsum(rows) - rows

    def _sum(self, values: Any, details: Mask, group: Integers) -> Floats:
        return added(np.where(details, values, 0.0), group, int(group.max()) + 1)[group]


def _sums_of_their_group(group: Integers, counts: Sequence[Floats], rows: Mask) -> Mask:
    """The rows that equal the rest of their group, where that is too common to be chance."""
    size, found = int(group.max(initial=0)) + 1, rows & (counts[-1] >= _TELLING_TOTAL)
    for values in counts:
        found &= 2 * values == added(np.nan_to_num(values) * rows, group, size)[group]
    several = added((rows & (counts[-1] > 0)).astype(np.float64), group, size) > 2
    found &= several[group]
    return found if 2 * found.sum() >= several.sum() else np.zeros_like(found)
