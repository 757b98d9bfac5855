"""A closed form for the Jeffreys interval."""

import numpy as np
from scipy.special import expit

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.bayesian.jeffreys import jeffreys


@ciframe.procedure(
    "jeffreys-approx",
    claims={"equivariant", "gap-free", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), equation 9",
    equal_tails=True,
    thread_safe=True,
)
def jeffreys_approx(x: Floats, n: Floats, alpha: float) -> Pair:
    """An approximation to the Jeffreys limits that needs only a normal table.

        (x + 1/2) / (n + 1 + (n - x + 1/2)(exp(2ω) - 1)), with
        ω = ±z √(4 p̂ q̂ / n + (z² - 3) / 6n²) / (4 p̂ q̂)
            + (1/2 - p̂)(p̂ q̂ (z² + 2) - 1/n) / (6n (p̂ q̂)²)

    Boundary: the formula is undefined at x = 0 and x = n, where `jeffreys` is used.

    Advice: it is rough for x near 0 or n, and at high levels. Use `jeffreys`.
    """
    z, pq = z_value(alpha), x * (n - x) / n**2
    spread = z * np.sqrt(4 * pq / n + (z * z - 3) / (6 * n * n)) / (4 * pq)
    skew = (n - 2 * x) / (2 * n) * (pq * (z * z + 2) - 1 / n) / (6 * n * pq**2)
    centre = np.log((x + 0.5) / (n - x + 0.5)) - 2 * skew
    lower, upper = expit(centre - 2 * spread), expit(centre + 2 * spread)
    if (ends := (x == 0) | (x == n)).any():
        lower[ends], upper[ends] = jeffreys.bounds(x[ends], n[ends], alpha)
    return lower, upper


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [jeffreys_approx]
