"""What a check looks at, and running the checks on it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeVar

import attrs

from ciframe.calls import many_limits
from ciframe.diagnostics.criteria import Criterion
from ciframe.evaluation import Evaluation, evaluate_together
from ciframe.model import Check, Limits, PluginError, Procedure, RangeError
from ciframe.model.errors import FOREIGN_ERRORS, describe_failure
from ciframe.model.limits import only_case
from ciframe.model.measures import Witness

Result = TypeVar("Result")

Tables = Callable[[int, float], Limits]
Findings = dict[str, tuple[Any, ...] | None]
"""For each check its violations, or None if the case cannot decide it."""


class CheckError(PluginError):
    """The fault is that of a check, and not of the method that it was looking at."""


@attrs.frozen(slots=False)
class Case:
    """One table under diagnosis, and the neighbouring tables that some properties compare.

    A neighbour that is not to be had raises `RangeError`, which leaves a check undecided.
    """

    limits: Limits
    _tables: Tables
    _smaller_alpha: float
    _wants: Callable[[Check], bool] = attrs.field(default=lambda _: True, kw_only=True)

    def __str__(self) -> str:
        return f"n = {self.limits.n}, alpha = {self.limits.alpha:g}"

    @property
    def evaluation(self) -> Evaluation:
        """The exact measures of the table."""
        return self.in_batch(evaluate_together)

    def in_batch(self, function: Callable[[list[Limits]], Sequence[Result]]) -> Result:
        """This table's result from a function of many, which is called once for a whole batch.

        The tables of a batch have one alpha.
        """
        tables, row, results = self._batch
        if function not in results:
            results[function] = function(tables)
        result: Result = results[function][row]
        return result

    @cached_property
    def _batch(self) -> tuple[list[Limits], int, dict[Any, Any]]:
        return [self.limits], 0, {}

    @property
    def next_limits(self) -> Limits:
        """The table for one more trial."""
        return self._tables(self.limits.n + 1, self.limits.alpha)

    @property
    def wider_limits(self) -> Limits:
        """The table for the next higher level."""
        if not self._smaller_alpha < self.limits.alpha:
            raise RangeError("there is no higher level to compare with")
        return self._tables(self.limits.n, self._smaller_alpha)


@attrs.define
class Store:
    """A method's tables, each built once, and as it would be printed if `decimals` is given.

    Its cases answer to the criteria that the method claims, and to those that are `asked` for.
    """

    _method: Procedure | Limits
    _decimals: int | None = None
    _asked: frozenset[str] = attrs.field(default=frozenset(), kw_only=True)
    _known: dict[tuple[int, float], Limits | RangeError] = attrs.Factory(dict)

    def table(self, n: int, alpha: float, beside: Iterable[int] = ()) -> Limits:
        """One table. If it must be built, so are those for the n `beside` it."""
        if (n, alpha) not in self._known:
            sizes = sorted(k for k in {n, *beside} if (k, alpha) not in self._known)
            self._known |= {(k, alpha): table for k, table in self._built(sizes, alpha).items()}
        if isinstance(table := self._known[n, alpha], RangeError):
            raise table.with_traceback(None)
        return table

    def cases(self, sizes: Sequence[int], alpha: float, smaller: float) -> list[Case | RangeError]:
        """The case or the refusal for each n. They share the work on tables and their measures."""

        def neighbour(n: int, level: float) -> Limits:
            return self.table(n, level, sizes if n in sizes else [k + 1 for k in sizes])

        found: list[Case | RangeError] = []
        tables: list[Limits] = []
        results: dict[Any, Any] = {}
        for n in sizes:
            try:
                case = Case(neighbour(n, alpha), neighbour, smaller, wants=self._wants)
            except RangeError as refusal:
                found.append(refusal)
            else:
                vars(case)["_batch"] = tables, len(tables), results
                tables.append(case.limits)
                found.append(case)
        return found

    def case(self, n: int, alpha: float, smaller: float) -> Case:
        """One case on its own."""
        return Case(self.table(n, alpha), self.table, smaller, wants=self._wants)

    def _wants(self, check: Check) -> bool:
        if not isinstance(check, Criterion):
            return True
        return check.name in self._asked or self._method in check.claimed_by

    def _built(self, sizes: list[int], alpha: float) -> dict[int, Limits | RangeError]:
        method, decimals = self._method, self._decimals
        built: dict[int, Limits | RangeError]
        if isinstance(method, Limits):
            own = method.n, method.alpha
            built = {n: method if (n, alpha) == own else only_case(method) for n in sizes}
        else:
            built = many_limits(method, sizes, alpha)
        if decimals is None:
            return built
        return {n: t.rounded(decimals) if isinstance(t, Limits) else t for n, t in built.items()}


def falling_pairs(alphas: Iterable[float]) -> list[tuple[float, float]]:
    """Each alpha with the next smaller, for `nested`. A lone one is paired with its half."""
    falling = sorted(alphas, reverse=True)
    return list(pairwise([*falling, *(a if falling[1:] else a / 2 for a in falling[-1:])]))


def examine(case: Any, checks: Iterable[Check]) -> Findings:
    """Run the checks on a case of either kind, but no criterion that is not wanted."""
    findings: Findings = {}
    for check in filter(case._wants, checks) if isinstance(case, Case) else checks:
        try:
            found = tuple(check.violations(case))
            if not all(isinstance(violation, Witness) for violation in found):
                raise TypeError("it must give Violation objects")
            findings[check.name] = found
        except RangeError:
            findings[check.name] = None
        except PluginError:
            raise
        except FOREIGN_ERRORS as error:
            cause = describe_failure(error)
            raise CheckError(f"the check {check.name} failed for {case}: {cause}") from error
    return findings
