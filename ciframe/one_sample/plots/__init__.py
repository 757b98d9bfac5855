"""The plots of one sample, which `ciframe.plot` makes public."""

# First, so that it says which extra is needed before matplotlib is missed.
import ciframe.drawing  # noqa: F401
from ciframe.one_sample.plots.against_n import coverage_by_n, metric_by_n
from ciframe.one_sample.plots.against_p import coverage, expected_length, miss_by_side
from ciframe.one_sample.plots.pvalue_curve import pvalue
from ciframe.one_sample.plots.sets import acceptance_curves, intervals
from ciframe.one_sample.plots.tradeoff import length_vs_deficit

__all__ = [
    "acceptance_curves",
    "coverage",
    "coverage_by_n",
    "expected_length",
    "intervals",
    "length_vs_deficit",
    "metric_by_n",
    "miss_by_side",
    "pvalue",
]
