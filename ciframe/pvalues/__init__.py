"""P-values that agree with a method's confidence sets."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ciframe import defaults
from ciframe.calls import domain_of
from ciframe.intervals import fraction_advice
from ciframe.model import label
from ciframe.pvalues.brackets import announced
from ciframe.pvalues.direct import has_own_pvalue, own_pvalues
from ciframe.pvalues.hypotheses import Hypotheses, read_nulls, require_test
from ciframe.pvalues.inversion import inverted
from ciframe.registry import Method, get

__all__ = ["pvalue"]


def pvalue(
    x: ArrayLike,
    n: ArrayLike,
    p: ArrayLike,
    method: Method = defaults.METHOD,
    alternative: str = "two-sided",
    *,
    fractional: bool = False,
    bracket: bool = False,
) -> Any:
    """The p-value of the proportion p: the alpha at which it leaves the method's set.

    The method must claim `nested`. "less" goes with `bound="upper"`, and "greater" with
    `bound="lower"`. x, n and p broadcast and keep their labels, as in `interval`.

    Beyond the method's range of alpha only a bound is known. That comes with a warning, and as a
    scalar it prints as `< 1e-30` or `> 0.5`. `bracket=True` gives instead the least and the
    greatest that each p-value can be, which are equal unless it is a bound.
    """
    procedure = get(method)
    require_test(procedure, alternative)
    columns, pairing = read_nulls(x, n, p, fraction_advice(procedure, fractional))
    usable = (columns[0] >= 0) & (columns[1] > 0) & (columns[2] >= 0)
    tests = Hypotheses(procedure, alternative, *columns)[usable]
    domain = domain_of(procedure)
    usual = min(max(defaults.ALPHA, domain.min_alpha), domain.max_alpha)
    domain.require(procedure.name, tests.n.max(initial=1), usual)

    least, most = np.full((2, usable.size), np.nan)
    if has_own_pvalue(procedure):
        least[usable] = most[usable] = own_pvalues(tests)
    else:
        least[usable], most[usable] = inverted(tests, usual)
    if bracket:
        return pairing.restore(least, "least"), pairing.restore(most, "most")
    return announced(least, most, pairing, label(procedure))
