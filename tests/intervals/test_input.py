"""The rules for what `interval` takes."""

import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import ciframe
from tests.oracles.precise import closed_form


def wilson(x, n, alpha=0.05):
    return pytest.approx(closed_form("wilson", x, n, alpha), rel=1e-13)


@pytest.mark.parametrize("kind", [int, float, np.int8, np.uint64, np.float16, np.array, Fraction])
def test_scalars_of_any_type_give_floats(kind):
    result = ciframe.interval(kind(100), kind(120))
    assert tuple(result) == (result[0], result[1]) == wilson(100, 120)
    assert result.estimate == 100 / 120
    assert {type(value) for value in (*result, result.estimate)} == {float}


@pytest.mark.parametrize(("kind", "x", "n"), [(np.int8, 100, 127), (np.int32, 2**30, 2**31 - 1)])
@pytest.mark.parametrize("size", [1, 5000])
def test_narrow_integers_do_not_overflow(kind, x, n, size):
    lower, upper = ciframe.interval(np.full(size, x, kind), np.full(size, n, kind))
    assert (lower[-1], upper[-1]) == wilson(x, n)


def test_broadcasting_and_empty_input():
    result = ciframe.interval([[0], [3]], [5, 10, 1e12])
    assert result.lower.shape == result.estimate.shape == (2, 3)
    assert (result.lower[1, 2], result.upper[1, 2]) == wilson(3, 10**12)
    assert ciframe.interval([], [], "crow").upper.shape == (0,)


def test_a_series_keeps_its_index():
    x = pd.Series([3, None, 5], index=["a", "b", "c"], dtype="Int64")
    result = ciframe.interval(x, 10)
    assert result.upper.index.equals(x.index)
    assert result.estimate.tolist() == pytest.approx([0.3, np.nan, 0.5], nan_ok=True)
    with pytest.raises(ValueError, match="different indexes"):
        ciframe.interval(x, pd.Series([9, 9, 9], index=["c", "b", "a"]))


@pytest.mark.parametrize(
    ("x", "n"),
    [
        ([0, 3], [0, 10]),
        ([np.nan, 3], 10),
        ([1, 3], [None, 10]),
        ([pd.NA, 3], 10),
        (np.ma.array([99, 3], mask=[True, False]), 10),
        (pl.Series([None, 3]), 10),
    ],
)
@pytest.mark.parametrize("method", ["wilson", "blyth-still"])
def test_a_missing_row_is_nan_and_the_others_are_computed(x, n, method):
    result = ciframe.interval(x, n, method)
    assert np.isnan([result.lower[0], result.upper[0], result.estimate[0]]).all()
    assert (result.lower[1], result.upper[1]) == tuple(ciframe.interval(3, 10, method))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((9, 5), r"x = 9 .*9 > 5"),
        (([1, 2, 9], 5), "x = 9 at position 2"),
        ((pd.Series([1, 9], index=["a", "b"]), 5), r"position 1 \(index b\)"),
        ((pd.Series({("a", 1): 1, ("b", 2): 9}), 5), r"position 1 \(index b, 2\) is more"),
        ((1, pd.Series({("a", 1): 1, ("b", 2): -1})), r"\(index b, 2\) is negative"),
        ((pd.Series([1, "?"], index=pd.Index([0, None], "Int64")), 5), r"\(index <NA>\) is not"),
        (([[1, -2]], 5), "x = -2 at position 0, 1 is negative"),
        (([np.nan, -2], 5), "x = -2 at position 1 is negative"),
        ((1, -5), "n = -5 is negative"),
        ((1, 0), "1 > 0"),
        ((1, [5, np.inf]), "n = inf at position 1 is infinite"),
        (([1, "two"], 5), "x = 'two' at position 1"),
        (("3", 5), "x = '3' is not a count"),
        ((True, 5), "True is not a count"),
        ((1j, 5), "not a count"),
        ((np.timedelta64(3), 5), "not a count"),
        ((7.5, 10), "7.5 is not whole.*fractional=True"),
        (([1, 2], [5, 6, 7]), "do not match"),
        (([[1], [1, 2]], 5), "ragged"),
        ((1, 5, "wilson", 95), "for a 95% interval, alpha is 0.05"),
        ((1, 5, "wilson", 0), "between 0 and 1"),
        ((1, 5, "wilson", np.nan), "between 0 and 1"),
        ((1, 5, "wilson", "0.05"), "one number"),
        ((1, 5, "wilsno"), "did you mean wilson"),
        ((1, 5, "wilson", 0.05, "uper"), "did you mean upper"),
        ((1, 5, "lco", 0.05, "upper"), "no one-sided bound; use clopper-pearson"),
        ((1, 5, "hpd", 0.05, "lower"), "use wilson or clopper-pearson"),
        ((1.5, 5, "lco", 0.05, "both", True), "lco has no meaning for fractions"),
        ((1, 10**16), "n ≤ 1e15"),
        ((1, 10**400), "n ≤ 1e15"),
        (([1], [10**400]), "n ≤ 1e15"),
        ((1, 5, "wilson", 1e-40), "alpha ≥ 1e-30"),
        ((1, 10**12, "lco"), "n ≤ 1e10.*clopper-pearson can"),
        ((1, np.arange(1, 10**6), "crow"), "split it"),
        ((1, 10**9, "crow"), "n ≤ 2,000,000.*clopper-pearson can"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ciframe.CiframeError, match=message) as caught:
        ciframe.interval(*arguments)
    assert isinstance(caught.value, ValueError)


@pytest.mark.parametrize("kind", ["Int128", "UInt128", "UInt64"])
def test_polars_integers_that_numpy_cannot_hold(kind):
    if not hasattr(pl, kind):
        pytest.skip(f"this polars has no {kind}")
    x = pl.Series("x", [3, None], getattr(pl, kind))
    result = ciframe.interval(x, 20)
    assert (result.lower[0], result.upper[0]) == wilson(3, 20)
    assert np.isnan(result.lower[1])
    frame = pl.DataFrame([x, pl.Series("y", [1, 2])])
    assert ciframe.interval(frame, 20).estimate[0].tolist() == [0.15, 0.05]
    with pytest.raises(ciframe.RangeError, match="n ≤ 1e15"):
        ciframe.interval(1, pl.Series([2**63], dtype=getattr(pl, kind)))


def test_a_large_alpha_is_computed_with_a_warning_at_the_callers_line():
    with pytest.warns(ciframe.CiframeWarning, match="alpha is not the level") as caught:
        assert tuple(ciframe.interval(3, 10, alpha=0.95)) == wilson(3, 10, 0.95)
    assert [warning.filename for warning in caught] == [__file__]


def test_effective_sample_sizes():
    assert tuple(ciframe.interval(7.5, 20.25, fractional=True)) == wilson(7.5, 20.25)
    exact = stats.beta.ppf([0.025, 0.975], [0.4, 1.4], [3.1, 2.1])
    assert tuple(ciframe.interval(0.4, 2.5, "exact", fractional=True)) == pytest.approx(exact)


@pytest.mark.parametrize("alpha", [0.05, 0.4, 0.5])
@pytest.mark.parametrize("x", [3, np.int64(3)])
def test_one_sided_bounds_put_all_of_alpha_in_one_tail(alpha, x):
    zero, upper = ciframe.interval(x, 20, "exact", alpha, "upper")
    lower, one = ciframe.interval(x, 20, "exact", alpha, "lower")
    assert (zero, one) == (0, 1)
    assert (stats.binom.cdf(3, 20, upper), stats.binom.sf(2, 20, lower)) == pytest.approx(
        [alpha] * 2
    )


def test_one_interval_imports_nothing_heavy():
    code = "import sys, ciframe; [ciframe.interval(3, 20, m) for m in ('wilson', 'lco', 'exact')]"
    output = subprocess.check_output(
        [sys.executable, "-c", f"{code}; print(*sys.modules)"], text=True
    )
    heavy = "scipy.stats scipy.optimize hypothesis typer pandas matplotlib joblib narwhals rich"
    heavy += " xarray polars"
    assert "scipy.special" in output.split()
    assert set(heavy.split()).isdisjoint(output.split())


@pytest.mark.parametrize("n", [6867108, 10**9 + 7, 10**12 + 3])
def test_a_bound_at_one_half_survives_limits_that_cross_by_rounding(n):
    x = n - np.arange(2, 200)
    assert ciframe.interval(x, n, "wilson", 0.5, "upper").upper == pytest.approx(x / n, abs=1e-12)
    assert ciframe.interval(n - 2, n, "wilson", 0.5, "upper").upper == pytest.approx(1 - 2 / n)
    found = ciframe.two_sample.interval(x, n, 1, n, "mover", 0.5, bound="upper")
    assert found.upper == pytest.approx((x - 1) / n, abs=1e-12)
