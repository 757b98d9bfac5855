"""The field's pictures, for any method. This needs the `plot` extra.

Each function draws on `ax`, or on a new figure that pyplot does not know of, and returns the
axes: save them with `ax.figure.savefig(...)`. `methods` is what `ciframe.compare` takes.

`panels=True` gives each method its own axes, and the first is returned. `styles` is text such as
"black dashed 1.5": one for all the methods, or a list with one for each. `size` is the figure's
width and height in inches.
"""

from ciframe.model import MissingExtraError

try:
    import matplotlib  # noqa: F401
except ImportError as error:
    raise MissingExtraError.naming("plot", error) from None

from ciframe.plot.against_n import coverage_by_n, metric_by_n
from ciframe.plot.against_p import coverage, expected_length, miss_by_side
from ciframe.plot.pvalue_curve import pvalue
from ciframe.plot.sets import acceptance_curves, intervals
from ciframe.plot.square import two_sample_coverage
from ciframe.plot.tradeoff import length_vs_deficit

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
    "two_sample_coverage",
]
