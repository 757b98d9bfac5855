"""Exact coverage and length of one table of limits, with no grid and no simulation."""

from ciframe.one_sample.evaluation.measures import Evaluation, evaluate_together

__all__ = ["Evaluation", "evaluate_together"]
