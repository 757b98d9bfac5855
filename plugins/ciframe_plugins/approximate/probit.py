"""The probit interval."""

import numpy as np
from scipy.special import ndtr, ndtri

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.exact.clopper_pearson import with_exact_ends


@ciframe.procedure(
    "probit",
    claims={"equivariant", "gap-free", "nested", "contains-estimate"},
    reference="Habtzghi, Midha and Das (2014), section 1",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def probit(x: Floats, n: Floats, alpha: float) -> Pair:
    """A Wald interval on the scale of normal quantiles.

        Φ(t ± z √(p̂ q̂ / n) / φ(t)), with t = Φ⁻¹(p̂)

    Boundary: Clopper-Pearson's interval at x = 0 and x = n.

    Advice: it matches a probit regression with only an intercept. Otherwise prefer Wilson.
    """
    p, q = x / n, (n - x) / n
    centre = np.where(p <= q, ndtri(p), -ndtri(q))
    half = z_value(alpha) * np.sqrt(2 * np.pi * p * q / n) * np.exp(centre**2 / 2)
    return with_exact_ends(x, n, alpha, ndtr(centre - half), ndtr(centre + half))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [probit]
