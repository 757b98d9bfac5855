"""Agreement with other programs, and the inputs on which some of them have failed."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from scipy.stats.contingency import odds_ratio
from statsmodels.stats.proportion import confint_proportions_2indep, proportion_confint

import ciframe
from ciframe import two_sample
from ciframe.numerics import LEAN
from tests.oracles import published

PEER_TABLES = published.tables("peer_limits.csv") | published.tables("more_limits.csv")


@pytest.mark.parametrize(("method", "n", "alpha"), PEER_TABLES)
def test_output_of_other_programs(method, n, alpha):
    table = ciframe.limits(method, n, alpha)
    for row in PEER_TABLES[method, n, alpha]:
        assert published.distance(table, row) <= float(row["tolerance"]), row


def foreign_names():
    """Each name in the manual's table, with the method of its row."""
    text = (Path(__file__).parents[2] / "docs/other-software.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| `([^`]+)` \|(.*)", text.partition("## Names")[2])
    return [(name, ours) for ours, rest in rows for name in re.findall("`([^`]+)`", rest)]


@pytest.mark.parametrize(("name", "ours"), [*foreign_names(), ("ac", "agresti-coull")])
def test_the_names_of_other_programs(name, ours):
    assert ciframe.get(name).name == ours


COUNTS = [(x, n) for n in (1, 7, 20, 153) for x in sorted({0, 1, n // 3, n - 1, n})]


@pytest.mark.parametrize("alpha", [0.2, 0.05, 0.001])
@pytest.mark.parametrize("name", ["normal", "agresti_coull", "beta", "wilson"])
@pytest.mark.parametrize(
    ("bound", "alternative"), [("both", "two-sided"), ("upper", "larger"), ("lower", "smaller")]
)
def test_statsmodels_names(name, alpha, bound, alternative):
    for x, n in COUNTS:
        theirs = proportion_confint(x, n, alpha, name, alternative=alternative)
        assert tuple(ciframe.interval(x, n, name, alpha, bound)) == pytest.approx(theirs, abs=1e-12)


def test_statsmodels_jeffreys_differs_only_at_the_ends():
    for x, n in COUNTS:
        lower, upper = proportion_confint(x, n, method="jeffreys")
        unpinned = ciframe.interval(x, n, "bayes:a=0.5,b=0.5,pin_ends=false")
        assert tuple(unpinned) == pytest.approx((lower, upper), abs=1e-12)
        pinned = (lower if x > 0 else 0, upper if x < n else 1)
        assert tuple(ciframe.interval(x, n, "jeffreys")) == pytest.approx(pinned, abs=1e-12)


def test_statsmodels_binom_test_agrees_unless_it_stops_at_a_gap():
    table = ciframe.limits("sterne", 20, 0.1)
    for x in range(21):
        lower, upper = proportion_confint(x, 20, 0.1, "binom_test")
        ours = ciframe.interval(x, 20, "binom_test", 0.1)
        inner = [end for gap in table.gaps if gap.x == x for end in (gap.start, gap.stop)]
        for theirs, limit in ((lower, ours.lower), (upper, ours.upper)):
            assert min(abs(theirs - end) for end in [limit, *inner]) < 1e-6


@pytest.mark.parametrize("name", ["exact", "wilson", "wilsoncc"])
@pytest.mark.parametrize(
    ("bound", "alternative"), [("both", "two-sided"), ("upper", "less"), ("lower", "greater")]
)
def test_scipy_names(name, bound, alternative):
    for x, n in COUNTS:
        theirs = stats.binomtest(x, n, alternative=alternative).proportion_ci(0.9, name)
        assert tuple(ciframe.interval(x, n, name, 0.1, bound)) == pytest.approx(theirs, abs=1e-10)


TABLES = [(56, 70, 48, 80), (9, 10, 3, 10), (7, 34, 1, 34), (15, 148, 20, 132)]


@pytest.mark.filterwarnings("ignore::RuntimeWarning:statsmodels.stats.proportion")
@pytest.mark.parametrize("counts", TABLES)
@pytest.mark.parametrize(
    ("theirs", "ours", "contrast"),
    [
        ("newcomb", "newcombe", "difference"),
        ("score", "miettinen-nurminen", "ratio"),
        ("score", "miettinen-nurminen", "odds-ratio"),
    ],
)
def test_statsmodels_names_for_two_samples(counts, theirs, ours, contrast):
    expected = confint_proportions_2indep(*counts, theirs, contrast.replace("difference", "diff"))
    found = two_sample.interval(*counts, ours, contrast=contrast)
    assert tuple(found) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(("x1", "n1", "x2", "n2"), [*TABLES, (0, 9, 4, 12), (5, 5, 2, 8)])
def test_scipys_odds_ratio(x1, n1, x2, n2):
    expected = odds_ratio([[x1, n1 - x1], [x2, n2 - x2]]).confidence_interval()
    found = two_sample.interval(x1, n1, x2, n2, "cornfield", contrast="odds-ratio")
    assert tuple(found) == pytest.approx(tuple(expected), rel=1e-9)


def leaning_up(root):
    """The upper limit of a strict method, whose logit is `LEAN` above that of the true root."""
    return root + LEAN * root * (1 - root)


@pytest.mark.parametrize(
    ("x", "n", "method", "alpha", "expected", "accuracy"),
    [
        (1000, 1e9, "exact", 0.05, (9.389730465896e-7, 1.063952101995e-6), 1e-12),
        (1, 1e12, "exact", 0.05, (2.531780798429e-14, 5.571643390926e-12), 1e-12),
        (0, 1000, "exact", 1e-7, (0, leaning_up(0.01667072243152068)), 1e-14),
        (10, 10, "exact", 0.05, (0.69150289, 1), 1e-8),
        (20, 253, "agresti-coull", 0.05, (0.05117782, 0.1195168), 5e-7),
        (84, 101, "pratt", 0.05, (0.744237, 0.898826), 1e-6),
    ],
)
def test_known_hard_values(x, n, method, alpha, expected, accuracy):
    result = ciframe.interval(x, n, method, alpha)
    assert tuple(result) == pytest.approx(expected, rel=accuracy, abs=0)
    assert result.estimate == x / n


@pytest.mark.parametrize("method", ["wilson", "wilson-cc"])
@pytest.mark.parametrize("alpha", [0.2, 0.05, 1e-9])
def test_wilson_reaches_its_ends_exactly_at_every_n(method, alpha):
    n = np.arange(1, 3000)
    assert (ciframe.interval(0, n, method, alpha).lower == 0).all()
    assert (ciframe.interval(n, n, method, alpha).upper == 1).all()


def test_sterne_filled_answers_and_mirrors_for_every_count():
    n, x = np.tril_indices(111)
    n, x = n[1:], x[1:]
    ours, mirror = ciframe.interval(x, n, "sterne-filled"), ciframe.interval(n - x, n, "minlike")
    assert ours.lower == pytest.approx(1 - mirror.upper, abs=2e-16)
    assert (ours.lower < ours.upper).all()
