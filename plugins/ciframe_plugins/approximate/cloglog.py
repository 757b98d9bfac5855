"""The complementary log-log interval."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.exact.clopper_pearson import with_exact_ends


@ciframe.procedure(
    "cloglog",
    claims={"gap-free", "nested", "contains-estimate"},
    reference="Habtzghi, Midha and Das (2014), section 1",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def cloglog(x: Floats, n: Floats, alpha: float) -> Pair:
    """A Wald interval for log(-log p), as in R's binom package.

        p̂ to the power exp(±z √(q̂ / x) / log p̂)

    Boundary: Clopper-Pearson's interval at x = 0 and x = n.

    Advice: exchanging successes and failures changes the answer. It suits survival analysis, where
    that scale is the custom.
    """
    hazard = np.log1p((n - x) / x)
    stretch = np.exp(z_value(alpha) * np.sqrt((n - x) / (n * x)) / hazard)
    return with_exact_ends(x, n, alpha, np.exp(-hazard * stretch), np.exp(-hazard / stretch))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [cloglog]
