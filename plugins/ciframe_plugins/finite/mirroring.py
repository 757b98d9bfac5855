"""A method whose upper limit is the mirror image of a lower one."""

from abc import abstractmethod

import numpy as np

from ciframe import finite
from ciframe.numerics import Floats, Pair


class Mirroring(finite.Formula):
    """U(x) = N - L(n - x), in counts."""

    __slots__ = ()

    @abstractmethod
    def lower(self, x: Floats, n: Floats, population: Floats, alpha: float) -> Floats:
        """The least number of successes in the population."""

    def formula(self, x: Floats, n: Floats, population: Floats, alpha: float) -> Pair:
        twice = np.concatenate([n, n]), np.concatenate([population, population])
        least = self.lower(np.concatenate([x, n - x]), *twice, alpha)
        return least[: x.size] / population, (population - least[x.size :]) / population
