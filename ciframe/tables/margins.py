"""Finding the rows that repeat others: a label makes a row a suspect, and its sum convicts it."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

import attrs
import numpy as np

from ciframe.numerics.arrays import Floats, Integers, Mask
from ciframe.reading.columns import Column, NestedCellsError, group_codes
from ciframe.reading.numerals import is_number
from ciframe.reading.sheet import Sheet
from ciframe.tables.request import Roles
from ciframe.tables.tallies import added

# The engines run these too, so they keep to the syntax that all regular expressions share.
_TOTAL = (
    "(?:grand |sub[- ]?)?tota(?:ls?|le|al|lt|ux)|sum|(?:zwischen)?summe|(?:ins)?gesamt|zusammen"
    "|ensemble|overall|alle?|_t|итого|всего|合计|总计|小计|合計|総計|小計"
)
_MARGIN = "(?:all|both) [^ ]+(?: [^ ]+)?|both|persons"
_PHRASE = "(?:sub-?)?totals?[ :,(].*|.* (?:sub-?)?totals?"
_BLANK = "na|nan|null|none|<na>|[.-]|"

_CELL = "(?i)^[ (*]*(?:{})[ ):*]*$"
LABEL = _CELL.format(f"{_TOTAL}|{_MARGIN}")
"""What marks a row of totals in a table too long to check row by row."""
SUSPECT = _CELL.format(f"{_TOTAL}|{_MARGIN}|{_PHRASE}|{_BLANK}")
"""Any cell that may mark one."""

_ROUNDING = 0.02
_PATTERNS = 32
_TELLING_TOTAL = 20
_LARGER = 1.1
"""How much larger than the others, on average, unlabelled rows must be to be tried as totals."""


class _Kind(IntEnum):
    """What a cell says of its row, from the plainest label of a total to the weakest."""

    DETAIL = 0
    TOTAL = 1
    MARGIN = 2
    PHRASE = 3
    BLANK = 4


class _Fit(IntEnum):
    """How a row's counts compare with those of the rows that it may be the total of."""

    NONE = 0
    COPY = 1
    NEAR_SUM = 2
    EXACT_SUM = 3


_KINDS = re.compile(_CELL.format(f"({_TOTAL})|({_MARGIN})|({_PHRASE})|({_BLANK})"))


class Margins(NamedTuple):
    """The rows that are totals, and those that only look or only add up like totals."""

    totals: Mask
    labelled: Mask
    unlabelled: Mask
    nested: Mask
    """The rest of their group holds them twice or more, as regions and districts do a country."""


def find_margins(sheet: Sheet, roles: Roles, counts: Sequence[Floats]) -> Margins:
    """Judge each row of a whole table.

    A row whose only label of a total is that of its group is in no other row's sum, and stays.
    """
    positions = (i for i in range(len(sheet.columns)) if i not in roles.counts)
    table = _Table([_Labels(sheet.columns[i], i in roles.groups) for i in positions], counts)
    sure, suspects, shared, doubted = np.zeros((4, len(sheet)), dtype=bool)
    for column in table.columns:
        sure |= column.kinds == _Kind.TOTAL
    for column in table.columns:
        for kind in list(_Kind)[1:]:
            if (rows := column.kinds == kind).any():
                likely, possible = table.weigh(rows, sure, kind)
                suspects |= rows & likely
                shared |= rows & (likely and not column.groups)
                doubted |= rows & (possible and not column.groups)
    totals = shared & (table.fits(suspects, ~suspects) >= _Fit.COPY)
    labelled = (shared | doubted) & ~totals
    group, _ = group_codes([sheet.distinct(key)[1] for key in roles.keys], len(sheet))
    times = table.times_in_group(group, ~totals)
    return Margins(totals, labelled, (times == 2) & ~labelled, times > 2)


def labelled_rows(sheet: Sheet, roles: Roles) -> Mask:
    """The rows that have a `LABEL`, other than as the label of their group."""
    found, label = np.zeros(len(sheet), dtype=bool), re.compile(LABEL)
    for position, column in enumerate(sheet.columns):
        if position not in (*roles.groups, *roles.counts):
            found |= column.matches(label)
    return found


def may_be_multiples(sums: Sequence[Floats]) -> Mask:
    """The groups whose sums have a common factor, as they do if every trial is in them twice."""
    whole = np.all([(each == np.floor(each)) & (each < 2**53) for each in sums], axis=0)
    factors = np.gcd.reduce(np.where(whole, sums, 0).astype(np.int64))
    return np.asarray(factors != 1)


class _Labels:
    """A column that may say what its rows are about. Most are never needed as `codes`."""

    def __init__(self, cells: Column, groups: bool) -> None:
        self.cells, self.groups = cells, groups
        self.kinds = np.zeros(len(cells), dtype=np.int8)
        if (rows := np.flatnonzero(cells.matches(re.compile(SUSPECT)))).size:
            values, codes = _distinct(cells.take(rows))
            self.kinds[rows] = np.array([_kind(value) for value in values])[codes]

    @cached_property
    def codes(self) -> Integers:
        return _distinct(self.cells)[1]

    @cached_property
    def numeric(self) -> bool:
        rows = np.flatnonzero(self.kinds == _Kind.DETAIL)
        some = self.cells.take(rows[:: rows.size // 50 + 1])[:]
        return 2 * sum(map(is_number, some)) > len(some)


def _distinct(cells: Column) -> tuple[list[Any], Integers]:
    """Lists and records tell no rows apart."""
    try:
        return cells.distinct()
    except NestedCellsError:
        return [()], np.zeros(len(cells), dtype=np.int64)


def _kind(cell: Any) -> int:
    found = _KINDS.match(cell or "") if cell is None or isinstance(cell, str) else None
    return (found and found.lastindex) or _Kind.DETAIL


@attrs.frozen(eq=False)
class _Table:
    columns: list[_Labels]
    counts: Sequence[Floats]

    def weigh(self, rows: Mask, sure: Mask, kind: _Kind) -> tuple[bool, bool]:
        """Whether it is likely, and whether possible, that these rows' label marks totals.

        It may be innocent, as "Total knee" is. The weaker the label, the more the sums must show.
        """
        details, size = ~(rows | sure), np.nan_to_num(self.counts[-1])
        if kind is _Kind.TOTAL or not details.any():
            return kind is _Kind.TOTAL, False
        if kind is _Kind.BLANK and size[rows].mean() <= _LARGER * size[details].mean():
            return False, False
        fits = self.fits(rows, details)
        usual = 2 * np.count_nonzero(fits) >= rows.sum()
        if kind is not _Kind.BLANK:
            # A total may also hold what no row shows, such as people of unknown age.
            covering = all(
                np.nansum(values[rows]) >= (1 - _ROUNDING) * np.nansum(values[details])
                for values in self.counts
            )
            fewer = rows.sum() < details.sum() + (kind is _Kind.MARGIN)
            return usual and fits.max() >= _Fit.NEAR_SUM, covering and fewer
        exact = fits == _Fit.EXACT_SUM
        possible = usual and exact.any()
        # One small sum, or one with no successes, comes about by chance too often.
        telling = exact & (size >= _TELLING_TOTAL) & (self.counts[0] != 0)
        return possible and (exact.sum() > 1 or telling.any()), possible

    def fits(self, rows: Mask, details: Mask) -> Integers:
        """For each of the rows, the best `_Fit` to any set of details that it may stand for."""
        best = np.zeros(rows.size, dtype=np.int64)
        for pool, group in self._ways(rows, details) if rows.any() else ():
            fits = _fits([values[pool] for values in self.counts], details[pool], group)
            best[pool] = np.maximum(best[pool], fits * rows[pool])
        return best

    def _ways(self, rows: Mask, details: Mask) -> Iterator[tuple[Integers, Integers]]:
        """Each way to pair some of the rows with details: all of those, and a group for each."""
        # A column of numbers may be a year or a rate, and one of text a label or a remark.
        texts = [c for c in self.columns if c.groups or not c.numeric]
        suspects, others = np.flatnonzero(rows), np.flatnonzero(details)
        for columns in (self.columns, texts, [c for c in self.columns if c.groups]):
            # A value that no detail has, such as the code of a whole country, restricts nothing.
            binding = [np.isin(c.codes[suspects], c.codes[others], kind="table") for c in columns]
            pattern, first = group_codes([b.astype(np.int64) for b in binding], suspects.size)
            for each in np.argsort(-np.bincount(pattern))[:_PATTERNS]:
                tried, pool = suspects[pattern == each], others
                codes = [c.codes for c, b in zip(columns, binding, strict=True) if b[first[each]]]
                for labels in codes:
                    pool = pool[np.isin(labels[pool], labels[tried], kind="table")]
                pool = np.concatenate([tried, pool])
                yield pool, group_codes([labels[pool] for labels in codes], pool.size)[0]
        yield np.arange(rows.size), np.cumsum(rows)
        yield np.arange(rows.size), np.cumsum(rows) - rows

    def times_in_group(self, group: Integers, rows: Mask) -> Floats:
        """How many times its group holds a row or a label, where most groups are such a multiple.

        It is 0 for all but the largest of a group, which equals the rest if it is there twice.
        """
        counts = [np.nan_to_num(values) * rows for values in self.counts]
        sums = [added(values, group, int(group.max(initial=0)) + 1) for values in counts]
        sizes = added(np.sign(counts[-1]), group, sums[0].size)
        several = sizes > 2
        if several.any() and 2 * may_be_multiples(sums)[several].sum() >= several.sum():
            for column in (None, *(c for c in self.columns if not c.groups)):
                labels = np.arange(group.size) if column is None else column.codes
                part, first = group_codes([group, labels], group.size)
                parts = [added(values, part, first.size) for values in counts]
                times = _times_in_sum(parts, group[first], sums)
                # The rows of a total are larger than others, and so fewer than their share.
                times *= times * added(np.sign(counts[-1]), part, first.size) < sizes[group[first]]
                if 2 * np.count_nonzero(times) >= several.sum():
                    return times[part] * rows
        return np.zeros(group.size)


def _fits(counts: Sequence[Floats], details: Mask, group: Integers) -> Integers:
    """The `_Fit` of each row to the details of its group."""

    def of_details(values: Any) -> Floats:
        return added(np.where(details, values, 0.0), group, int(group.max()) + 1)[group]

    several = of_details(counts[-1] != 0) > 1
    near = exact = of_details(details) > 0
    for values in counts:
        total, withheld = of_details(np.nan_to_num(values)), of_details(np.isnan(values)) > 0
        excused = np.isnan(values) | (withheld & (values >= total))
        same = np.isclose(values, total, rtol=1e-12, atol=0)
        near = near & (excused | same | (several & (abs(values - total) <= _ROUNDING * total)))
        exact = exact & (excused | same)
    exact = exact & (same | (values > total) & (len(counts) == 1))
    grades = [several & exact, several & near & (values > 0), near]
    return np.select(grades, list(_Fit)[:0:-1])


def _times_in_sum(parts: Sequence[Floats], group: Integers, sums: Sequence[Floats]) -> Floats:
    """The multiple that a group is of its one largest part, if it is an exact one, or else 0."""
    size, largest = parts[-1], np.zeros(sums[-1].size)
    np.maximum.at(largest, group, size)
    top = (size == largest[group]) & (size >= _TELLING_TOTAL)
    times = np.round(sums[-1][group] / np.maximum(size, 1))
    # Each level below the top has two parts or more.
    top &= np.bincount(group[size > 0], minlength=largest.size)[group] >= np.maximum(
        2 * times - 1, 3
    )
    for own, whole in zip(parts, sums, strict=True):
        top &= times * own == whole[group]
    alone = np.bincount(group[size == largest[group]], minlength=largest.size)[group] == 1
    return np.where(top & alone & (times > 1), times, 0.0)
