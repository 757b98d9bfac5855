"""All that the search does differently for one sample and for two."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ciframe import calls, registry, two_sample
from ciframe.model import Check, Domain, Violation
from ciframe.model.contrasts import TwoSampleFormula
from ciframe.model.measures import Witness
from ciframe.model.protocol import Named
from ciframe.testing import cases, examiner
from ciframe.testing.two_sample import cases as pair_cases
from ciframe.testing.two_sample import examiner as pair_examiner
from ciframe.two_sample import calls as pair_calls
from ciframe.two_sample.properties import CHECKS

_OUTWARD = "move each limit outward by more than the tolerance"


class Kind(NamedTuple):
    """The parts for one kind of method."""

    effort: type[cases.Effort]
    domain_of: Callable[[Any], Domain]
    require: Callable[..., None]
    plan: Callable[..., cases.Plan]
    own_checks: Callable[[Any], list[Check]]
    properties: Callable[[], Sequence[Check]]
    examiner: Callable[..., examiner.Examiner | pair_examiner.PairExaminer]
    witness: type[Witness]
    remedy: str
    """What mends a hairline failure of `strict`."""


def _require(procedure: Any, n: int, alpha: float, *, table: bool = False) -> None:
    calls.domain_of(procedure).require(procedure.name, n, alpha, table=table)


_ONE_SAMPLE = Kind(
    cases.Effort,
    calls.domain_of,
    _require,
    cases.plan,
    examiner.own_checks,
    registry.checks,
    lambda procedure, checks, _: examiner.Examiner(procedure, checks),
    Violation,
    f"define the test with ciframe.exact_test, or {_OUTWARD}",
)
_TWO_SAMPLES = Kind(
    pair_cases.PairEffort,
    pair_calls.domain_of,
    pair_calls.require,
    pair_cases.plan,
    pair_examiner.own_checks,
    lambda: CHECKS,
    pair_examiner.PairExaminer,
    two_sample.Violation,
    _OUTWARD,
)


def kind_of(procedure: Named) -> Kind:
    """The parts that serve a method."""
    return _TWO_SAMPLES if isinstance(procedure, TwoSampleFormula) else _ONE_SAMPLE
