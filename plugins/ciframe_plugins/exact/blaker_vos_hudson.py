"""Blaker's interval with the adjustment of Vos and Hudson."""

import numpy as np

import ciframe
from ciframe.numerics import Floats, Pair, mirrored
from ciframe_plugins.exact.blaker import lower_logit as blaker_logit
from ciframe_plugins.exact.clopper_pearson import lower_logit as clopper_pearson_logit


@ciframe.procedure(
    "blaker-vos-hudson",
    claims={
        "strict",
        "equivariant",
        "gap-free",
        "monotone-x",
        "monotone-n",
        "nested",
        "contains-estimate",
    },
    reference="Vos and Hudson (2008), as in R's BlakerCI",
    aliases=["binom.blaker.vhadj.limits"],
    domain=ciframe.Domain(max_n=10**7, max_table_n=5_000, min_alpha=1e-15, max_alpha=0.7),
    thread_safe=True,
)
def blaker_vos_hudson(x: Floats, n: Floats, alpha: float) -> Pair:
    """Blaker's interval, widened so that more data at the same rate never weaken it.

        L(x, n) is the least of Blaker's L(y, m) over m ≥ n and y / m ≥ x / n; U by symmetry

    One interval costs about √n of Blaker's, so a table costs n^1.5.

    Boundary: L(0) = 0 and U(n) = 1.

    Advice: for when a larger study with as high a rate must not give a lower bound. It lies between
    Blaker's interval and Clopper-Pearson's.
    """
    return mirrored(_lower_logit, x, n, alpha)


def _lower_logit(x: Floats, n: Floats, alpha: float) -> Floats:
    least = blaker_logit(x, n, alpha)
    rows, added = np.arange(x.size), 0
    # Blaker's limit is never below Clopper-Pearson's, which rises with m at a fixed rate.
    while rows.size:
        count = min(added + 4, 65_536 // rows.size + 1)
        row = np.repeat(rows, count)
        m = n[row] + np.tile(np.arange(added + 1, added + count + 1), rows.size)
        exact_y = x[row] * m / n[row]
        y = np.ceil(exact_y)
        rival = clopper_pearson_logit(y, m, alpha) < least[row]
        np.minimum.at(least, row[rival], blaker_logit(y[rival], m[rival], alpha))
        last = slice(count - 1, None, count)
        rows = rows[clopper_pearson_logit(exact_y[last], m[last], alpha) < least[rows]]
        added += count
    return least


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [blaker_vos_hudson]
