"""Blaker's interval with the adjustment of Vos and Hudson."""

import numpy as np
from numpy.typing import NDArray

import ciframe
from ciframe.numerics import Floats, Mask, Pair, last_count, mirrored
from ciframe_plugins.exact.blaker import first_accepted
from ciframe_plugins.exact.blaker import lower_logit as blaker_logit
from ciframe_plugins.exact.clopper_pearson import lower_logit as clopper_pearson_logit

_SHORT = 2
"""So few sizes are tried one by one sooner than the end of a run is found."""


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
    rarer = np.maximum(np.minimum(x, n - x), 1)
    rows, added = np.arange(x.size), 0
    while rows.size:
        count = min(added + 2, 65_536 // rows.size + 1)
        row = np.repeat(rows, count)
        seen = rarer[row] + np.tile(np.arange(added, added + count), rows.size)
        # Each stretch of m has one more of the rarer outcome, which is most extreme at one end.
        before, after = (k * n[row] / rarer[row] for k in (seen, seen + 1))
        successes = 2 * x[row] <= n[row]
        start = np.where(successes, np.floor(after), np.ceil(before))
        stop = np.where(successes, np.floor(before), np.ceil(after))
        _descend(least, row, start, stop, x[row], n[row], alpha)
        # Blaker's limit is never below Clopper-Pearson's, which rises with m at a fixed rate.
        m = np.ceil(after[count - 1 :: count])
        rows = rows[clopper_pearson_logit(x[rows] * m / n[rows], m, alpha) < least[rows]]
        added += count
    return least


def _descend(
    least: Floats,
    row: NDArray[np.int64],
    m: Floats,
    stop: Floats,
    x: Floats,
    n: Floats,
    alpha: float,
) -> None:
    """Lower `least` to Blaker's least limit on each stretch from m up to, or down to, `stop`.

    Along a stretch Clopper-Pearson's limit rises. So does Blaker's, for as long as the same number
    of counts lies between y and the opposite tail, and that number moves only one way. So only
    the first m of each such run is tried.
    """

    def between(m: Floats, x: Floats, n: Floats) -> Floats:
        y = np.ceil(x * m / n)
        earliest = clopper_pearson_logit(y, m, alpha)
        return y - first_accepted(y, m, alpha, earliest, np.full(y.size, alpha / 2))

    def in_run(steps: Floats, m: Floats, way: Floats, run: Floats, x: Floats, n: Floats) -> Mask:
        return np.asarray(between(m + way * steps, x, n) == run)

    while row.size:
        y = np.ceil(x * m / n)
        rival = clopper_pearson_logit(y, m, alpha) < least[row]
        row = row[rival]
        m, stop, x, n, y = (each[rival] for each in (m, stop, x, n, y))
        np.minimum.at(least, row, blaker_logit(y, m, alpha))
        way, left, steps = np.sign(stop - m), np.abs(stop - m) - 1, np.zeros(m.size)
        if (long := left > _SHORT).any():
            run = between(m[long], x[long], n[long])
            known = m[long], way[long], run, x[long], n[long]
            steps[long] = last_count(in_run, 0, left[long], left[long], known)
        m = m + way * (steps + 1)
        row, m, stop, x, n = (each[m != stop] for each in (row, m, stop, x, n))


@ciframe.hookimpl
def ciframe_procedures() -> list[ciframe.Procedure]:
    return [blaker_vos_hudson]
