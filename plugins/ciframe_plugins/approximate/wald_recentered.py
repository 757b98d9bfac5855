"""The Wald interval, moved to Wilson's centre."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, z_value


@ciframe.procedure(
    "wald-recentered",
    claims={"equivariant", "gap-free"},
    reference="Brown, Cai and DasGupta (1999), section 3.1",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def wald_recentered(x: Floats, n: Floats, alpha: float) -> Pair:
    """Wald's width about Wilson's centre.

        (x + z²/2) / (n + z²) ± z √(p̂ q̂ / n)

    Boundary: at x = 0 and x = n the interval is a single point, away from the end.

    Advice: it shows that much of Wald's trouble is its centre. It is still poor near 0 and 1.
    """
    z = z_value(alpha)
    centre = (x + z * z / 2) / (n + z * z)
    half = z * np.sqrt(x * (n - x) / n) / n
    return centre - half, centre + half


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [wald_recentered]
