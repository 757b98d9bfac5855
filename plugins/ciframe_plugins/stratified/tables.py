"""The counts of some tables, with a row for each table and a column for each stratum."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ciframe.numerics import Floats

Rows = NDArray[np.intp]


class Tables(NamedTuple):
    """In each stratum, x1 of n1 against x2 of n2."""

    x1: Floats
    n1: Floats
    x2: Floats
    n2: Floats

    def take(self, rows: Rows) -> "Tables":
        """Some of the tables."""
        return Tables(*(each[rows] for each in self))

    def exchanged(self) -> "Tables":
        """The tables with the second group first."""
        return Tables(self.x2, self.n2, self.x1, self.n1)

    def weights(self) -> Floats:
        """Mantel and Haenszel's, which add up to 1 in each table."""
        weights = self.n1 * self.n2 / (self.n1 + self.n2)
        return np.asarray(weights / weights.sum(axis=1, keepdims=True))
