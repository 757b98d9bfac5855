"""Pratt's approximation to the Clopper-Pearson interval."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, mirrored, z_value
from ciframe_plugins.exact.clopper_pearson import lower_logit as clopper_pearson_logit


@ciframe.procedure(
    "pratt",
    claims={"equivariant", "gap-free", "nested", "contains-estimate"},
    reference="Pratt (1968), as cited by R's DescTools",
    equal_tails=True,
    thread_safe=True,
)
def pratt(x: Floats, n: Floats, alpha: float) -> Pair:
    """A closed form that comes close to Clopper-Pearson.

        U = 1 / (1 + (a/b)² r³), with a = x + 1, b = n - x and
        r = (81ab - 9n - 8 - 3z √(9ab (9n + 5 - z²) + n + 1)) / (81a² - 9a (2 + z²) + 1)
        L(x) = 1 - U(n - x)

    Boundary: Clopper-Pearson's closed forms for U(0), U(n - 1) and U(n), and their mirror images.
    Where z² exceeds about 9b - 2, r has no positive value, and U is 1.

    Advice: accurate at the usual levels, but not strict. Use `clopper-pearson`.
    """
    return mirrored(_lower_logit, x, n, alpha)


def _lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    z, a, b = z_value(alpha), n - x + 1, x
    # The conjugate form of r, which has no 0/0 where the published denominator vanishes.
    top = 81 * b * b - 9 * b * (2 + z * z) + 1
    bottom = 81 * a * b - 9 * n - 8 + 3 * z * np.sqrt(9 * a * b * (9 * n + 5 - z * z) + n + 1)
    logits = np.where(top > 0, np.log((a / b) ** 2 * (top / bottom) ** 3), -np.inf)
    if (closed := (x == 1) | (x == n)).any():
        logits[closed] = clopper_pearson_logit(x[closed], n[closed], alpha)
    return logits


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [pratt]
