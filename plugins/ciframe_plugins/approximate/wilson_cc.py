"""The Wilson interval with a continuity correction."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair
from ciframe_plugins.approximate.wilson import wilson


@ciframe.procedure(
    "wilson-cc",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Casella's comment on Brown, Cai and DasGupta (2001)",
    aliases=["wilsoncc", "wilson-correct", "prop.test"],
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def wilson_cc(x: Floats, n: Floats, alpha: float) -> Pair:
    """The score interval with a continuity correction.

        Wilson's lower limit for x - 1/2, and its upper limit for x + 1/2

    Boundary: L(0) = 0 and U(n) = 1.

    Advice: it is about as long as Clopper-Pearson, yet not strict. For a guarantee, use an exact
    method. R's `prop.test` differs where x is within 1/2 of n times its null p: it shrinks the
    correction to that distance, so at 30/60 it gives `wilson`.
    """
    lower, _ = wilson.formula(np.maximum(x - 0.5, 0), n, alpha)
    _, upper = wilson.formula(np.minimum(x + 0.5, n), n, alpha)
    return np.asarray(lower), np.asarray(upper)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [wilson_cc]
