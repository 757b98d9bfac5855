"""The arcsine interval about x/n."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.approximate.arcsine import arcsine_limits


@ciframe.procedure(
    "arcsine-plain",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), section 4.2.2",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def arcsine_plain(x: Floats, n: Floats, alpha: float) -> Pair:
    """The arcsine interval without Anscombe's adjustment.

        sin²(arcsin √p̂ ± z / 2√n)

    Boundary: the angle is clamped to [0, π/2].

    Advice: its coverage is much worse than that of `arcsine`.
    """
    return arcsine_limits(x, n - x, z_value(alpha) / (2 * np.sqrt(n)))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [arcsine_plain]
