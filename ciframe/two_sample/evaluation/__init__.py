"""Exact coverage and length of one table of limits for two samples."""

from ciframe import defaults
from ciframe.model import InputError
from ciframe.model.arguments import as_users_alpha
from ciframe.registry import TwoSampleMethod
from ciframe.two_sample.calls import limits
from ciframe.two_sample.evaluation.measures import Evaluation
from ciframe.two_sample.table import Limits, require_own_case

__all__ = ["Evaluation", "evaluate"]


def evaluate(
    method: TwoSampleMethod | Limits,
    n1: int | None = None,
    n2: int | None = None,
    alpha: float | None = None,
    contrast: str | None = None,
) -> Evaluation:
    """Measure a method at n1 and n2 trials and the level 1 - alpha (by default 95%), or a table.

    Without n2, the groups are of equal size.
    """
    if isinstance(method, Limits):
        require_own_case(method, n1, n2, alpha, contrast)
        return Evaluation(method)
    if n1 is None:
        raise InputError("n1 is needed to evaluate a method")
    alpha = as_users_alpha(defaults.ALPHA if alpha is None else alpha)
    return Evaluation(limits(method, n1, n1 if n2 is None else n2, alpha, contrast))
