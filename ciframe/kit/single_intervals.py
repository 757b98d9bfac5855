"""The properties that single intervals can refute, at sizes too large for a table."""

from collections.abc import Collection, Sequence
from functools import partial
from itertools import product

import numpy as np

from ciframe.calls import bounds, domain_of
from ciframe.diagnostics import orders
from ciframe.diagnostics.case import Findings
from ciframe.diagnostics.intervals import Intervals
from ciframe.kit.trait_checks import EQUAL_TAILS
from ciframe.model import Claim
from ciframe.model.design import Columns, Sizes, TabledDesign
from ciframe.model.designs import tabled_design_of
from ciframe.model.protocol import Named
from ciframe.numerics import Floats

_MOST_ROWS = 16


def some_intervals(
    procedure: Named, sizes: Sequence[Sizes], alpha: float, smaller: float, *, one_each: bool
) -> Intervals:
    """At each of the sizes: outcomes at the ends, in the middle and between, or just one."""
    design = tabled_design_of(procedure)
    parts = [_some_outcomes(design, each, one_each) for each in sizes]
    counts = tuple(np.concatenate(column) for column in zip(*parts, strict=True))
    ends, source = np.array(bounds(procedure, counts, alpha)), partial(_in_range, procedure)
    return Intervals(
        design, design.contrast_of(procedure), counts, alpha, smaller, ends, source, False
    )


def findings_on(intervals: Intervals, names: Collection[str]) -> Findings:
    """For each of the named properties that needs no table, its violations."""
    design = intervals.design
    found: Findings = {
        c: tuple(orders.violations(c, intervals)) for c in orders.ORDERS if c in names
    }
    for name in (Claim.STRICT, Claim.SHORTEST, EQUAL_TAILS):
        if name in names:
            witnesses = design.strict_witnesses(intervals, each_side=name == EQUAL_TAILS)
            found[name] = None if witnesses is None else tuple(witnesses)
    return found


def _some_outcomes(design: TabledDesign, sizes: Sizes, just_one: bool) -> Columns:
    tops = [sizes[min(place, len(sizes) - 1)] for place in range(len(design.outcomes))]
    if just_one:
        return design.counts_of(sizes, [[n * 3 // 11] for n in tops])
    marks = [sorted({0, 1, int(n**0.5), n * 3 // 11, n // 2, n - 1, n}) for n in tops]
    counts = design.counts_of(sizes, list(zip(*product(*marks), strict=True)))
    rows = np.flatnonzero(design.is_valid(counts))
    spread = np.unique(np.linspace(0, rows.size - 1, _MOST_ROWS).round().astype(int))
    return tuple(each[rows[spread]] for each in counts)


def _in_range(procedure: Named, counts: Columns, alpha: float) -> Floats:
    """The limits, with NaN for rows that are outside the method's range."""
    domain, sizes = domain_of(procedure), np.array(tabled_design_of(procedure).sizes_of(counts))
    rows = (sizes.max(axis=0) <= domain.max_n) & (sizes.min(axis=0) >= domain.min_n)
    ends = np.full((2, rows.size), np.nan)
    if rows.any() and domain.admits(domain.min_n, alpha):
        ends[:, rows] = bounds(procedure, [each[rows] for each in counts], alpha)
    return ends
