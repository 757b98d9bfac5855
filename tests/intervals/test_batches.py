"""Blocks, threads and repeats change the speed of a third party's method, and never a result."""

import threading
import time

import numpy as np
import pytest

import ciframe


def recording(calls, delay=0.0, **traits):
    @ciframe.procedure("recording", **traits)
    def method(x, n, alpha):
        calls.append((x.size, threading.get_ident()))
        time.sleep(delay)
        return x / (n + 1), (x + 1) / (n + 1)

    return method


def draw(sizes, rows=150_000):
    random = np.random.default_rng(0)
    n = random.choice(sizes, rows)
    return random.integers(0, np.minimum(n, 2000) + 1), n


@pytest.mark.parametrize("sizes", [np.arange(1, 101), [10**9], [1000, 5000, 20_000]])
@pytest.mark.parametrize("kind", [np.int64, np.uint32, np.float64])
def test_each_distinct_row_is_computed_once(sizes, kind):
    calls, (x, n) = [], draw(sizes)
    lower, upper = ciframe.interval(x.astype(kind), n.astype(kind), recording(calls))
    assert np.array_equal([lower, upper], [x / (n + 1), (x + 1) / (n + 1)])
    assert sum(size for size, _ in calls) == np.unique(n * 10**4 + x).size


@pytest.mark.parametrize(
    ("safe", "setting", "threaded"), [(True, "3", True), (True, "1", False), (False, "3", False)]
)
def test_threads_only_where_safe_and_allowed(monkeypatch, safe, setting, threaded):
    monkeypatch.setenv("CIFRAME_THREADS", setting)
    calls, (x, n) = [], draw(np.arange(1, 10**6))
    lower, _ = ciframe.interval(x, n, recording(calls, delay=0.02, thread_safe=safe))
    assert np.array_equal(lower, x / (n + 1))
    assert max(size for size, _ in calls) < x.size / 4
    assert ({thread for _, thread in calls} != {threading.get_ident()}) == threaded


def test_a_formula_cannot_change_the_users_arrays():
    @ciframe.procedure("careless")
    def careless(x, n, alpha):
        x += 1
        return 0, x / (n + 1)

    x = np.array([1.0, 2.0])
    assert ciframe.interval(x, 3, careless).estimate.tolist() == [1 / 3, 2 / 3]
    assert x.tolist() == [1, 2]


class OwnBounds:
    name, claims = "faulty", frozenset()

    def __init__(self, bounds):
        self.bounds = bounds

    def limits(self, n, alpha):
        return ciframe.Limits(n, alpha, *self.bounds(np.arange(n + 1), n, alpha))


@pytest.mark.parametrize("threads", ["1", "3"])
def test_threads_keep_the_callers_errstate(monkeypatch, threads):
    monkeypatch.setenv("CIFRAME_THREADS", threads)
    method = OwnBounds(lambda x, n, alpha: (x * 0, np.minimum(1, n / (x * 0))))
    method.thread_safe = True
    x, n = draw(np.arange(1, 10**6))
    with np.errstate(divide="ignore"):
        assert (ciframe.interval(x, n, method).upper == 1).all()
    with np.errstate(divide="raise"), pytest.raises(ciframe.PluginError, match="FloatingPoint"):
        ciframe.interval(x, n, method)


@pytest.mark.parametrize(
    ("bounds", "cause"),
    [
        (lambda x, n, a: (np.where(x == 3, np.nan, 0), x * 0 + 1), "x = 3.*NaN"),
        (lambda x, n, a: (x * 0 + 0.5, np.where(x == 3, 0.2, 1)), "x = 3.*lower > upper"),
        (lambda x, n, a: (x * 0, np.where(x == 3, 1.2, 1)), "x = 3.*outside"),
        (lambda x, n, a: (x[1:] * 0, x[1:] * 0), "shapes"),
        (lambda x, n, a: 1 / 0, "ZeroDivisionError"),
    ],
)
@pytest.mark.parametrize(
    "call", [lambda m: ciframe.interval([2, 3], 7, m, 0.1), lambda m: ciframe.evaluate(m, 7, 0.1)]
)
def test_a_plugins_fault_names_it(bounds, cause, call):
    with pytest.raises(
        ciframe.PluginError, match=f"faulty failed for n = 7, alpha = 0.1: .*{cause}"
    ):
        call(OwnBounds(bounds))
