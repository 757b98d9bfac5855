"""A method for two samples along a path through its counts, which is a method for one sample.

That lets the checks of how a method is written, and of what it remembers, serve both kinds.
"""

from typing import Any

import attrs
import numpy as np
from scipy.special import expit

from ciframe.model import Domain, Formula, Violation, label, traits
from ciframe.model.contrasts import Contrast, TwoSampleFormula
from ciframe.numerics import Floats, Pair
from ciframe.two_sample import case
from ciframe.two_sample.calls import bounds, domain_of

_CAUSES = {
    "deterministic": "a later call gives other limits",
    "independent-calls": "the limits depend on the calls that came before",
    "independent-rows": "the limits depend on the rows beside this one",
    "thread-safe": "on threads it gives other limits",
}


@attrs.frozen
class Path(Formula):
    """The limits at x1 = x and n1 = n, squeezed into [0, 1]."""

    _method: TwoSampleFormula

    @property
    def name(self) -> str:
        return label(self._method)

    @property
    def domain(self) -> Domain:
        return domain_of(self._method)

    @property
    def thread_safe(self) -> bool:
        return traits(self._method).thread_safe

    @property
    def scalar(self) -> bool:
        return traits(self._method).scalar

    def formula(self, x: Floats, n: Floats, alpha: float) -> Pair:
        ends = bounds(self._method, (x, n, *_second_group(x, n)), alpha)
        lower, upper = expit(Contrast.named(self._method.contrast).linked(np.array(ends)))
        return lower, upper


def for_two_samples(name: str, found: Violation) -> case.Violation:
    """A witness on the path against the named check, at the counts that it stands for."""
    x2, n2 = map(int, _second_group(found.x or 0, found.n))
    sizes: dict[str, Any] = {"n1": found.n, "n2": n2, "alpha": found.alpha, "amount": found.amount}
    if found.x is None or name not in _CAUSES:
        return case.Violation(**sizes, detail=found.detail)
    return case.Violation(**sizes, x1=found.x, x2=x2, detail=_CAUSES[name])


def _second_group(x: Any, n: Any) -> tuple[Any, Any]:
    n2 = n - n // 3
    return (3 * x + 1) % (n2 + 1), n2
