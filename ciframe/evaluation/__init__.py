"""Exact coverage and length of one table of limits, with no grid and no simulation."""

from ciframe import defaults
from ciframe.calls import limits
from ciframe.evaluation.measures import Evaluation, evaluate_together
from ciframe.intervals.sides import bounded
from ciframe.model import InputError, Limits
from ciframe.model.arguments import as_users_alpha
from ciframe.model.limits import only_case
from ciframe.registry import Method, get

__all__ = ["Evaluation", "evaluate", "evaluate_together"]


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
    method = bounded(method if isinstance(method, Limits) else get(method), bound)
    if isinstance(method, Limits):
        if n not in (None, method.n) or alpha not in (None, method.alpha):
            raise only_case(method)
        return Evaluation(method)
    if n is None:
        raise InputError("n is needed to evaluate a method")
    return Evaluation(limits(method, n, as_users_alpha(defaults.ALPHA if alpha is None else alpha)))
