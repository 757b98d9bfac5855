"""The properties of a method for two samples, over ranges of n1, n2 and alpha."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain

from ciframe import defaults
from ciframe.diagnostics import Diagnosis
from ciframe.diagnostics.case import Findings, examine, falling_pairs
from ciframe.model import InputError, label, traits
from ciframe.model.arguments import many_alphas
from ciframe.model.contrasts import TwoSampleFormula
from ciframe.registry import TwoSampleMethod, get_two_sample
from ciframe.sweeps import sweep
from ciframe.two_sample.calls import require
from ciframe.two_sample.case import Case, Violation, cases_of
from ciframe.two_sample.properties import CHECKS
from ciframe.two_sample.sizes import Sizes, pairs_of, require_pairs
from ciframe.two_sample.table import Limits, require_own_case


def diagnose(
    method: TwoSampleMethod | Limits,
    n1: Sizes = None,
    n2: Sizes = None,
    alpha: float | Iterable[float] | None = None,
    contrast: str | None = None,
    *,
    n_jobs: int = 1,
    scheduler: str | None = None,
) -> Diagnosis:
    """Check every property, claimed or not, at each n1, n2 and alpha.

    The defaults are every pair of sizes up to 8, at 90, 95 and 99%. Given only n1, the groups are
    of equal size. `nested` compares the levels as `ciframe.diagnose` does.
    """
    if isinstance(method, Limits):
        require_own_case(method, n1, n2, alpha, contrast)
        return Diagnosis.collect("table", (), [examine(Case.of_table(method), CHECKS)], Violation)
    procedure = get_two_sample(method, contrast)
    if n1 is None and n2 is not None:
        raise InputError("n2 goes with n1")
    usual = defaults.TWO_SAMPLE_DIAGNOSED_TRIALS
    pairs = pairs_of(usual, usual) if n1 is None else pairs_of(n1, n2)
    alphas = many_alphas(defaults.DIAGNOSED_ALPHAS if alpha is None else alpha)
    for extreme in (min(alphas), max(alphas)):
        require(procedure, max(map(max, pairs)), extreme, table=True)
    require_pairs(pairs, len(alphas))
    # Equivariance needs the table with the groups exchanged, so the two are one task.
    tasks: dict[frozenset[int], list[tuple[int, int]]] = {}
    for pair in sorted(pairs, key=max):
        tasks.setdefault(frozenset(pair), []).append(pair)
    work = partial(_examine_pairs, procedure, alphas)
    cases = chain.from_iterable(sweep(work, tasks.values(), len(tasks), n_jobs, scheduler))
    return Diagnosis.collect(label(procedure), traits(procedure).claims, cases, Violation)


def _examine_pairs(
    procedure: TwoSampleFormula, alphas: Sequence[float], pairs: Sequence[tuple[int, int]]
) -> list[Findings]:
    case = cases_of(procedure)
    return [
        examine(case(*pair, *levels), CHECKS) for pair in pairs for levels in falling_pairs(alphas)
    ]
