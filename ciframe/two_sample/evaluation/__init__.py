"""Exact coverage and length of one table of limits for two samples."""

from ciframe.two_sample.evaluation.measures import Evaluation

__all__ = ["Evaluation"]
