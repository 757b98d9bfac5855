"""Sums over the rows that share their keys. Tallies of the parts of a table add up to its own."""

from collections.abc import Sequence
from typing import Self

import attrs
import numpy as np

from ciframe.numerics.arrays import Floats, Integers, Mask
from ciframe.reading.columns import Column, group_codes
from ciframe.reading.sheet import Sheet
from ciframe.tables.request import Roles
from ciframe.tables.rows import Rows

SUMS = ("successes", "trials", "missing", "rows", "reported", "unknown")
"""`missing` is what the rows with a missing count stand for. The last three count rows as they
are written: all, those whose missing count draws a warning, and those with no frequency."""

FIRSTS = ("line", "reported_line")


@attrs.frozen(eq=False)
class Tallies:
    """The keys of each tally, its `SUMS` and its `FIRSTS`."""

    keys: list[Column]
    labelled: Mask
    """The tallies of rows that are labelled as totals, which are kept apart."""
    values: dict[str, Floats]

    @classmethod
    def of(
        cls, sheet: Sheet, roles: Roles, rows: Rows, labelled: Mask, repeats: Floats | float = 1.0
    ) -> Self:
        """A tally for each row of a sheet, which stands for `repeats` rows just like it."""
        unknown, absent = np.isnan(rows.frequency), np.isnan(rows.x + rows.n)
        weight = np.where(unknown, 0, rows.frequency) * repeats
        values = {
            "successes": np.where(absent, 0, rows.x) * weight,
            "trials": np.where(absent, 0, rows.n) * weight,
            "missing": absent * weight + unknown * repeats,
            "rows": np.broadcast_to(repeats, len(sheet)),
            "reported": rows.reported * repeats,
            "unknown": unknown * repeats,
            "line": sheet.lines.astype(np.float64),
            "reported_line": np.where(rows.reported, sheet.lines, np.inf),
        }
        return cls([sheet.columns[key] for key in roles.keys], labelled, values)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The tallies of several parts, one after another."""
        return cls(
            [Column.joined(keys) for keys in zip(*(part.keys for part in parts), strict=True)],
            np.concatenate([part.labelled for part in parts]),
            {name: np.concatenate([p.values[name] for p in parts]) for name in parts[0].values},
        )

    def __len__(self) -> int:
        return self.labelled.size

    def __getitem__(self, name: str) -> Floats:
        return self.values[name]

    def take(self, rows: Integers) -> Self:
        """Only these tallies."""
        values = {name: each[rows] for name, each in self.values.items()}
        return type(self)([key.take(rows) for key in self.keys], self.labelled[rows], values)

    def merged(self, codes: Sequence[Integers] | None = None) -> Self:
        """One tally for each combination of keys, in the order of first appearance.

        `codes` are those of the keys, if they are at hand.
        """
        codes = [key.distinct()[1] for key in self.keys] if codes is None else codes
        group, first = group_codes([*codes, self.labelled.astype(np.int64)], len(self))
        values = {name: added(self[name], group, first.size) for name in SUMS}
        for name in FIRSTS:
            values[name] = np.full(first.size, np.inf)
            np.minimum.at(values[name], group, self[name])
        return type(self)([key.take(first) for key in self.keys], self.labelled[first], values)


def added(values: Floats, group: Integers, size: int) -> Floats:
    """The sum of the values in each of so many groups."""
    return np.bincount(group, values, size).astype(np.float64)
