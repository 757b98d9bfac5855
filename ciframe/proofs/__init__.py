"""Proving or refuting, in exact arithmetic, that a table covers 1 - alpha at every p."""

from fractions import Fraction
from typing import Any

import attrs

from ciframe import defaults
from ciframe.calls import limits
from ciframe.intervals.sides import bounded
from ciframe.model import InputError, Limits, RangeError, Violation
from ciframe.model.arguments import as_trials, as_users_alpha
from ciframe.model.display import Tabular
from ciframe.model.limits import only_case
from ciframe.registry import Method, get

__all__ = ["Certificate", "certify", "require_provable"]

MAX_N = 3_000


@attrs.frozen(repr=False)
class Certificate(Tabular):
    """Whether one table is strict: `proved` is True, False, or None if that was not decided.

    `max_miss` is the supremum of the non-coverage. Where that lies inside a piece it need not be
    rational, and this is the greatest value found.
    """

    n: int
    alpha: float
    proved: bool | None
    max_miss: Fraction
    witness: Violation | None

    def __repr__(self) -> str:
        # The fraction can have more digits than Python will print.
        verdict = f"proved={self.proved}, max_miss≈{float(self.max_miss):.6g}"
        return f"<Certificate for n = {self.n}, alpha = {self.alpha:g}: {verdict}>"

    def rows(self) -> list[dict[str, Any]]:
        """One dict, with `max_miss` and its excess over alpha as the nearest floats."""
        excess = float(self.max_miss - Fraction(self.alpha))
        found = {"proved": self.proved, "max_miss": float(self.max_miss), "excess": excess}
        where = {name: getattr(self.witness, name, None) for name in ("p", "detail")}
        return [{"n": self.n, "alpha": self.alpha, **found, **where}]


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
    from ciframe.proofs.supremum import supremum

    table = _table(bounded(method if isinstance(method, Limits) else get(method), bound), n, alpha)
    found, allowed = supremum(table), Fraction(table.alpha)
    if found.miss <= allowed:
        proved = True if found.ceiling <= allowed else None
        return Certificate(table.n, table.alpha, proved, found.miss, None)
    amount = float(found.miss - allowed)
    detail = f"{found.side} p, coverage is {amount:.3g} below the level"
    witness = Violation(n=table.n, alpha=table.alpha, p=found.p, amount=amount, detail=detail)
    return Certificate(table.n, table.alpha, False, found.miss, witness)


def require_provable(n: int) -> int:
    """Refuse an n whose proof would take minutes."""
    if n > MAX_N:
        raise RangeError(f"certify takes tables up to n = {MAX_N:,}, not {n:,}; diagnose goes on")
    return n


def _table(method: Method | Limits, n: int | None, alpha: float | None) -> Limits:
    if isinstance(method, Limits):
        if n not in (None, method.n) or alpha not in (None, method.alpha):
            raise only_case(method)
        require_provable(method.n)
        return method
    if n is None:
        raise InputError("n is needed to certify a method")
    level = as_users_alpha(defaults.ALPHA if alpha is None else alpha)
    return limits(method, require_provable(as_trials(n)), level)
