"""The difference, ratio and odds ratio of two independent binomial proportions."""

from ciframe.model.contrasts import Contrast
from ciframe.model.contrasts import TwoSampleFormula as Formula
from ciframe.registry import get_two_sample as get
from ciframe.registry import two_sample_methods as methods
from ciframe.two_sample.authoring import procedure
from ciframe.two_sample.calls import limits
from ciframe.two_sample.case import Violation
from ciframe.two_sample.comparison import compare
from ciframe.two_sample.diagnostics import diagnose
from ciframe.two_sample.evaluation import Evaluation, evaluate
from ciframe.two_sample.intervals import interval
from ciframe.two_sample.table import Limits

__all__ = [
    "Contrast",
    "Evaluation",
    "Formula",
    "Limits",
    "Violation",
    "compare",
    "diagnose",
    "evaluate",
    "get",
    "interval",
    "limits",
    "methods",
    "procedure",
]
