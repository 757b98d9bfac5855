"""The arcsine interval."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, z_value


@ciframe.procedure(
    "arcsine",
    claims={"equivariant", "gap-free", "monotone-x", "nested"},
    reference="Anscombe (1948); Brown, Cai and DasGupta (2001), equation 11",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def arcsine(x: Floats, n: Floats, alpha: float) -> Pair:
    """A normal interval on the scale that makes the variance constant.

        sin²(arcsin √p̌ ± z / 2√n), with p̌ = (x + 3/8) / (n + 3/4)

    Boundary: the angle is clamped to [0, π/2]. Some programs let it fold back, which gives a lower
    limit above 0 at x = 0.

    Advice: fair in the middle, with deep dips in coverage near the ends.
    """
    return arcsine_limits(x + 3 / 8, n - x + 3 / 8, z_value(alpha) / (2 * np.sqrt(n)))


def arcsine_limits(successes: Floats, failures: Floats, half: Floats) -> Pair:
    """The angle of the counts, plus or minus `half`, back on the scale of p."""
    angle = np.arctan2(np.sqrt(successes), np.sqrt(failures))
    return np.sin(np.maximum(angle - half, 0)) ** 2, np.sin(
        np.minimum(angle + half, np.pi / 2)
    ) ** 2


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [arcsine]
