"""Running the checks of a method for two samples, at each pair of sizes that a point stands for."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ciframe.diagnostics.case import Findings, examine
from ciframe.model import Check, Claim, PluginError, RangeError, traits
from ciframe.model.contrasts import TwoSampleFormula
from ciframe.testing import examiner
from ciframe.testing.cases import Point
from ciframe.testing.history import INDEPENDENT_CALLS, Verdict
from ciframe.testing.protocol import VALID
from ciframe.testing.stated import EQUAL_TAILS
from ciframe.testing.two_sample.cases import PairEffort, spot_counts
from ciframe.testing.two_sample.path import Path, for_two_samples
from ciframe.two_sample import properties
from ciframe.two_sample.case import Case, Violation, cases_of


def own_checks(procedure: TwoSampleFormula) -> list[Check]:
    """The checks of the protocol, and of the traits that a method states."""
    states = traits(procedure)
    one_sided = states.equal_tails and Claim.STRICT in states.claims
    return [*_habits(procedure), *[Check(EQUAL_TAILS, properties.equal_tails)] * one_sided]


def _habits(procedure: TwoSampleFormula) -> list[Check]:
    # Its tables are made from its rows, so the two cannot disagree.
    return [each for each in examiner.own_checks(Path(procedure)) if each.name != "bounds-agree"]


class PairExaminer:
    """As `Examiner`, for two samples."""

    def __init__(
        self, procedure: TwoSampleFormula, checks: Sequence[Check], effort: PairEffort
    ) -> None:
        habits = _habits(procedure)
        self._path = examiner.Examiner(Path(procedure), habits)
        self._habits = {check.name for check in habits}
        self._checks = [check for check in checks if check.name not in self._habits]
        self._tables, self._spots = cases_of(procedure), cases_of(procedure, spot_counts)
        self._pairs = effort.pairs
        self.refusals: dict[Point, Any] = {}
        self.margins: dict[str, dict[Point, float]] = defaultdict(dict)

    def tables(
        self, batch: Sequence[Point], names: Collection[str], sparing: Collection[str] = ()
    ) -> Iterator[tuple[Point, Findings]]:
        """Run the named checks on whole tables, and those of habits on the last point alone."""
        for point in batch:
            findings = self._findings(point, self._tables, names)
            if point == batch[-1] and findings.get(VALID) == () and self._habits & set(names):
                for _, found in self._path.tables([point], names):
                    findings |= {name: _translated(name, each) for name, each in found.items()}
            yield point, findings

    def spots(
        self, batch: Sequence[Point], names: Collection[str]
    ) -> Iterator[tuple[Point, Findings]]:
        """Try the named properties on single intervals."""
        return ((point, self._findings(point, self._spots, names)) for point in batch)

    @contextmanager
    def watching(self, n: int, alpha: float) -> Iterator[Verdict]:
        """See `watching_history`."""
        with self._path.watching(n, alpha) as verdict:
            yield lambda: _translated(INDEPENDENT_CALLS, verdict())

    def is_sliver(self, point: Point, witness: Violation) -> bool:
        """Whether coverage is back at the level on both sides of the witness."""
        evaluation = self._tables(witness.n1, witness.n2, *point[1:]).evaluation
        p1, p2 = evaluation.min_coverage_at
        beside = (min(max(p + k * 1e-7, 1e-9), 1 - 1e-9) for p in (p1, p2) for k in (-1, 1))
        low1, high1, low2, high2 = beside
        return bool((evaluation.coverage([low1, high1], [high2, low2]) >= 1 - point.alpha).all())

    def _findings(
        self, point: Point, cases: Callable[..., Case], names: Collection[str]
    ) -> Findings:
        findings: Findings = {}
        for n1, n2 in self._pairs(point.n):
            case = cases(n1, n2, *point[1:])
            selected = [c for c in self._checks if c.name in names and not findings.get(c.name)]
            try:
                case.ends  # noqa: B018
                found = {VALID: (), **examine(case, selected)}
            except RangeError as refusal:
                self.refusals[point] = case.witness(1.0, str(refusal))
                continue
            except PluginError as error:
                return findings | {VALID: (case.witness(1.0, str(error)),)}
            findings |= {name: each for name, each in found.items() if each is not None}
            for check in (c for c in selected if c.margin and found[c.name] == ()):
                margins = self.margins[check.name]
                margins[point] = min(margins.get(point, math.inf), check.margin(case))  # type: ignore[misc]
        return findings


def _translated(name: str, found: tuple[Any, ...] | None) -> tuple[Violation, ...] | None:
    return found and tuple(for_two_samples(name, each) for each in found)
