"""Intervals for pairs, beside two samples; and counting pairs, beside polars."""

from functools import partial

import numpy as np
import polars as pl

import ciframe
from ciframe import paired, two_sample
from tests.benchmarks.timing import MILLION, RANDOM, report, rows, seconds, show


def scas(contrast, size=10**5):
    _, n = rows(size, most=10**4)
    cells = RANDOM.multinomial(n, RANDOM.dirichlet(np.ones(4), size)).T
    mine, plain = seconds(
        partial(paired.interval, *cells, "scas", contrast=contrast),
        partial(two_sample.interval, *rows(size), *rows(size), contrast=contrast),
    )
    measured = f"{mine / plain:.1f}× the time of two-sample `miettinen-nurminen` ({show(mine)})"
    report(f"`scas`, 1e5 rows, {contrast}", measured, "at most 3×", mine <= 3 * plain)


def counting(size=5 * MILLION):
    row = RANDOM.permutation(size)
    frame = pl.DataFrame(
        {
            "model": np.array(["old", "new"])[row % 2],
            "item": row // 2,
            "ok": RANDOM.random(size) < 0.3,
        }
    )

    def self_join(alpha):
        old, new = (frame.lazy().filter(model=name) for name in ("old", "new"))
        new.join(old, on="item").group_by("model", "ok", "ok_right").len().collect()

    options = {"outcome": "ok", "by": "model", "versus": "old", "pair": "item"}
    mine, peer = seconds(partial(ciframe.annotate, frame, **options), self_join, repeats=5)
    measured = f"{mine / peer:.1f}× the time of polars' own self-join and count ({show(mine)})"
    report("`annotate(pair=)`, 5e6 rows", measured, "at most 3×", mine <= 3 * peer)


def run():
    for contrast in ("difference", "ratio"):
        scas(contrast)
    counting()
