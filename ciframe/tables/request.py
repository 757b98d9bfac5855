"""What `annotate` was asked for, of a frame or of a file. Each idea checks its own options."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import attrs

from ciframe.model import InputError
from ciframe.model.errors import unknown_name
from ciframe.model.wording import option
from ciframe.reading.marks import Marks
from ciframe.reading.numerals import NumberReader
from ciframe.tables.rates import Rates
from ciframe.tables.selection import Where
from ciframe.tables.versus import Versus

TOTALS = ("auto", "keep", "drop")


class Roles(NamedTuple):
    """The positions of the columns that a request names."""

    groups: list[int]
    outcome: int | None
    counts: list[int]
    """Successes with trials or failures, if there is no outcome; then any frequency."""

    @property
    def keys(self) -> list[int]:
        """The columns by which rows are added up."""
        return self.groups if self.outcome is None else [*self.groups, self.outcome]


@attrs.frozen(kw_only=True)
class Counting:
    """Which columns hold the counts or the outcomes, and what their cells mean."""

    successes: Any
    trials: Any
    failures: Any
    outcome: Any
    frequency: Any
    success: Marks = attrs.field(converter=Marks)
    missing: Marks = attrs.field(converter=Marks)
    categories: bool
    totals: str
    blank: str | None = None

    def __attrs_post_init__(self) -> None:
        if self.columns.keys() - {"frequency"} not in (
            {"successes", "trials"},
            {"successes", "failures"},
            {"outcome"},
        ):
            raise InputError(
                f"name the columns: {option('successes')} with one of {option('trials')} and "
                f"{option('failures')}, or else {option('outcome')}"
            )
        for name in ("success", "categories", "blank"):
            if getattr(self, name) and self.outcome is None:
                raise InputError(f"{option(name)} goes with {option('outcome')}")
        if self.success and self.categories:
            raise InputError(f"give {option('success')} or {option('categories')}, not both")
        for value in self.success.given:
            if value in self.missing:
                raise InputError(f"{value!r} cannot mark both a success and a missing value")
        if self.totals not in TOTALS:
            raise unknown_name("choice for totals", self.totals, TOTALS)

    @property
    def columns(self) -> dict[str, Any]:
        """The names of the columns, by role."""
        roles = ("successes", "trials", "failures", "outcome", "frequency")
        return {role: name for role in roles if (name := getattr(self, role)) is not None}


@attrs.frozen(kw_only=True)
class Request:
    """The arguments of `annotate`, known to fit together."""

    counting: Counting
    by: list[Any]
    rates: Rates
    versus: Versus | None
    prefix: str
    where: tuple[Where, ...] = ()

    def __attrs_post_init__(self) -> None:
        if self.counting.frequency is not None and not self.grouped:
            raise InputError(f"{option('frequency')} weighs rows in a sum, so add {option('by')}")
        if self.versus and not self.by:
            raise InputError(f"{option('versus')} names one of the groups, so add {option('by')}")
        if self.versus and self.rates.fractional:
            raise InputError(
                f"{option('versus')} needs whole counts, so it does not go with fractional"
            )

    @property
    def columns(self) -> list[Any]:
        """The names of all the columns that the table must have."""
        return [*self.counting.columns.values(), *self.by, *(each.column for each in self.where)]

    @property
    def grouped(self) -> bool:
        """Whether the result has a row for each group, and not for each row."""
        return self.counting.outcome is not None or bool(self.by)

    def roles(self, position: Callable[[Any], int]) -> Roles:
        """Find the columns, of which no two inputs may be the same."""
        found: dict[int, str] = {}
        for role, name in self.counting.columns.items():
            if (other := found.setdefault(position(name), role)) != role:
                raise InputError(f"{other} and {role} are the same column, {name!r}")
        groups = list(dict.fromkeys(map(position, self.by)))
        name = self.counting.outcome
        outcome = None if name is None else position(name)
        if self.counting.categories and outcome in groups:
            raise InputError(f"{name!r} cannot give both the groups and the categories")
        return Roles(groups, outcome, [column for column in found if column != outcome])

    def shown(self, roles: Roles) -> list[int]:
        """The columns that label the rows of a grouped result."""
        return roles.keys if self.counting.categories else roles.groups

    def number_reader(self, decimal: str | None = None) -> NumberReader:
        """A reader for the columns of counts."""
        advice = f"; if that marks a missing value, name it with {option('missing')}"
        return NumberReader(decimal, not self.rates.fractional, self.counting.missing, advice)

    def added_names(self, kept: Iterable[Any], *, any_case: bool = False) -> list[str]:
        """The names of the new columns, none of which may be taken, perhaps in `any_case`."""
        added = ["successes", "trials", "missing"] if self.grouped else []
        added += ["estimate", *self.rates.limit_names]
        if self.versus:
            added += ["contrast", *(f"contrast_{name}" for name in self.rates.limit_names)]
        names = [self.prefix + name for name in added]
        lowered = {name.lower() for name in names}
        for name in kept:
            if name in names or (any_case and name.lower() in lowered):
                raise InputError(
                    f"there is a column {name!r} already; give the new columns a prefix with "
                    + option("prefix")
                )
        return names
