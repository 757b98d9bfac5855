"""Intervals for strata, beside statsmodels and beside two samples."""

from functools import partial

import numpy as np
from statsmodels.stats.contingency_tables import StratifiedTable

from ciframe import stratified, two_sample
from tests.benchmarks.timing import report, rows, seconds, show


def mantel_haenszel(counts, sampled=1000):
    x1, n1, x2, n2 = counts
    cells = np.array([[x1, n1 - x1], [x2, n2 - x2]], dtype=float).transpose(2, 0, 1, 3)

    def loop(alpha):
        for table in cells[:sampled]:
            StratifiedTable(table).oddsratio_pooled_confint(alpha)

    mine, peer = seconds(partial(stratified.interval, *counts, contrast="odds-ratio"), loop)
    ratio = peer / sampled * len(x1) / mine
    measured = f"{ratio:,.0f}× a loop over `StratifiedTable` ({show(mine)})"
    report("`mantel-haenszel`, 1e4 tables of 10 strata", measured, "100× faster", ratio >= 100)


def score(counts, contrast):
    mine, plain = seconds(
        partial(stratified.interval, *counts, contrast=contrast),
        partial(two_sample.interval, *(each.ravel() for each in counts), contrast=contrast),
    )
    measured = f"{mine / plain:.1f}× the time of two samples on 1e5 rows ({show(mine)})"
    work = f"`miettinen-nurminen` on the same, {contrast}"
    report(work, measured, "at most 5×", mine <= 5 * plain)


def run():
    counts = [each.reshape(-1, 10) for _ in range(2) for each in rows(10**5, most=10**4)]
    mantel_haenszel(counts)
    for contrast in ("difference", "ratio"):
        score(counts, contrast)
