"""For each check, a subtly broken procedure that the default search catches."""

import itertools
import json
import math
import re
import subprocess
import sys

import attrs
import numpy as np
import pytest

import ciframe
from ciframe import Claim, Limits
from ciframe.testing import check_procedure


@attrs.frozen
class Tampered(ciframe.Tabulated):
    """A built-in method's table, changed where `when` says so."""

    _base: str
    _claim: str | None
    _change: object = None
    _when: object = None
    name = "tampered"

    @property
    def claims(self):
        return Claim.set_of(*filter(None, [self._claim]))

    def table(self, n, alpha):
        return self._changed(ciframe.limits(self._base, n, alpha))

    def many_tables(self, sizes, alpha):
        tables = ciframe.get(self._base).many_tables(sizes, alpha)
        return tables and list(map(self._changed, tables))

    def _changed(self, table):
        n, alpha = table.n, table.alpha
        if self._change is None or (self._when and not self._when(n, alpha)):
            return table
        lower, upper = table.lower.copy(), table.upper.copy()
        return self._change(table, lower, upper) or Limits(n, alpha, lower, upper)


def hole(table, lower, upper):
    lower[np.isin(lower, upper) & (lower < 0.5)] += 1e-14


def shave(table, lower, upper):
    lower[1] *= 1.001


def stretch(table, lower, upper):
    upper[0] += 1e-9 * (1 - upper[0])


def step_back(table, lower, upper):
    lower[2] = lower[1] - 1e-10


def miss_estimate(table, lower, upper):
    upper[-1] -= 1e-10


def not_a_number(table, lower, upper):
    upper[table.n // 2] = np.nan


def drift(table, lower, upper, calls=itertools.count()):  # noqa: B008
    upper[0] += 1e-15 * (next(calls) % 2)


BROKEN = {
    "a hole of 1e-14": ("strict", None, Tampered("lco", "strict", hole)),
    "rounded to nearest": ("strict", None, Tampered("lco", "strict", lambda t, *_: t.rounded(9))),
    "only at large n": ("strict", 3333, Tampered("lco", "strict", shave, lambda n, _: n >= 3333)),
    "only at tiny alpha": ("strict", 1, Tampered("lco", "strict", shave, lambda _, a: a < 3e-9)),
    "lopsided": (
        "equivariant",
        17,
        Tampered("wilson", "equivariant", stretch, lambda n, _: n == 17),
    ),
    "sterne": ("gap-free", None, Tampered("sterne", "gap-free")),
    "lco": ("nested", None, Tampered("lco", "nested")),
    "a step back": (
        "monotone-x",
        70,
        Tampered("wilson", "monotone-x", step_back, lambda n, _: n >= 70),
    ),
    "blaker": ("monotone-n", None, Tampered("blaker", "monotone-n")),
    "casella": ("shortest", None, Tampered("blyth-still-casella", "shortest")),
    "a little long": ("shortest", 1, Tampered("lco", "shortest", stretch)),
    "short of 1": ("contains-estimate", 1, Tampered("wilson", "contains-estimate", miss_estimate)),
    "nan": ("valid-limits", 777, Tampered("wilson", None, not_a_number, lambda n, _: n >= 777)),
    "one row short": (
        "valid-limits",
        1,
        Tampered("wald", None, lambda t, *_: ciframe.limits("wald", t.n + 1)),
    ),
    "drifting": ("deterministic", 1, Tampered("wilson", None, drift)),
}


@pytest.mark.parametrize(("check", "smallest", "method"), BROKEN.values(), ids=BROKEN)
def test_it_is_caught_at_its_smallest_n_with_a_line_that_reproduces_it(
    check, smallest, method, fresh_registry
):
    ciframe.register(method)
    with pytest.raises(AssertionError, match=f"tampered fails {check} at n = ") as caught:
        check_procedure(method)
    message, line = str(caught.value).splitlines()
    n = int(re.search(r"at n = (\d+)", message)[1])
    if smallest is None:
        assert ciframe.diagnose(method, range(1, n), ciframe.testing.strategies.COMMON_ALPHAS)[
            check
        ].holds
    else:
        assert n == smallest
    with pytest.raises(AssertionError, match=f"fails {check} at n = {n},"):
        eval(line.strip())


def test_bounds_that_depend_on_the_other_rows_are_caught():
    @ciframe.procedure("shortcut")
    def shortcut(x, n, alpha):
        return ciframe.get("wilson").bounds(x, n.max(), alpha + 1e-9 * (x.size == 1))

    with pytest.raises(
        AssertionError, match=r"fails bounds-agree.*\n.*check_procedure\(shortcut, "
    ):
        check_procedure(shortcut)


def test_something_that_is_no_procedure_fails_the_protocol():
    with pytest.raises(AssertionError, match="does not follow the protocol"):
        check_procedure(object())


def test_the_search_reaches_the_edges_of_a_range_and_stays_inside():
    seen = set()

    @ciframe.procedure("narrow", domain=ciframe.Domain(max_n=90, min_alpha=0.002, max_alpha=0.3))
    def narrow(x, n, alpha):
        seen.add((n.max(), alpha))
        return 0, 1

    assert check_procedure(narrow)["valid-limits"].holds
    sizes, alphas = zip(*seen, strict=True)
    assert (max(sizes), min(alphas)) == (90, 0.002)
    assert 0.2 <= max(alphas) <= 0.3


def test_a_scalar_method_is_called_for_little_more_than_a_diagnosis_needs():
    rows = []

    @ciframe.procedure("band", claims={"strict", "nested", "monotone-n"}, scalar=True)
    def band(x, n, alpha):
        rows.append((x, n, alpha))
        half = math.sqrt(math.log(2 / alpha) / (2 * n))
        return x / n - half, x / n + half

    check_procedure(band)
    diagnosed = {(x, n, a) for n in range(1, 101) for x in range(n + 1) for a in (0.1, 0.05, 0.01)}
    assert diagnosed <= set(rows)
    assert len(rows) < 2.5 * len(diagnosed)


def test_the_command_gives_verdicts_and_says_what_it_searched(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import ciframe\n"
        "mine = ciframe.procedure('mine', claims={'strict'})(ciframe.get('wilson').formula)\n"
    )
    status, out, _ = cli("check mine --plugin mine.py --examples 5")
    assert status == 1
    assert re.search(r"strict +yes +FALSE CLAIM", out)
    assert "Not claimed, and not broken: equivariant, gap-free, monotone-x" in out
    assert "A search is not a proof." in " ".join(out.split())
    assert not (tmp_path / ".hypothesis").exists()
    status, out, _ = cli("check lco -n 21 --level 90,95 --format json")
    assert status == 0
    assert {row["property"]: row["x"] for row in json.loads(out)}["nested"] == 6


def test_a_new_plugin_passes_its_own_tests_and_overwrites_nothing(cli, tmp_path):
    assert cli("new-plugin My_Method -o package").status == 0
    run = subprocess.run(
        [sys.executable, "-m", "pytest"], cwd=tmp_path / "package", capture_output=True, text=True
    )
    assert "7 passed" in run.stdout
    for words, cause in {
        "other -o package": "not empty",
        "wilson": "taken",
        "9lives": "starts with",
    }.items():
        status, _, err = cli(f"new-plugin {words}")
        assert status == 2
        assert cause in err


def test_a_method_cannot_pass_by_refusing():
    @ciframe.procedure("shy", claims={"strict"})
    def shy(x, n, alpha):
        if n.max() > 1:
            raise ciframe.RangeError("too large")
        return 0, 1

    with pytest.raises(AssertionError, match="refuses most of its stated range"):
        check_procedure(shy)


@pytest.mark.parametrize(
    ("code", "status", "message"),
    [
        ("ciframe.register(ciframe.Check('boom', lambda case: 1 / 0))", 2, "the check boom failed"),
        ("mine = ciframe.procedure('mine')(lambda x, n, alpha: sys.exit(0))", 1, "SystemExit"),
    ],
)
def test_a_fault_is_laid_at_the_right_door(cli, tmp_path, code, status, message):
    (tmp_path / "p.py").write_text(f"import sys, ciframe\n{code}")
    ran = cli("check -n 3 --plugin p.py", "mine" if status == 1 else "wilson")
    assert ran.status == status
    assert message in ran.out + ran.err
