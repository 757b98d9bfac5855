"""The public functions for one sample. Each calls the verb that all designs share."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, overload

from numpy.typing import ArrayLike

from ciframe import calls, comparison, defaults, diagnostics, intervals, pvalues, registry, subjects
from ciframe.comparison import Comparison, Metrics
from ciframe.diagnostics import Diagnosis
from ciframe.model import Interval
from ciframe.model.arguments import as_alpha, as_trials
from ciframe.numerics.arrays import Floats, Numbers, Pair, Plain
from ciframe.one_sample.design import DESIGN
from ciframe.one_sample.evaluation import Evaluation
from ciframe.one_sample.formulas import Procedure
from ciframe.one_sample.proof import PROVER
from ciframe.one_sample.table import Limits
from ciframe.proofs import Certificate
from ciframe.subjects import Subject

Method = str | Procedure
"""A name, a name with parameters such as "bayes:a=2,b=2", or a procedure itself."""

Subjects = Method | Limits | Iterable[Method | Limits] | Mapping[str, Method | Limits]


def get(method: Method, /, **values: Any) -> Procedure:
    """The procedure for a name, with any parameters set: `get("bayes", a=2, b=2)`."""
    procedure: Procedure = registry.get(DESIGN, method, None, **values)
    return procedure


def methods() -> list[str]:
    """The sorted names of all methods, without aliases."""
    return registry.methods(DESIGN)


@overload
def interval(
    x: float,
    n: float,
    method: Method = ...,
    alpha: float = ...,
    bound: str = ...,
    fractional: bool = ...,
) -> Interval[float]: ...
@overload
def interval(
    x: Plain,
    n: Plain,
    method: Method = ...,
    alpha: float = ...,
    bound: str = ...,
    fractional: bool = ...,
) -> Interval[Floats]: ...
@overload
def interval(
    x: ArrayLike,
    n: ArrayLike,
    method: Method = ...,
    alpha: float = ...,
    bound: str = ...,
    fractional: bool = ...,
) -> Interval[Any]: ...
def interval(
    x: ArrayLike,
    n: ArrayLike,
    method: Method = defaults.METHOD,
    alpha: float = defaults.ALPHA,
    bound: str = "both",
    fractional: bool = False,
) -> Interval[Any]:
    """The 1 - alpha confidence interval for x successes in n trials.

    x and n broadcast. Scalars give floats; pandas and xarray objects pair by their labels, and
    keep them. A row with n = 0 or a missing value gets NaN. `bound="upper"` is [0, U] with all
    of alpha in that tail, and `"lower"` is [L, 1]. `fractional=True` admits effective sample
    sizes, for a method whose formula has a meaning for them.
    """
    return intervals.interval(registry.get(DESIGN, method), (x, n), alpha, bound, fractional)


@overload
def pvalue(
    x: float,
    n: float,
    p: float,
    method: Method = ...,
    alternative: str = ...,
    *,
    fractional: bool = ...,
    bracket: Literal[False] = ...,
) -> float: ...
@overload
def pvalue(
    x: Plain,
    n: Plain,
    p: Plain,
    method: Method = ...,
    alternative: str = ...,
    *,
    fractional: bool = ...,
    bracket: Literal[False] = ...,
) -> Floats: ...
@overload
def pvalue(
    x: ArrayLike,
    n: ArrayLike,
    p: ArrayLike,
    method: Method = ...,
    alternative: str = ...,
    *,
    fractional: bool = ...,
    bracket: bool = ...,
) -> Any: ...
def pvalue(
    x: ArrayLike,
    n: ArrayLike,
    p: ArrayLike,
    method: Method = defaults.METHOD,
    alternative: str = "two-sided",
    *,
    fractional: bool = False,
    bracket: bool = False,
) -> Any:
    """The p-value of the proportion p: the alpha at which it leaves the method's set.

    The method must claim `nested`. "less" goes with `bound="upper"`, and "greater" with
    `bound="lower"`. x, n and p broadcast and keep their labels, as in `interval`.

    Beyond the method's range of alpha only a bound is known. That comes with a warning, and as a
    scalar it prints as `< 1e-30` or `> 0.5`. `bracket=True` gives instead the least and the
    greatest that each p-value can be, which are equal unless it is a bound.
    """
    return pvalues.pvalue(
        get(method), (x, n), p, alternative, fractional=fractional, bracket=bracket
    )


def limits(method: Method, n: int, alpha: float = defaults.ALPHA) -> Limits:
    """A method's table for n trials, with any fault of the method's reported as its own."""
    table: Limits = calls.limits(get(method), (as_trials(n),), as_alpha(alpha))
    return table


def bounds(procedure: Procedure, x: Numbers, n: Numbers, alpha: float) -> Pair:
    """Any procedure's outer limits, for flat arrays of valid counts.

    This is what a wrapper calls on its base. Users' data goes through `interval`.
    """
    return calls.guarded_bounds(DESIGN, procedure, (x, n), alpha)


def evaluate(
    method: Method | Limits,
    n: int | None = None,
    alpha: float | None = None,
    *,
    bound: str = "both",
) -> Evaluation:
    """Measure a method at n trials and the level 1 - alpha (by default 95%), or a given table.

    With `bound="upper"` or `"lower"`, it is the method's one-sided bound at that level.
    """
    evaluation: Evaluation = subjects.evaluate(Subject.of(DESIGN, method, None, bound), (n,), alpha)
    return evaluation


def compare(
    methods: Subjects | None = None,
    n: int | Iterable[int] | None = None,
    alpha: float | Iterable[float] | None = None,
    n_jobs: int = 1,
    *,
    scheduler: str | None = None,
    metrics: Metrics = None,
    bound: str = "both",
    average: bool = False,
) -> Comparison:
    """Measure methods at each n and alpha (by default 0.05).

    `methods` may hold names, procedures, tables and "all", or be a dict of them by label.
    A table stands at its own n and alpha, which are then the defaults for the rest.
    `metrics` chooses the columns, and may be "all". `bound` measures one-sided bounds. With
    `average`, each method and alpha has one row, of each metric's mean over n.
    """
    return comparison.compare(
        DESIGN, methods, (n,), alpha, None, metrics, bound, average, n_jobs, scheduler
    )


def diagnose(
    method: Method | Limits,
    n: int | Iterable[int] | None = None,
    alpha: float | Iterable[float] | None = None,
    decimals: int | None = None,
    *,
    n_jobs: int = 1,
    scheduler: str | None = None,
    bound: str = "both",
    criteria: Iterable[str] = (),
) -> Diagnosis:
    """Check every property, claimed or not, at each n and alpha.

    The defaults are n = 1…100 at 90, 95 and 99%. `monotone-n` compares each n with n + 1.
    `nested` compares each level with the next higher one given, and a lone alpha with
    alpha / 2. One table can decide neither. `decimals` checks the limits as they would be
    printed, rounded to the nearest. `bound` checks a one-sided bound, for which `equivariant` and
    `shortest` have no meaning. A `Criterion` is checked only if the method claims it, or if
    `criteria` names it.
    """
    subject = Subject.of(DESIGN, method, None, bound, decimals)
    return diagnostics.diagnose(subject, (n,), alpha, criteria, n_jobs, scheduler)


def certify(
    method: Method | Limits,
    n: int | None = None,
    alpha: float | None = None,
    *,
    bound: str = "both",
) -> Certificate:
    """Prove or refute that a table, or a method's at n and alpha (by default 0.05), is strict.

    The limits and alpha are taken as the exact numbers that their floats are, and nothing is
    forgiven. The proof shares no code with the evaluator.
    """
    return PROVER.certify(Subject.of(DESIGN, method, None, bound), (n,), alpha)
