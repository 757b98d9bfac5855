"""What most methods for pairs have in common: the upper limit mirrors the lower."""

from abc import abstractmethod

import attrs
import numpy as np

from ciframe import paired
from ciframe.numerics import Floats, Pair

OF_RATES = (paired.Contrast.DIFFERENCE, paired.Contrast.RATIO)
"""The contrasts of the two rates of success."""


@attrs.frozen
class Exchanging(paired.Formula):
    """A formula whose upper limit is the lower one with `first` and `second` exchanged."""

    contrast: paired.Contrast

    @abstractmethod
    def lower(self, a: Floats, b: Floats, c: Floats, d: Floats, alpha: float) -> Floats:
        """The lower limits. As in the papers, a, b, c and d are both, first, second and neither."""

    def formula(
        self, both: Floats, first: Floats, second: Floats, neither: Floats, alpha: float
    ) -> Pair:
        a, b, c, d = np.hstack([[both, first, second, neither], [both, second, first, neither]])
        lower, exchanged = np.split(self.lower(a, b, c, d, alpha), 2)
        return lower, self.contrast.mirror(exchanged)
