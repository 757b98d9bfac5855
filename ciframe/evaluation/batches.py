"""Tables that are measured in one pass. A lone table is a batch of one."""

from collections.abc import Sequence
from functools import cached_property

import attrs
import numpy as np

from ciframe.evaluation.averages import BetaWeight
from ciframe.evaluation.stretches import Stretches
from ciframe.model import ALPHA_TOLERANCE, Limits
from ciframe.model.limits import one_sided
from ciframe.numerics import Floats


@attrs.frozen(slots=False, eq=False)
class Batch:
    """Each measure is found for all the tables when it is first asked of one."""

    tables: Sequence[Limits]

    @cached_property
    def stretches(self) -> Stretches:
        """The coverage of every table."""
        return Stretches.of(self.tables)

    @cached_property
    def max_miss(self) -> Floats:
        """The suprema of the non-coverage."""
        return self.stretches.greatest()

    @cached_property
    def mean_miss(self) -> Floats:
        """Its integrals."""
        return BetaWeight().mean_miss(self.tables)

    @cached_property
    def deficit(self) -> Floats:
        """The areas by which it exceeds alpha."""
        return self.stretches.beyond(self._alphas, ALPHA_TOLERANCE)[1]

    @cached_property
    def upper_bounds(self) -> "Batch":
        """The tables [0, U], which miss where a set lies wholly below p."""
        return Batch([one_sided(table, "upper") for table in self.tables])

    @cached_property
    def lower_bounds(self) -> "Batch":
        """The tables [L, 1]."""
        return Batch([one_sided(table, "lower") for table in self.tables])

    @property
    def _alphas(self) -> Floats:
        return np.array([table.alpha for table in self.tables])
