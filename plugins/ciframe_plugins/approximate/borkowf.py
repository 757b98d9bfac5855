"""Borkowf's interval."""

import numpy as np
from scipy.special import stdtrit

import ciframe
from ciframe.numerics import Floats, Pair


@ciframe.procedure(
    "borkowf",
    claims={"equivariant", "gap-free", "monotone-x", "nested", "contains-estimate"},
    reference="Borkowf (2006)",
    equal_tails=True,
    thread_safe=True,
)
def borkowf(x: Floats, n: Floats, alpha: float) -> Pair:
    """Wald with Student's t, after one imaginary failure for L and one imaginary success for U.

        L = a - t √(a (1 - a) / n),  a = x / (n + 1)
        U = b + t √(b (1 - b) / n),  b = (x + 1) / (n + 1)

    t is the quantile for α/2 on n - 1 degrees of freedom.

    Boundary: L(0) = 0 and U(n) = 1. At n = 1 there is no degree of freedom, and it is [0, 1].

    Advice: easy by hand and mostly conservative, but with no guarantee: at 99%, coverage falls to
    about 97% for rare events. `clopper-pearson` is strict, and at the usual levels shorter.
    """
    sizes, size_of_row = np.unique(n, return_inverse=True)
    t = -stdtrit(sizes - 1, alpha / 2)[size_of_row]
    lower = x - t * np.sqrt(x * (n + 1 - x) / n)
    upper = x + 1 + t * np.sqrt((x + 1) * (n - x) / n)
    return np.where(n > 1, lower / (n + 1), 0.0), np.where(n > 1, upper / (n + 1), 1.0)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [borkowf]
