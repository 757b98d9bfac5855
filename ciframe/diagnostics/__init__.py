"""Properties of a method over ranges of n and alpha, and the witnesses that break them."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain

from ciframe import defaults
from ciframe.calls import domain_of
from ciframe.diagnostics.case import Case, Findings, Store, examine, falling_pairs
from ciframe.diagnostics.criteria import Criterion, claimed_criteria, named_checks
from ciframe.diagnostics.diagnosis import Diagnosis, Verdict
from ciframe.evaluation.sizes import in_batches
from ciframe.intervals.sides import TWO_SIDED, bounded
from ciframe.model import Check, Limits, Procedure, RangeError, label, traits
from ciframe.model.arguments import many_alphas, many_trials
from ciframe.model.limits import only_case
from ciframe.registry import Method, checks, get
from ciframe.sweeps import require_size, sweep

__all__ = ["Case", "Criterion", "Diagnosis", "Verdict", "diagnose"]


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
    method = method if isinstance(method, Limits) else get(method)
    own = claimed_criteria(method)
    asked = own | {check.name for check in named_checks(criteria)}
    method = bounded(method, bound)
    selected = [check for check in checks() if bound == "both" or check.name not in TWO_SIDED]
    if isinstance(method, Limits):
        sizes = many_trials(method.n if n is None else n)
        alphas = many_alphas(method.alpha if alpha is None else alpha)
        if (sizes, alphas) != ((method.n,), (method.alpha,)):
            raise only_case(method)
        findings = _examine_sizes(method, decimals, selected, asked, alphas, sizes)
        return Diagnosis.collect("table", (), findings)

    sizes = many_trials(defaults.DIAGNOSED_TRIALS if n is None else n)
    alphas = many_alphas(defaults.DIAGNOSED_ALPHAS if alpha is None else alpha)
    for extreme in (min(alphas), max(alphas)):
        domain_of(method).require(method.name, max(sizes), extreme, table=True)
    require_size(sizes, len(alphas))
    work = partial(_examine_sizes, method, decimals, selected, asked, alphas)
    batches = in_batches(sizes, parallel=n_jobs != 1 or scheduler is not None)
    cases = chain.from_iterable(sweep(work, batches, len(batches), n_jobs, scheduler))
    # A bound is a limit at twice its alpha, and no claim is made beyond 0.5.
    claims = traits(method).claims | own if bound == "both" or max(alphas) <= 0.25 else ()
    return Diagnosis.collect(label(method), claims, cases)


def _examine_sizes(
    method: Procedure | Limits,
    decimals: int | None,
    checks: Sequence[Check],
    asked: frozenset[str],
    alphas: Sequence[float],
    sizes: Sequence[int],
) -> list[Findings]:
    store = Store(method, decimals, asked=asked)
    by_level = [store.cases(sizes, *pair) for pair in falling_pairs(alphas)]
    findings = []
    for case in chain.from_iterable(zip(*by_level, strict=True)):
        if isinstance(case, RangeError):
            raise case
        findings.append(examine(case, checks))
    return findings
