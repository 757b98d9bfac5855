"""What `annotate` was asked for, of a frame or of a file."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, NamedTuple

import attrs

from ciframe.intervals.sides import two_sided_alpha
from ciframe.model import InputError, Procedure
from ciframe.model.arguments import as_scale, as_users_alpha, many_alphas
from ciframe.model.contrasts import Contrast
from ciframe.model.errors import unknown_name
from ciframe.reading.marks import Marks
from ciframe.reading.numerals import NumberReader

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


def _levels(alpha: Any) -> dict[str, float]:
    """Each alpha, under the ending of its columns' names."""
    if not isinstance(alpha, Iterable) or isinstance(alpha, str) or not getattr(alpha, "ndim", 1):
        return {"": as_users_alpha(alpha)}
    return {f"_{_percent(each)}": each for each in many_alphas(alpha)}


def _percent(alpha: float) -> str:
    units = 10**44 - int(Decimal(f"{alpha:.12g}").scaleb(44))
    return f"{units // 10**42}.{units % 10**42:042}".rstrip("0").rstrip(".")


@attrs.frozen(kw_only=True)
class Request:
    """The arguments of `annotate`, known to fit together."""

    successes: Any
    trials: Any
    failures: Any
    outcome: Any
    frequency: Any
    by: list[Any]
    success: Marks = attrs.field(converter=Marks)
    missing: Marks = attrs.field(converter=Marks)
    categories: bool
    totals: str
    procedure: Procedure
    levels: dict[str, float] = attrs.field(converter=_levels)
    bound: str
    fractional: bool
    per: float = attrs.field(converter=as_scale)
    prefix: str
    versus: Any = None
    contrast: str | None = None
    on_command_line: bool = False

    def __attrs_post_init__(self) -> None:
        option = self.option
        given = [v is not None for v in (self.successes, self.trials, self.failures, self.outcome)]
        if given not in ([1, 1, 0, 0], [1, 0, 1, 0], [0, 0, 0, 1]):
            raise InputError(
                f"name the columns: {option('successes')} with one of {option('trials')} and "
                f"{option('failures')}, or else {option('outcome')}"
            )
        for name in ("success", "categories"):
            if getattr(self, name) and self.outcome is None:
                raise InputError(f"{option(name)} goes with {option('outcome')}")
        if self.success and self.categories:
            raise InputError(f"give {option('success')} or {option('categories')}, not both")
        if self.frequency is not None and not self.grouped:
            raise InputError(f"{option('frequency')} weighs rows in a sum, so add {option('by')}")
        for value in (value for value in self.success.given if value in self.missing):
            raise InputError(f"{value!r} cannot mark both a success and a missing value")
        if self.totals not in TOTALS:
            raise unknown_name("choice for totals", self.totals, TOTALS)
        for alpha in self.levels.values():
            two_sided_alpha(self.procedure, alpha, self.bound)
        if self.versus is not None:
            self._check_versus()
        elif self.contrast is not None:
            raise InputError(f"{option('contrast')} goes with {option('versus')}")

    def _check_versus(self) -> None:
        versus = self.option("versus")
        if not self.by:
            raise InputError(f"{versus} names one of the groups, so add {self.option('by')}")
        if isinstance(self.versus, Iterable) and not isinstance(self.versus, str | bytes):
            raise InputError(f"{versus} takes one value of {self.by[-1]!r}, not {self.versus!r}")
        if self.fractional:
            raise InputError(f"{versus} needs whole counts, so it does not go with fractional")
        Contrast.named(self.contrast or Contrast.DIFFERENCE)

    @property
    def inputs(self) -> dict[str, Any]:
        """The columns of counts, outcomes and frequencies, by role."""
        roles = ("successes", "trials", "failures", "outcome", "frequency")
        return {role: name for role in roles if (name := getattr(self, role)) is not None}

    @property
    def grouped(self) -> bool:
        """Whether the result has a row for each group, and not for each row."""
        return self.outcome is not None or bool(self.by)

    def option(self, name: str, value: object = "") -> str:
        """An option as the user would write it."""
        if self.on_command_line:
            return f"--{name} {value}".strip()
        return f"{name}={value!r}" if value != "" else f"{name}="

    def roles(self, position: Callable[[Any], int]) -> Roles:
        """Find the columns, of which no two inputs may be the same."""
        found: dict[int, str] = {}
        for role, name in self.inputs.items():
            if (other := found.setdefault(position(name), role)) != role:
                raise InputError(f"{other} and {role} are the same column, {name!r}")
        groups = list(dict.fromkeys(map(position, self.by)))
        outcome = None if self.outcome is None else position(self.outcome)
        if self.categories and outcome in groups:
            raise InputError(f"{self.outcome!r} cannot give both the groups and the categories")
        return Roles(groups, outcome, [column for column in found if column != outcome])

    def shown(self, roles: Roles) -> list[int]:
        """The columns that label the rows of a grouped result."""
        return roles.keys if self.categories else roles.groups

    def number_reader(self, decimal: str | None = None) -> NumberReader:
        """A reader for the columns of counts."""
        advice = f"; if that marks a missing value, name it with {self.option('missing')}"
        return NumberReader(decimal, not self.fractional, self.missing, advice)

    def added_names(self, kept: Iterable[Any]) -> list[str]:
        """The names of the new columns, none of which may be taken."""
        tallies = ["successes", "trials", "missing"] if self.grouped else []
        limits = [side + ending for ending in self.levels for side in ("lower", "upper")]
        contrasts = ["contrast", *(f"contrast_{name}" for name in limits)]
        added = [*tallies, "estimate", *limits, *contrasts * (self.versus is not None)]
        names = [self.prefix + name for name in added]
        for name in sorted(set(names).intersection(kept)):
            raise InputError(
                f"there is a column {name!r} already; give the new columns a prefix with "
                + self.option("prefix")
            )
        return names
