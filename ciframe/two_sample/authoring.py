"""Making a method for two samples from a function."""

from collections.abc import Callable, Iterable
from typing import Any

from numpy.typing import ArrayLike

from ciframe.model import traits as traits_of
from ciframe.model.contrasts import Contrast, TwoSampleFormula
from ciframe.model.functions import Decorated, Function, stated
from ciframe.numerics.arrays import Floats


def procedure(
    name: str, contrast: str = Contrast.DIFFERENCE, claims: Iterable[str] = (), **traits: Any
) -> Callable[[Function], TwoSampleFormula]:
    """Make a method from a function `(x1, n1, x2, n2, alpha) -> (lower, upper)` on float arrays.

    The result is clipped to the range of the contrast. The rest is as for `ciframe.procedure`.
    """
    given, served = stated("two_sample.procedure", name, claims, traits), Contrast.named(contrast)

    def decorate(function: Function) -> TwoSampleFormula:
        made = _Decorated.of(name, function, given, contrast=served)
        traits_of(made)  # Refuses a claim that is only for one sample.
        return made

    return decorate


class _Decorated(Decorated, TwoSampleFormula):
    _counts = ("x1", "n1", "x2", "n2")

    contrast = Contrast.DIFFERENCE

    def formula(
        self, x1: Floats, n1: Floats, x2: Floats, n2: Floats, alpha: float
    ) -> tuple[ArrayLike, ArrayLike]:
        return self._limits((x1, n1, x2, n2), alpha)
