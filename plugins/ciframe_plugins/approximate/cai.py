"""Cai's second-order corrected interval."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, z_value


@ciframe.procedure(
    "cai",
    claims={"equivariant", "gap-free", "contains-estimate"},
    reference="Cai (2005), as in R's binGroup",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def cai(x: Floats, n: Floats, alpha: float) -> Pair:
    """Wald, corrected so that each side's coverage has no systematic bias to second order.

        (x + η) / (n + 2η) ± z √((p̂q̂ + (g₁ p̂q̂ + g₂) / n) / n)
        η = z²/3 + 1/6,  g₁ = -(13z² + 17) / 18,  g₂ = z²/18 + 7/36

    Boundary: it is widened to hold p̂, so L(0) = 0 and U(n) = 1. For n below -g₁, which is 3.7 at
    95%, the variance can be negative, and is then taken as 0.

    Advice: meant for one-sided bounds, where it is close to `jeffreys`. It needs n well above z²:
    at 95%, one success in two trials gives a single point. At high levels L(1) is far too high at
    large n, so that at 99% coverage falls to about 86% for rare events.
    """
    z = z_value(alpha)
    shift, spread = z * z / 3 + 1 / 6, x / n * ((n - x) / n)
    variance = spread * (n - (13 * z * z + 17) / 18) + z * z / 18 + 7 / 36
    centre, half = (x + shift) / (n + 2 * shift), z * np.sqrt(np.maximum(variance, 0)) / n
    return np.minimum(centre - half, x / n), np.maximum(centre + half, x / n)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [cai]
