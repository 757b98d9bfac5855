"""What a check on two samples looks at."""

from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from typing import Self

import attrs
import numpy as np

from ciframe.model import RangeError
from ciframe.model.contrasts import Contrast, TwoSampleFormula
from ciframe.model.measures import Witness
from ciframe.numerics import Floats
from ciframe.two_sample.calls import crossed, require
from ciframe.two_sample.evaluation import Evaluation
from ciframe.two_sample.table import Limits, Setting

Source = Callable[[int, int, float], Floats]
"""From n1, n2 and alpha to the lower and the upper limits, with a row for each x1."""

Counts = Callable[[int], Floats]
"""From n to some counts in rising order, which hold n - x with each x."""


@attrs.frozen(kw_only=True)
class Violation(Witness):
    """A witness against a property: where it fails, at counts or at a point, and by how much."""

    n1: int
    n2: int
    alpha: float
    x1: int | None = None
    x2: int | None = None
    p1: float | None = None
    p2: float | None = None
    amount: float
    detail: str = ""


def every_count(n: int) -> Floats:
    """The counts of a whole table."""
    return np.arange(n + 1.0)


@attrs.frozen(slots=False)
class Case:
    """The intervals for one setting, and the neighbouring ones that some properties compare.

    What is not to be had raises `RangeError`, which leaves a check undecided.
    """

    setting: Setting
    smaller_alpha: float
    _source: Source
    counts: Counts = every_count

    @classmethod
    def of_table(cls, table: Limits) -> Self:
        """A table on its own."""

        def source(*asked: float) -> Floats:
            if asked != table.setting[1:]:
                raise RangeError(f"the table is for {table.setting}")
            return np.array([table.lower, table.upper])

        return cls(table.setting, table.alpha, source)

    def __str__(self) -> str:
        return str(self.setting)

    @property
    def contrast(self) -> Contrast:
        """What the limits are for."""
        return Contrast(self.setting.contrast)

    @property
    def ends(self) -> Floats:
        """The lower and the upper limits."""
        return self._source(*self.setting[1:])

    @property
    def exchanged(self) -> Floats:
        """The limits for the same counts, with the second group given first."""
        _, n1, n2, alpha = self.setting
        return self._source(n2, n1, alpha).transpose(0, 2, 1)

    @property
    def wider(self) -> Floats:
        """The limits at the next higher level."""
        _, n1, n2, alpha = self.setting
        if not self.smaller_alpha < alpha:
            raise RangeError("there is no higher level to compare with")
        return self._source(n1, n2, self.smaller_alpha)

    @cached_property
    def evaluation(self) -> Evaluation:
        """The exact measures of the table."""
        if self.counts is not every_count:
            raise RangeError("coverage needs a whole table")
        lower, upper = self.ends
        return Evaluation(Limits(*self.setting[1:], lower, upper, self.contrast))

    def witness(self, amount: float, detail: str, **place: float) -> Violation:
        """A violation in this setting."""
        _, n1, n2, alpha = self.setting
        return Violation(n1=n1, n2=n2, alpha=alpha, amount=float(amount), detail=detail, **place)  # type: ignore[arg-type]


def cases_of(
    procedure: TwoSampleFormula, counts: Counts = every_count
) -> Callable[[int, int, float, float], Case]:
    """A function from n1, n2, alpha and a smaller alpha to a case. The cases share their limits."""
    source = lru_cache(maxsize=512)(partial(_solved, procedure, counts))
    served = str(Contrast.named(procedure.contrast))
    return lambda n1, n2, alpha, smaller: Case(
        Setting(served, n1, n2, alpha), smaller, source, counts
    )


def _solved(procedure: TwoSampleFormula, counts: Counts, n1: int, n2: int, alpha: float) -> Floats:
    require(procedure, max(n1, n2), alpha, table=counts is every_count)
    return np.array(crossed(procedure, counts(n1), n1, counts(n2), n2, alpha))
