"""The search for counterexamples, and for the smallest of each."""

import warnings
from collections.abc import Sequence

import attrs

from ciframe.calls import domain_of
from ciframe.diagnostics import Case, Diagnosis, Verdict
from ciframe.diagnostics.case import CheckError, Findings, Store, examine
from ciframe.model import (
    Check,
    CiframeWarning,
    PluginError,
    Procedure,
    RangeError,
    Violation,
    label,
    traits,
)
from ciframe.registry import checks
from ciframe.sweeps import require_size
from ciframe.sweeps.progress import with_progress
from ciframe.testing.cases import Effort, Point, plan
from ciframe.testing.protocol import VALID, protocol_checks

_SCANNED_N = 100


@attrs.frozen
class Outcome:
    """A diagnosis with one witness for each broken property, its point, and what was searched."""

    diagnosis: Diagnosis
    points: dict[str, Point]
    searched: str


def search(procedure: Procedure, effort: Effort, *, unclaimed: bool) -> Outcome:
    """Try to break the protocol and every claim, and with `unclaimed` the other properties too."""
    claims, own = traits(procedure).claims, protocol_checks(procedure)
    selected = [*own, *(check for check in checks() if unclaimed or check.name in claims)]
    claimed = {VALID, *claims, *(check.name for check in own)}
    points, searched = plan(domain_of(procedure), effort)
    require_size([point.n for point in points], 1)
    for point in points:
        domain_of(procedure).require(procedure.name, point.n, point.alpha, table=True)

    examiner = _Examiner(procedure)
    cases = dict.fromkeys([VALID, *(check.name for check in selected)], 0)
    broken: dict[str, tuple[Point, Violation]] = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CiframeWarning)
        for point in with_progress(iter(points), len(points)):
            unbroken = [check for check in selected if check.name not in broken]
            for name, found in examiner.findings(point, unbroken).items():
                cases[name] += found is not None
                if found and name not in broken:
                    culprit = [check for check in unbroken if check.name == name]
                    broken[name] = (point, found[0])
                    if effort.n is None:
                        broken[name] = examiner.smallest(*broken[name], name, culprit)
    # A clear refusal is a valid answer, but one who refuses most has misstated the range.
    if refused := [point for point in points if point in examiner.refusals]:
        first = examiner.refusals[refused[0]]
        searched += f". It refused {len(refused)} of these {len(points)} cases, first at {first}"
        if 2 * len(refused) > len(points):
            detail = f"it refuses most of its stated range ({first.detail})"
            broken.setdefault(VALID, (refused[0], attrs.evolve(first, detail=detail)))
            cases[VALID] += len(refused)
    verdicts = {
        name: Verdict(name, name in claimed, count, (broken[name][1],) if name in broken else ())
        for name, count in cases.items()
    }
    witnesses = {name: point for name, (point, _) in broken.items()}
    return Outcome(Diagnosis(label(procedure), verdicts), witnesses, searched)


class _Examiner:
    """Runs checks at a point. Neighbouring points share tables."""

    def __init__(self, procedure: Procedure) -> None:
        self._tables = Store(procedure).table
        self.refusals: dict[Point, Violation] = {}

    def findings(self, point: Point, selected: Sequence[Check]) -> Findings:
        n, alpha, smaller = point
        try:
            case = Case(self._tables(n, alpha), self._tables, smaller)
            return {VALID: ()} | examine(case, selected)
        except RangeError as error:
            self.refusals[point] = Violation(n=n, alpha=alpha, amount=1.0, detail=str(error))
            return {}
        except CheckError:
            raise
        except PluginError as error:
            return {VALID: (Violation(n=n, alpha=alpha, amount=1.0, detail=str(error)),)}

    def smallest(
        self, point: Point, witness: Violation, name: str, selected: Sequence[Check]
    ) -> tuple[Point, Violation]:
        """The least failing n at these levels: by a scan up to 100, and by bisection beyond."""
        passing = 0
        while passing + 1 < point.n:
            n = passing + 1 if passing < _SCANNED_N else (passing + point.n) // 2
            if found := self.findings(point._replace(n=n), selected).get(name):
                point, witness = point._replace(n=n), found[0]
            else:
                passing = n
        return point, witness
