"""The interval from Chernoff's bound."""

import numpy as np

import ciframe
from ciframe.numerics import LEAN, Floats, Pair, mirrored
from ciframe_plugins.approximate.likelihood_ratio import signed_root_logit


@ciframe.procedure(
    "chernoff",
    claims={
        "strict",
        "equivariant",
        "gap-free",
        "monotone-x",
        "monotone-n",
        "nested",
        "contains-estimate",
    },
    reference="Chernoff (1952); Hoeffding (1963), theorem 1",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def chernoff(x: Floats, n: Floats, alpha: float) -> Pair:
    """The values of p at which Chernoff's bound on the tail is at least α/2.

        x log(p̂ / p) + (n - x) log(q̂ / q) ≤ log(2/α)

    The guarantee holds for the mean of any n independent variables in [0, 1], whose sum is x.

    Boundary: the bound is exact at x = 0 and x = n, so the interval there is Clopper-Pearson's.

    Advice: for scores between 0 and 1, with `fractional=True`. For counts, `clopper-pearson` has
    the same guarantee and lies inside it; at 95% and large n this one is 39% longer.
    """
    return mirrored(_lower_logit, x, n, alpha)


def _lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    return signed_root_logit(x, n, np.sqrt(2 * np.log(2 / alpha))) - LEAN


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [chernoff]
