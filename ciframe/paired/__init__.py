"""The difference, ratio and odds ratio of two proportions, measured on the same items."""

from ciframe.model.contrasts import Contrast
from ciframe.paired.evaluation import Evaluation
from ciframe.paired.table import Formula, Limits, Violation
from ciframe.paired.verbs import (
    compare,
    diagnose,
    evaluate,
    get,
    interval,
    limits,
    methods,
    procedure,
    pvalue,
)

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
    "pvalue",
]
