"""Anscombe's logit interval."""

import numpy as np
from scipy.special import expit

import ciframe
from ciframe.numerics import Floats, Pair, z_value


@ciframe.procedure(
    "logit-anscombe",
    claims={"equivariant", "gap-free", "nested"},
    reference="Anscombe (1956); Brown, Cai and DasGupta (2001), section 4.2.3",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def logit_anscombe(x: Floats, n: Floats, alpha: float) -> Pair:
    """The logit interval with Anscombe's estimates of the log odds and its variance.

        expit(log((x + 1/2) / (n - x + 1/2)) ± z √((n + 1)(n + 2) / (n (x + 1)(n - x + 1))))

    Boundary: none; the interval never reaches 0 or 1.

    Advice: shorter than `logit`, but its coverage falls to 0 near the ends.
    """
    centre = np.log((x + 0.5) / (n - x + 0.5))
    half = z_value(alpha) * np.sqrt((n + 1) * (n + 2) / (n * (x + 1) * (n - x + 1)))
    return expit(centre - half), expit(centre + half)


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [logit_anscombe]
