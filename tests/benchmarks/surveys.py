"""Clusters and weights: their speed, and by simulation their coverage."""

import itertools
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
import statsmodels.api as sm

import ciframe
from tests.benchmarks.tables import command, process
from tests.benchmarks.timing import MILLION, RANDOM, report, seconds, show

DRAWS = 8_000
SETTINGS = list(itertools.product((10, 30, 100, 300), (5, 20), (0.1, 0.3, 0.7), (0.5, 0.9, 0.98)))
"""Clusters, the trials in each, the correlation within one, and p."""


def log(size, groups=20, clusters=5_000):
    return pl.DataFrame(
        {
            "model": "model " + pl.Series(RANDOM.integers(0, groups, size)).cast(pl.String),
            "question": RANDOM.integers(0, clusters, size),
            "ok": RANDOM.random(size) < 0.3,
        }
    )


def clustered():
    frame = log(5 * MILLION)
    mine, peer = seconds(
        partial(ciframe.annotate, frame, outcome="ok", by="model", cluster="question"),
        lambda alpha: frame.group_by("model", "question").agg(pl.col("ok").sum(), pl.len()),
        repeats=7,
    )
    measured = f"{mine / peer:.1f}× the time of polars' own group-by ({show(mine)})"
    report("5e6 rows, 20 groups, 5,000 clusters", measured, "at most 3×", mine <= 3 * peer)


def weighted():
    frame = log(MILLION, groups=50).with_columns(w=RANDOM.uniform(1, 100, MILLION)).to_pandas()

    def least_squares(alpha):
        dummies = np.eye(50)[frame["model"].factorize()[0]]
        model = sm.WLS(frame["ok"].astype(float), dummies, frame["w"])
        model.fit(cov_type="cluster", cov_kwds={"groups": frame["question"]}).conf_int(alpha)

    options = {"outcome": "ok", "by": "model", "weight": "w", "cluster": "question"}
    mine, peer = seconds(partial(ciframe.annotate, frame, **options), least_squares)
    measured = f"{peer / mine:.0f}× the speed of statsmodels' least squares ({show(mine)})"
    report("1e6 weighted rows of pandas, 50 groups", measured, "10×", peer >= 10 * mine)


def streaming():
    part, measures = log(10 * MILLION).lazy(), []
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "log.parquet")
        for copies in (1, 10):
            pl.concat([part] * copies).sink_parquet(source)
            code = command(source, "--outcome", "ok", "--by", "model", "--cluster", "question")
            measures.append(np.min([process(code) for _ in range(2)], 0))
    (first, least), (second, most) = measures
    report(
        "A Parquet log with clusters, from 1e7 to 1e8 rows",
        f"{second / first:.1f}× the time ({show(second)}) and {most / least:.2f}× the memory "
        f"({most:.0f} MiB)",
        "at most 12× and 2×",
        second <= 12 * first and most <= 2 * least,
    )


def rates(random, clusters, correlation, p):
    """Each cluster's own rate, in each draw: the beta of a beta-binomial."""
    size = 1 / correlation - 1
    return random.beta(p * size, (1 - p) * size, (DRAWS, clusters))


def as_table(successes, trials, **more):
    draw, cluster = np.indices(successes.shape).reshape(2, -1)
    return pl.DataFrame(
        {"draw": draw, "cluster": cluster, "x": successes.ravel(), "n": trials, **more}
    )


def is_warned(successes, trials):
    return np.minimum((successes > 0).sum(1), (successes < trials).sum(1)) < 5


def measures(table, truth, warned, **options):
    """For each rule, the coverage and the mean length."""
    found, start = {}, "contrast_" * ("versus" in options)
    for rule in ("n", "estimated", "clusters"):
        design = {} if rule == "n" else {"cluster": "cluster", "effective": rule}
        result = ciframe.annotate(table, "x", "n", totals="keep", **design, **options)
        lower, upper = result.select(f"{start}lower", f"{start}upper").drop_nulls().to_numpy().T
        covers = (lower <= truth) & (truth <= upper)
        found[rule] = covers.mean(), (upper - lower).mean()
        if rule == "estimated":
            found["estimated, with a warning as no miss"] = (covers | warned).mean(), np.nan
    return found


def one_group(random, clusters, trials, correlation, p):
    successes = random.binomial(trials, rates(random, clusters, correlation, p))
    return measures(as_table(successes, trials), p, is_warned(successes, trials), by="draw")


def paired_difference(random, clusters, trials, correlation, p):
    """The second model fails a tenth of the questions outright, and is the first on the rest."""
    own = rates(random, clusters, correlation, p)
    first = random.binomial(trials, own)
    second = random.binomial(trials, own * (random.random(own.shape) > 0.1))
    table = pl.concat([as_table(first, trials, model=1), as_table(second, trials, model=2)])
    warned = is_warned(first, trials) | is_warned(second, trials)
    return measures(table, 0.1 * p, warned, by=["draw", "model"], versus=2)


def simulation():
    print("\n| Interval | Size | Least | Mean | Mean length |\n|---|---|---|---|---|")
    for name, simulate in (("One group", one_group), ("Paired difference", paired_difference)):
        random = np.random.default_rng(0)
        with warnings.catch_warnings(action="ignore", category=ciframe.CiframeWarning):
            results = [simulate(random, *setting) for setting in SETTINGS]
        for rule in results[0]:
            coverage, length = np.array([each[rule] for each in results]).T
            shown = "" if np.isnan(length).all() else f"{length.mean():.3f}"
            print(f"| {name} | {rule} | {coverage.min():.0%} | {coverage.mean():.0%} | {shown} |")


def run():
    clustered()
    weighted()
    streaming()
    simulation()
