"""The built-in properties and columns of `compare`, for any design that has contrasts."""

import ciframe
from ciframe_plugins.criteria.columns import columns

_CLAIMS = ("strict", "equivariant", "monotone-x", "nested", "contains-estimate")

_ON_REQUEST = {
    "average_bounded_length": "The mean length, with a ratio θ taken as θ/(1 + θ).",
    "max_miss": "The greatest non-coverage.",
    "max_miss_low": "The greatest probability that the interval lies below the contrast.",
    "max_miss_high": "The greatest probability that the interval lies above the contrast.",
}


def checks(design: str) -> list[ciframe.Check]:
    """One for each claim."""
    return [ciframe.standard_check(claim, design) for claim in _CLAIMS]


def metrics(design: str, *, min_coverage: str, mean_coverage: str) -> list[ciframe.Metric]:
    """The measures of its `Evaluation`, given the summaries that differ between designs."""
    by_default = {
        "average_length": "The mean length of the intervals; none if a limit is infinite.",
        "min_coverage": min_coverage,
        "mean_coverage": mean_coverage,
    }
    return columns(design, by_default, _ON_REQUEST)
