"""What all the benchmarks share: random rows, a clock and a line of the table."""

import itertools
import time

import numpy as np

RANDOM = np.random.default_rng(0)
ALPHAS = (0.05 + 1e-7 * k for k in itertools.count())  # Never the same twice, so no cache answers.
MILLION = 10**6


def seconds(*works, repeats=3):
    """The best time of each, taken in turns so that all meet the same noise."""
    times = np.empty((repeats, len(works)))
    for repeat, (i, work) in itertools.product(range(repeats), enumerate(works)):
        alpha, start = next(ALPHAS), time.perf_counter()
        work(alpha=alpha)
        times[repeat, i] = time.perf_counter() - start
    return times.min(axis=0)


def rows(size, most=10**7, least=10):
    n = np.exp(RANDOM.uniform(np.log(least), np.log(most + 1), size)).astype(np.int64)
    return RANDOM.binomial(n, RANDOM.uniform(size=size)), n


def show(duration):
    unit, scale = ("s", 1) if duration >= 1 else ("ms", 1e3) if duration >= 1e-3 else ("µs", 1e6)
    return f"{duration * scale:.3g} {unit}"


def report(work, measured, target, met):
    print(f"| {work} | {measured} | {target} | {'met' if met else 'MISSED'} |", flush=True)
