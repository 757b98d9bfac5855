"""The interval from Hoeffding's inequality."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair


@ciframe.procedure(
    "hoeffding",
    claims={
        "strict",
        "equivariant",
        "gap-free",
        "monotone-x",
        "monotone-n",
        "nested",
        "contains-estimate",
    },
    reference="Hoeffding (1963), theorem 1",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def hoeffding(x: Floats, n: Floats, alpha: float) -> Pair:
    """The estimate, plus or minus what Hoeffding's inequality allows.

        p̂ ± √(log(2/α) / 2n)

    The guarantee holds for the mean of any n independent variables in [0, 1], whose sum is x.

    Boundary: the width is the same at every x, until it is clipped.

    Advice: for a proof, or a bound to work out by hand. It contains `chernoff`, which assumes no
    more, and for rare events it is useless: U(0) falls as 1/√n, where 1/n is possible.
    """
    half = np.sqrt(n * np.log(2 / alpha) / 2)
    return (x - half) / n, (x + half) / n


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [hoeffding]
