"""Exact coverage and length of one table of limits for pairs."""

from ciframe.paired.evaluation.measures import Evaluation

__all__ = ["Evaluation"]
