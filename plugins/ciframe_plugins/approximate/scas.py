"""The skewness-corrected score interval."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, z_value


@ciframe.procedure(
    "scas",
    claims={"equivariant", "gap-free", "monotone-x", "monotone-n", "nested", "contains-estimate"},
    reference="Laud (2017), as in R's ratesci",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def scas(x: Floats, n: Floats, alpha: float) -> Pair:
    """The score interval, corrected for skewness.

        (p̂ - p) / √(pq / n) - (z² - 1)(1 - 2p) / (6 √(npq)) = ±z

    Boundary: L is 0 at x = 0 and wherever x ≤ (z² - 1) / 6, as the equation then has no root.

    Advice: a closed form with well-balanced tails, close to `mid-p`. A good choice for an
    approximate one-sided bound.
    """
    z = z_value(alpha)
    shift = (z * z - 1) / 6
    # With these counts the equation is (a q - b p)² = z² n p q, a quadratic in p.
    a, b, spread = x - shift, n - x - shift, z * z * n
    far = a * (a + b) + spread / 2 + np.sqrt(spread * (spread / 4 + a * b))
    lower = np.where((x > 0) & (a > 0), a * a / far, 0.0)
    return lower, np.where((x < n) & (b > 0), far / ((a + b) ** 2 + spread), 1.0)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [scas]
