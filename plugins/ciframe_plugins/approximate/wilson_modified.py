"""The Wilson interval, with Poisson limits near the ends."""

import numpy as np
from scipy.special import gammaincinv

import ciframe
from ciframe.numerics import Floats, Pair
from ciframe_plugins.approximate.wilson import wilson


@ciframe.procedure(
    "wilson-modified",
    claims={"equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), section 4.1.1",
    aliases=["modified-wilson"],
    domain=ciframe.Domain(max_alpha=0.5),
    thread_safe=True,
)
def wilson_modified(x: Floats, n: Floats, alpha: float) -> Pair:
    """Wilson, with its dips in coverage near 0 and 1 filled by one-sided Poisson limits.

        L(x) = λ / n for 1 ≤ x ≤ x*, where P(Poisson(λ) ≥ x) = α; U(n - x) = 1 - L(x)

    Boundary: x* is 2 for n ≤ 50 and 3 beyond; the paper leaves n = 50 open. The rule also applies
    when n ≤ x*, where it changes L(n).

    Advice: better minimum coverage than Wilson for little extra length. The choice of x* was made
    for the 95% level.
    """
    lower, upper = wilson.bounds(x, n, alpha)
    last = np.where(n <= 50, 2, 3)
    few, most = (x >= 1) & (x <= last), (n - x >= 1) & (n - x <= last)
    lower[few] = gammaincinv(x[few], alpha) / n[few]
    upper[most] = 1 - gammaincinv((n - x)[most], alpha) / n[most]
    return lower, upper


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [wilson_modified]
