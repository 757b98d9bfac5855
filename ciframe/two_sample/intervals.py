"""Confidence intervals for the user's two samples."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ciframe import defaults
from ciframe.intervals.batches import Results, in_blocks
from ciframe.intervals.counts import read_samples
from ciframe.intervals.sides import two_sided_alpha
from ciframe.model import Claim, Interval
from ciframe.model.arguments import as_users_alpha
from ciframe.model.contrasts import Contrast
from ciframe.numerics.arrays import Floats, Numbers
from ciframe.registry import TwoSampleMethod, get_two_sample
from ciframe.two_sample.blas import one_thread
from ciframe.two_sample.calls import bounds, require

_NO_FRACTIONS = "the methods for two samples take whole counts"


def interval(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike,
    n2: ArrayLike,
    method: TwoSampleMethod = defaults.TWO_SAMPLE_METHOD,
    alpha: float = defaults.ALPHA,
    contrast: str | None = None,
    bound: str = "both",
) -> Interval[Any]:
    """The 1 - alpha interval that compares x1 of n1 with an independent x2 of n2.

    The `contrast` is "difference" (p1 - p2, the default), "ratio" or "odds-ratio". The counts and
    `bound` follow the rules of `ciframe.interval`.
    """
    procedure = get_two_sample(method, contrast)
    served = Contrast.named(procedure.contrast)
    instead = defaults.TWO_SAMPLE_METHOD
    if Claim.STRICT in procedure.claims:
        instead = defaults.TWO_SAMPLE_STRICT_METHODS[served]
    alpha = two_sided_alpha(procedure, as_users_alpha(alpha), bound, instead)

    def solve(*counts: Numbers) -> Results:
        lower, upper = bounds(procedure, counts, alpha)
        if bound == "upper":
            lower[:] = served.ends[0]
        elif bound == "lower":
            upper[:] = served.ends[1]
        return lower, upper, served.estimate(*(each.astype(np.float64) for each in counts))

    first, second = read_samples({"x1": x1, "n1": n1, "x2": x2, "n2": n2}, _NO_FRACTIONS)
    masks = [each.usable for each in (first, second) if each.usable is not None]
    rows = np.logical_and.reduce(masks) if masks else slice(None)
    counts = first.x[rows], first.n[rows], second.x[rows], second.n[rows]
    require(procedure, max(float(n.max(initial=0)) for n in counts[1::2]), alpha)
    with one_thread():
        results = in_blocks(solve, *counts, threaded=getattr(procedure, "thread_safe", False))

    def restored(values: Floats, name: str) -> Any:
        every = np.full(first.x.size, np.nan)
        every[rows] = values
        return first.pairing.restore(every, name)

    return Interval(*map(restored, results, ("lower", "upper", "estimate")))
