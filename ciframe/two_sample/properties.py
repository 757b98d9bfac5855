"""The one definition of each property for two samples, behind `diagnose` and the kit."""

from collections.abc import Iterator

import attrs
import numpy as np

from ciframe.model import ALPHA_TOLERANCE, LIMIT_TOLERANCE, Check, Claim, RangeError
from ciframe.model.contrasts import Contrast
from ciframe.numerics import Floats
from ciframe.two_sample.case import Case, Violation
from ciframe.two_sample.evaluation import Evaluation
from ciframe.typeset.numbers import apart

Violations = Iterator[Violation]


def strict(case: Case) -> Violations:
    """Coverage is at least 1 - α at every p1 and p2."""
    evaluation, alpha = case.evaluation, case.setting.alpha
    if (miss := evaluation.max_miss) > alpha * (1 + ALPHA_TOLERANCE):
        least, _ = apart(1 - miss, 1 - alpha)
        detail = f"coverage falls to {least}, which is {miss - alpha:.3g} below the level"
        p1, p2 = evaluation.min_coverage_at
        yield case.witness(miss - alpha, detail, p1=p1, p2=p2)


def equal_tails(case: Case) -> Violations:
    """Each limit of a strict method is a strict one-sided bound for alpha / 2."""
    table = case.evaluation.limits
    least, most = (np.full(table.lower.shape, end) for end in table.contrast.ends)
    for bound, ends in (("upper", (least, table.upper)), ("lower", (table.lower, most))):
        evaluation = Evaluation(attrs.evolve(table, lower=ends[0], upper=ends[1]))
        if (miss := evaluation.max_miss) > table.alpha / 2 * (1 + ALPHA_TOLERANCE):
            detail = f"the {bound} bound misses with probability {miss:.12g}, above alpha / 2"
            p1, p2 = evaluation.min_coverage_at
            yield case.witness(miss - table.alpha / 2, detail, p1=p1, p2=p2)


def equivariant(case: Case) -> Violations:
    """Exchanging the groups, or but for the ratio the outcomes, mirrors the interval."""
    found: list[Violation] = []
    if case.contrast is not Contrast.RATIO:
        found += _mirrors(case, case.ends[:, ::-1, ::-1], "successes and failures")
    try:
        found += _mirrors(case, case.exchanged, "the groups")
    except RangeError:
        if not found:
            raise
    yield from found


def monotone_x(case: Case) -> Violations:
    """The limits rise with x1 and fall with x2."""
    for name, side in zip("LU", case.ends, strict=True):
        yield from _no_larger(case, side[:-1], side[1:], name, f"{name} at a larger x1")
        yield from _no_larger(case, side[:, 1:], side[:, :-1], f"{name} at a larger x2", name)


def nested(case: Case) -> Violations:
    """The interval at a higher level contains the interval at a lower one."""
    (lower, upper), (below, above) = case.ends, case.wider
    there = f"at alpha = {case.smaller_alpha}"
    yield from _no_larger(case, below, lower, f"L {there}", "L")
    yield from _no_larger(case, upper, above, "U", f"U {there}")


def contains_estimate(case: Case) -> Violations:
    """The observed contrast, unless it is 0/0, lies in the interval."""
    (_, n1, n2, _), (lower, upper) = case.setting, case.ends
    counts = np.broadcast_arrays(case.counts(n1)[:, None], float(n1), case.counts(n2), float(n2))
    estimate = case.contrast.estimate(*counts)
    yield from _no_larger(case, lower, estimate, "L", "the estimate")
    yield from _no_larger(case, estimate, upper, "the estimate", "U")


def _mirrors(case: Case, other: Floats, exchanged: str) -> Violations:
    images = case.contrast.mirror(other[::-1])
    for name, own, image in zip("LU", case.ends, images, strict=True):
        mirrored = f"its mirror image with {exchanged} exchanged"
        yield from _no_larger(case, own, image, name, mirrored)
        yield from _no_larger(case, image, own, mirrored, name)


def _no_larger(case: Case, small: Floats, large: Floats, first: str, second: str) -> Violations:
    """Ratios are compared by their logs, so the tolerance is relative."""
    with np.errstate(invalid="ignore"):
        amounts = case.contrast.linked(small) - case.contrast.linked(large)
    rows, columns = case.counts(case.setting.n1), case.counts(case.setting.n2)
    for i, j in np.argwhere(amounts > LIMIT_TOLERANCE).tolist():
        values = apart(small[i, j], large[i, j])
        detail = f"{first} is {values[0]}, above {second}, which is {values[1]}"
        yield case.witness(amounts[i, j], detail, x1=int(rows[i]), x2=int(columns[j]))


def _spare_coverage(case: Case) -> float:
    return 1 - case.evaluation.max_miss / case.setting.alpha


CHECKS = (
    Check(Claim.STRICT, strict, margin=_spare_coverage),
    Check(Claim.EQUIVARIANT, equivariant),
    Check(Claim.MONOTONE_X, monotone_x),
    Check(Claim.NESTED, nested),
    Check(Claim.CONTAINS_ESTIMATE, contains_estimate),
)
