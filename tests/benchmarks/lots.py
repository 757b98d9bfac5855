"""A finite population, beside bisection on scipy's hypergeometric law."""

from bisect import bisect_left
from functools import partial

from scipy.stats import hypergeom

from ciframe import finite
from tests.benchmarks.timing import MILLION, report, rows, seconds, show


def bisection(x, n, alpha):
    counts = range(MILLION + 1)
    lower = bisect_left(counts, True, key=lambda m: hypergeom.sf(x - 1, MILLION, m, n) > alpha / 2)
    after = bisect_left(counts, True, key=lambda m: hypergeom.cdf(x, MILLION, m, n) <= alpha / 2)
    return lower, after - 1


def one_interval(x, n, calls=30):
    def looped(work):
        return lambda alpha: [work(alpha=alpha) for _ in range(calls)]

    works = partial(finite.interval, x, n, MILLION), partial(bisection, x, n)
    mine, peer = seconds(*map(looped, works), repeats=9) / calls
    measured = f"{peer / mine:.1f}× the speed of bisection ({show(mine)})"
    report(f"One `equal-tails` interval, {x:,} of {n:,}", measured, "5×", peer >= 5 * mine)


def many_rows(size=10**4, sampled=200):
    x, n = rows(size, most=10**5)

    def loop(alpha):
        for row in zip(x[:sampled].tolist(), n.tolist(), strict=False):
            bisection(*row, alpha)

    mine, peer = seconds(partial(finite.interval, x, n, MILLION), loop)
    ratio = peer / sampled * size / mine
    measured = f"{ratio:,.0f}× the speed of a loop over bisection ({show(mine)})"
    report("1e4 rows, n log-uniform in 10…1e5", measured, "100×", ratio >= 100)


def growth():
    tables = (partial(finite.limits, "bartroff-lorden-wang", 100, size) for size in (10**3, 10**4))
    small, large = seconds(*tables, repeats=7)
    measured = f"{large / small:.1f}× the time ({show(large)})"
    work = "A `bartroff-lorden-wang` table at n = 100, from N = 1e3 to 1e4"
    report(work, measured, "at most 15×", large <= 15 * small)


def run():
    for x, n in ((3, 100), (300, 1000), (30_000, 100_000)):
        one_interval(x, n)
    many_rows()
    growth()
