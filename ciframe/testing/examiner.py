"""Running a method's checks at many points, on whole tables or on single intervals."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from functools import partial

from ciframe.diagnostics import Case
from ciframe.diagnostics.case import CheckError, Findings, Store, examine
from ciframe.evaluation.sizes import in_batches
from ciframe.model import Check, Claim, PluginError, Procedure, RangeError, Violation, traits
from ciframe.model.errors import FOREIGN_ERRORS, describe_failure
from ciframe.testing import protocol, stated
from ciframe.testing.cases import Point
from ciframe.testing.history import Verdict, watching_history
from ciframe.testing.protocol import VALID
from ciframe.testing.spots import Spots, spot_findings

REPEATS = frozenset({"deterministic", "bounds-agree"})
"""Checks that call the method again, and so are not run at every point."""

HABITS = frozenset({"independent-rows", "thread-safe", "fractional"})
"""Checks of how a method is written, which a few points settle."""


def own_checks(procedure: Procedure) -> list[Check]:
    """The checks of the protocol, and of the traits that a procedure states."""
    states, has_bounds = traits(procedure), hasattr(procedure, "bounds")
    applies = {
        protocol.deterministic: True,
        protocol.bounds_agree: has_bounds,
        protocol.independent_rows: has_bounds,
        stated.equal_tails: states.equal_tails and Claim.STRICT in states.claims,
        stated.thread_safe: has_bounds and states.thread_safe,
        stated.fractional: has_bounds and states.fractional,
    }
    return [
        Check(find.__name__.replace("_", "-"), partial(find, procedure), find.__doc__ or "")
        for find, wanted in applies.items()
        if wanted
    ]


def batches(points: Sequence[Point]) -> list[list[Point]]:
    """The points that share their levels, in batches by n."""
    sizes: dict[tuple[float, float], list[int]] = defaultdict(list)
    for n, alpha, smaller in dict.fromkeys(points):
        sizes[alpha, smaller].append(n)
    return [[Point(n, *pair) for n in batch] for pair in sizes for batch in in_batches(sizes[pair])]


class Examiner:
    """It keeps the tables that it builds, the refusals that it meets, and each check's margins."""

    def __init__(self, procedure: Procedure, checks: Sequence[Check]) -> None:
        self._procedure, self._checks = procedure, checks
        self.store = Store(procedure)
        self.refusals: dict[Point, Violation] = {}
        self.margins: dict[str, dict[Point, float]] = defaultdict(dict)

    def tables(
        self, batch: Sequence[Point], names: Collection[str], sparing: Collection[str] = ()
    ) -> Iterator[tuple[Point, Findings]]:
        """Run the named checks on a batch; those that are `sparing` only on its first and last."""
        sizes = [point.n for point in batch]
        try:
            cases = self.store.cases(sizes, *batch[0][1:])
        except PluginError as error:
            if len(batch) == 1:
                yield batch[0], {**_failure(batch[0], error)}
            for point in batch if len(batch) > 1 else ():
                yield from self.tables([point], names, sparing)
            return
        for point, case in zip(batch, cases, strict=True):
            skipped = () if point in (batch[0], batch[-1]) else sparing
            selected = [c for c in self._checks if c.name in names and c.name not in skipped]
            if isinstance(case, RangeError):
                self.refusals[point] = _failure(point, case)[VALID][0]
            else:
                yield point, self._findings(point, case, selected)

    def spots(
        self, batch: Sequence[Point], names: Collection[str]
    ) -> Iterator[tuple[Point, Findings]]:
        """Try the named properties on single intervals, at points that share their levels."""
        levels = batch[0][1:]
        try:
            spots = Spots.of(self._procedure, [point.n for point in batch], *levels)
            found = spot_findings(spots, names)
        except (PluginError, RangeError) as error:
            if (middle := len(batch) // 2) > 0:
                for point, findings in self.spots(batch[:middle], names):
                    yield point, findings
                    if findings[VALID]:
                        return
                yield from self.spots(batch[middle:], names)
            elif isinstance(error, PluginError):
                yield batch[0], {**_failure(batch[0], error)}
            else:
                self.refusals[batch[0]] = _failure(batch[0], error)[VALID][0]
            return
        for point in batch:
            own = {name: tuple(v for v in each if v.n == point.n) for name, each in found.items()}
            yield point, {VALID: (), **own}

    def watching(self, n: int, alpha: float) -> AbstractContextManager[Verdict]:
        """See `watching_history`."""
        return watching_history(self._procedure, n, alpha)

    def is_sliver(self, point: Point, witness: Violation) -> bool:
        """Whether coverage falls short over very few p."""
        return self.store.case(*point).evaluation.deficit < 1e-8 * witness.amount

    def _findings(self, point: Point, case: Case, selected: Sequence[Check]) -> Findings:
        try:
            findings: Findings = {VALID: (), **examine(case, selected)}
        except CheckError:
            raise
        except PluginError as error:
            return {**_failure(point, error)}
        for check in selected:
            if check.margin and findings[check.name] == ():
                self.margins[check.name][point] = _margin(check, case)
        return findings


def _margin(check: Check, case: Case) -> float:
    try:
        with suppress(RangeError):
            return float(check.margin(case)) if check.margin else math.inf
    except FOREIGN_ERRORS as error:
        raise CheckError(f"the margin of {check.name} failed: {describe_failure(error)}") from error
    return math.inf


def _failure(point: Point, error: Exception) -> dict[str, tuple[Violation, ...]]:
    return {VALID: (Violation(n=point.n, alpha=point.alpha, amount=1.0, detail=str(error)),)}
