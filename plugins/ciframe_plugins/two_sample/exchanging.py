"""What most methods for two samples have in common: the upper limit mirrors the lower."""

from abc import abstractmethod

import attrs
import numpy as np

from ciframe import two_sample
from ciframe.numerics import Floats, Pair


@attrs.frozen
class Exchanging(two_sample.Formula):
    """A formula whose upper limit is the lower one with the groups exchanged."""

    contrast: two_sample.Contrast

    @abstractmethod
    def lower(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Floats:
        """The lower limits."""

    def formula(self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float) -> Pair:
        both = np.append(x1, x2), np.append(n1, n2), np.append(x2, x1), np.append(n2, n1)
        lower = self.lower(*both, alpha)
        return lower[: x1.size], self.contrast.mirror(lower[x1.size :])
