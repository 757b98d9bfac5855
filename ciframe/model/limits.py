"""A procedure's whole answer for one n and one level."""

from collections.abc import Iterable
from typing import Any

import attrs
import numpy as np
from numpy.typing import ArrayLike

from ciframe.model.arguments import as_alpha, as_trials, as_whole
from ciframe.model.display import Tabular
from ciframe.model.errors import InputError, RangeError
from ciframe.numerics.arrays import Floats, Integers

Ends = tuple[float, float]


def _count(x: object) -> int:
    return as_whole(x, "the x of a gap", least=0)


@attrs.frozen(order=True)
class Gap:
    """The open stretch (start, stop) that is missing from the set of the count x."""

    x: int = attrs.field(converter=_count)
    start: float = attrs.field(converter=float)
    stop: float = attrs.field(converter=float)


def read_only(values: ArrayLike) -> Floats:
    """Limits as an array of their own that cannot be changed."""
    try:
        array = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"limits must be numbers: {error}") from None
    array.flags.writeable = False
    return array


def _in_order(gaps: Iterable[Gap]) -> tuple[Gap, ...]:
    return tuple(sorted(gaps))


BY_VALUE = attrs.cmp_using(eq=np.array_equal)


@attrs.frozen
class Limits(Tabular):
    """The confidence set of each count x = 0…n: [lower[x], upper[x]] less its gaps."""

    n: int = attrs.field(converter=as_trials)
    alpha: float = attrs.field(converter=as_alpha)
    lower: Floats = attrs.field(converter=read_only, eq=BY_VALUE, hash=False)
    upper: Floats = attrs.field(converter=read_only, eq=BY_VALUE, hash=False)
    gaps: tuple[Gap, ...] = attrs.field(default=(), converter=_in_order)

    def __attrs_post_init__(self) -> None:
        if not self.lower.shape == self.upper.shape == (self.n + 1,):
            raise InputError(
                f"n = {self.n} needs {self.n + 1} lower and upper limits, one for each x, "
                f"not the shapes {self.lower.shape} and {self.upper.shape}"
            )
        if (x := first_invalid(self.lower, self.upper)) is not None:
            raise InputError(f"at x = {x}, {describe_invalid(self.lower[x], self.upper[x])}")
        previous = None
        for gap in self.gaps:
            if gap.x > self.n:
                raise InputError(f"{gap} belongs to no count up to n = {self.n}")
            floor = previous.stop if previous and previous.x == gap.x else self.lower[gap.x]
            if not floor <= gap.start < gap.stop <= self.upper[gap.x]:
                raise InputError(f"{gap} is empty, overlaps another, or is outside its limits")
            previous = gap

    def __reduce__(self) -> tuple[Any, ...]:
        # Through the constructor, so that a copy's arrays are read-only too.
        return type(self), (self.n, self.alpha, self.lower, self.upper, self.gaps)

    @property
    def lengths(self) -> Floats:
        """The length of each set, gaps left out."""
        x, start, stop = self.segments()
        return np.bincount(x, stop - start).astype(np.float64)

    def segments(self) -> tuple[Integers, Floats, Floats]:
        """The closed intervals that make up the sets, in order: count, start and stop."""
        x = np.arange(self.n + 1)
        if not self.gaps:
            return x, self.lower, self.upper
        at = np.array([gap.x for gap in self.gaps])
        start = np.insert(self.lower, at + 1, [gap.stop for gap in self.gaps])
        stop = np.insert(self.upper, at, [gap.start for gap in self.gaps])
        return np.insert(x, at, at), start, stop

    def rounded(self, decimals: int) -> "Limits":
        """The table as it would be printed, each number rounded to the nearest."""
        decimals = as_whole(decimals, "decimals", least=0)
        lower, upper = (
            [round(v, decimals) for v in side.tolist()] for side in (self.lower, self.upper)
        )
        ends = [(gap.x, round(gap.start, decimals), round(gap.stop, decimals)) for gap in self.gaps]
        gaps = [Gap(x, start, stop) for x, start, stop in ends if start < stop]
        return Limits(self.n, self.alpha, lower, upper, gaps)

    def rows(self) -> list[dict[str, Any]]:
        """One dict for each count. A table with gaps has them as text, `start..stop`."""
        pairs = enumerate(zip(self.lower.tolist(), self.upper.tolist(), strict=True))
        rows: list[dict[str, Any]] = [
            {"n": self.n, "alpha": self.alpha, "x": x, "lower": lower, "upper": upper}
            for x, (lower, upper) in pairs
        ]
        if self.gaps:
            for row in rows:
                row["gaps"] = ""
            for gap in self.gaps:
                rows[gap.x]["gaps"] = f"{rows[gap.x]['gaps']} {gap.start!r}..{gap.stop!r}".strip()
        return rows


def one_sided(table: Limits, bound: str, alpha: float | None = None) -> Limits:
    """The table [0, U] of an "upper" bound or [L, 1] of a "lower" one, perhaps at another alpha."""
    zeros = np.zeros(table.n + 1)
    lower, upper = (zeros, table.upper) if bound == "upper" else (table.lower, zeros + 1)
    return Limits(table.n, alpha or table.alpha, lower, upper)


def only_case(table: Limits) -> RangeError:
    """The error for asking a table about another n or alpha."""
    return RangeError(f"the table is for n = {table.n} and alpha = {table.alpha:g}")


def first_invalid(lower: Floats, upper: Floats, ends: Ends = (0, 1)) -> int | None:
    """The first flat position at which the limits are not in order between the ends."""
    valid = (lower >= ends[0]) & (lower <= upper) & (upper <= ends[1])
    return None if np.count_nonzero(valid) == valid.size else int(np.argmin(valid))


def describe_invalid(lower: float, upper: float, ends: Ends = (0, 1)) -> str:
    """Why two numbers are not the limits of an interval."""
    if np.isnan(lower) or np.isnan(upper):
        fault = "hold a NaN"
    else:
        fault = "have lower > upper" if lower > upper else f"are outside [{ends[0]:g}, {ends[1]:g}]"
    return f"the limits ({float(lower)!r}, {float(upper)!r}) {fault}"
