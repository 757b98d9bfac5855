"""The Wald interval."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, z_value


@ciframe.procedure(
    "wald",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), equation 1",
    aliases=["normal", "asymptotic"],
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def wald(x: Floats, n: Floats, alpha: float) -> Pair:
    """The textbook interval: the estimate, plus or minus z standard errors.

        p̂ ± z √(p̂ q̂ / n)

    Boundary: at x = 0 and x = n the interval is a single point.

    Advice: do not use it. Its coverage falls to 0 near the ends, and stays erratic and too low
    even at large n.
    """
    return wald_limits(x, n, z_value(alpha))


def wald_limits(x: Floats, n: Floats, z: float) -> Pair:
    """The Wald formula, unclipped, for the methods that adjust its counts or its limits."""
    half = z * np.sqrt(x * (n - x) / n)
    return (x - half) / n, (x + half) / n


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [wald]
