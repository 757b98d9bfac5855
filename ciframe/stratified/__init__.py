"""The difference, ratio or odds ratio of two proportions, pooled over strata."""

from ciframe.model.contrasts import Contrast
from ciframe.stratified.formula import Formula
from ciframe.stratified.verbs import get, interval, methods, procedure, pvalue

__all__ = ["Contrast", "Formula", "get", "interval", "methods", "procedure", "pvalue"]
