"""The Wilson score interval."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, z_value


@ciframe.procedure(
    "wilson",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Wilson (1927); Brown, Cai and DasGupta (2001), equation 4",
    aliases=["score"],
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def wilson(x: Floats, n: Floats, alpha: float) -> Pair:
    """The values of p that the score test accepts.

        (x + z²/2 ± z √(x (n - x) / n + z²/4)) / (n + z²)

    Boundary: L(0) is exactly 0 and U(n) is exactly 1.

    Advice: a sound default. Mean coverage is close to the level at any n, but coverage dips to
    about 84% at the 95% level near p = 0.18 / n. For rare events, prefer an exact method.
    """
    z = z_value(alpha)
    lower = x / n * x
    upper = z * np.sqrt(x - lower + z * z / 4) + x + z * z / 2
    # The two roots multiply to x² / n (n + z²), which gives the lower without a subtraction.
    lower /= upper
    upper /= n + z * z
    upper[x == n] = 1
    return lower, upper


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [wilson]
