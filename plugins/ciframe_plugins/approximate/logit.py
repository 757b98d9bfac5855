"""The logit interval."""

import numpy as np
from scipy.special import expit

import ciframe
from ciframe.numerics import Floats, Pair, z_value
from ciframe_plugins.exact.clopper_pearson import with_exact_ends


@ciframe.procedure(
    "logit",
    claims={"equivariant", "gap-free", "nested", "contains-estimate"},
    reference="Brown, Cai and DasGupta (2001), equation 13, with Agresti and Coull's comment",
    equal_tails=True,
    fractional=True,
    thread_safe=True,
)
def logit(x: Floats, n: Floats, alpha: float) -> Pair:
    """A Wald interval for the log odds.

        expit(log(x / (n - x)) ± z √(n / (x (n - x))))

    Boundary: Clopper-Pearson's interval at x = 0 and x = n.

    Advice: it matches a logistic regression with only an intercept. It contains Wilson's interval,
    and near the ends it is longer even than Clopper-Pearson.
    """
    centre = np.log(x / (n - x))
    half = z_value(alpha) * np.sqrt(1 / x + 1 / (n - x))
    return with_exact_ends(x, n, alpha, expit(centre - half), expit(centre + half))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [logit]
