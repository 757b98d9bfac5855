"""The arcsine interval, reaching 0 and 1."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair
from ciframe_plugins.approximate.arcsine import arcsine


@ciframe.procedure(
    "arcsine-modified",
    claims={"equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (1999), section 3.10",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def arcsine_modified(x: Floats, n: Floats, alpha: float) -> Pair:
    """The arcsine interval with its ends pinned.

        as `arcsine`, but L(0) = 0 and U(n) = 1

    Boundary: this changes `arcsine` only below a level of about 78%; above it, the clamped angle
    already reaches the ends.

    Advice: as for `arcsine`.
    """
    lower, upper = arcsine.bounds(x, n, alpha)
    return np.where(x == 0, 0.0, lower), np.where(x == n, 1.0, upper)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [arcsine_modified]
