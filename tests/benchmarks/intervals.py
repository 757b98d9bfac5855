"""Intervals, tables and the evaluator, beside statsmodels."""

import subprocess
import sys
import tracemalloc
from functools import partial

import numpy as np
from scipy.stats import binomtest
from statsmodels.stats.proportion import proportion_confint

import ciframe
from tests.benchmarks.timing import ALPHAS, MILLION, RANDOM, report, rows, seconds, show


def peak_bytes(work):
    tracemalloc.start()
    work(alpha=next(ALPHAS))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def small_rows(size):
    n = RANDOM.integers(1, 201, size)
    return RANDOM.integers(0, n + 1), n


def faster(work, counts, ours, theirs, target, repeats=3, calls=1):
    def repeat(function, method, alpha):
        for k in range(calls):
            function(*counts, method=method, alpha=alpha + 1e-12 * k)

    pair = partial(repeat, ciframe.interval, ours), partial(repeat, proportion_confint, theirs)
    mine, peer = seconds(*pair, repeats=repeats) / calls
    measured = f"{peer / mine:,.1f}× faster ({show(mine)})"
    report(work, measured, f"{target}× faster", peer / mine >= target)


def copying(counts):
    """The floor for any formula: read two arrays, and write three new ones."""

    def copy(alpha):
        return [each.astype(np.float64) for each in (*counts, counts[0])]

    mine, floor = seconds(partial(ciframe.interval, *counts), copy, repeats=15)
    report(
        "`wilson`, 1e6 rows", f"{mine / floor:.1f}× the time of copying the same bytes", "", True
    )


def against_table(work, function, n=10**5):
    peer_table = partial(proportion_confint, np.arange(n + 1), n, method="beta")
    mine, peer = seconds(partial(function, n), peer_table)
    measured = f"{mine / peer:.1f}× statsmodels' Clopper-Pearson table ({show(mine)})"
    report(work, measured, "at most 8×", mine <= 8 * peer)


def deficit(n, alpha):
    return ciframe.evaluate("wilson", n, alpha).deficit


def growth(work, small, large, output_bytes=None):
    first, second = seconds(small, large)
    least, most = peak_bytes(small), peak_bytes(large)
    measured = f"{second / first:.1f}× the time, {most / least:.1f}× the memory"
    target, met = "at most 15× and 11×", second <= 15 * first and most <= 11 * least
    if output_bytes:
        measured += f"; peak {most / output_bytes:.1f}× the output"
        target, met = f"{target}; 3×", met and most <= 3 * output_bytes
    report(work, measured, target, met)


def python(code, alpha):
    return subprocess.run([sys.executable, "-c", code.format(alpha=alpha)], check=True)


def start_up():
    ours = "import ciframe; ciframe.interval(3, 20, alpha={alpha})"
    mine, peer = seconds(partial(python, ours), partial(python, "import scipy.special"), repeats=15)
    measured = f"{mine / peer:.2f}× `import scipy.special` ({show(mine)})"
    report("`import ciframe` and one interval", measured, "at most 1.5×", mine <= 1.5 * peer)


def sweep_memory():
    """What a sweep needs beyond its results, which are still held at its end."""
    extra = []
    for cases in (100, 1000):
        tracemalloc.start()
        result = ciframe.compare("wilson", 1000, np.linspace(0.01, 0.1, cases))
        held, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        extra.append(peak - held)
        del result
    measured = f"{extra[1] / extra[0]:.2f}× the memory, results apart"
    report("`compare`, 100 to 1,000 cases", measured, "flat", extra[1] < 1.2 * extra[0])


def pvalues():
    x, n = rows(10**4, most=10**4)
    p = np.clip(x / n + RANDOM.normal(size=n.size) / np.sqrt(n), 0.001, 0.999)
    cases = list(zip(x.tolist(), n.tolist(), p.tolist(), strict=True))
    (mine,) = seconds(lambda alpha: ciframe.pvalue(x, n, p, "sterne"), repeats=5)
    (theirs,) = seconds(lambda alpha: [binomtest(*case).pvalue for case in cases], repeats=1)
    work = "`pvalue` for `sterne`, 1e4 rows, n log-uniform in 10…1e4"
    measured = f"{theirs / mine:.0f}× a loop over `binomtest` ({show(mine)})"
    report(work, measured, "100×", theirs >= 100 * mine)


def run():
    wide, narrow = rows(MILLION), small_rows(MILLION)
    faster("`wilson`, 1e6 rows, n log-uniform in 10…1e7", wide, "wilson", "wilson", 2, repeats=15)
    faster("`wilson`, 1e6 rows, n ≤ 200", narrow, "wilson", "wilson", 2, repeats=15)
    faster("`clopper-pearson`, 1e6 rows, n log-uniform in 10…1e7", wide, "beta", "beta", 3)
    faster("`clopper-pearson`, 1e6 rows, n ≤ 200", narrow, "beta", "beta", 20)
    faster("One scalar `wilson` call", (3, 20), "wilson", "wilson", 3, repeats=7, calls=1000)
    for case in ((3, 20), (3000, 20_000)):
        faster(
            f"One scalar `clopper-pearson` call, {case[0]} of {case[1]}",
            case,
            "beta",
            "beta",
            1,
            7,
            1000,
        )
    copying(wide)
    spread = np.arange(0, 1001, 20), 1000
    faster("`sterne-filled`, 51 counts at n = 1000", spread, "sterne-filled", "binom_test", 200)
    for method in ("lco", "blaker", "blyth-still"):
        against_table(f"The table of `{method}` at n = 1e5", ciframe.get(method).limits)
    against_table('`evaluate("wilson", 10**5).deficit`', deficit)
    for method in ("lco", "blaker", "sterne-filled"):
        (mine,) = seconds(partial(ciframe.interval, 3 * 10**8, 10**9, method), repeats=7)
        report(f"One `{method}` interval at n = 1e9", show(mine), "milliseconds", mine < 0.02)
    pvalues()
    start_up()
    for method, size in (("wilson", 10**7), ("clopper-pearson", MILLION)):
        works = (partial(ciframe.interval, *rows(k), method) for k in (size // 10, size))
        growth(f"`{method}`, {size // 10:,} to {size:,} rows", *works, output_bytes=24 * size)
    for name, work in {
        "`lco` table": ciframe.get("lco").limits,
        "`wilson` deficit": deficit,
    }.items():
        growth(f"{name}, n from 1e4 to 1e5", partial(work, 10**4), partial(work, 10**5))
    sweep_memory()
