"""The logit interval of Rubin and Schenker."""

import numpy as np
from scipy.special import expit

import ciframe
from ciframe.numerics import Floats, Pair, z_value


@ciframe.procedure(
    "logit-rubin-schenker",
    claims={"equivariant", "gap-free", "nested"},
    reference="Rubin and Schenker (1987), as cited in Agresti and Coull (2001)",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def logit_rubin_schenker(x: Floats, n: Floats, alpha: float) -> Pair:
    """The logit interval after adding half a success and half a failure.

        expit(log(a / b) ± z √(1/a + 1/b)), with a = x + 1/2 and b = n - x + 1/2

    Boundary: none; the interval never reaches 0 or 1.

    Advice: its coverage falls to 0 near the ends.
    """
    a, b = x + 0.5, n - x + 0.5
    centre, half = np.log(a / b), z_value(alpha) * np.sqrt(1 / a + 1 / b)
    return expit(centre - half), expit(centre + half)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [logit_rubin_schenker]
