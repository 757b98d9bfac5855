"""The built-in properties and columns of `compare` for a finite population."""

import ciframe
from ciframe_plugins.criteria.columns import columns

_CLAIMS = ("strict", "equivariant", "monotone-x", "monotone-n", "nested", "contains-estimate")

_BY_DEFAULT = {
    "average_length": "The mean length of the n + 1 intervals, as a proportion.",
    "min_coverage": "The lowest coverage at any number of successes in the population.",
    "mean_coverage": "The coverage, averaged over those numbers.",
}
_ON_REQUEST = {
    "total_size": "How many numbers of successes the intervals hold between them.",
    "deficit": "The mean amount by which coverage falls below the level.",
    "min_coverage_at": "The least share of successes at which coverage is lowest.",
    "max_miss": "The greatest non-coverage.",
    "max_miss_low": "The greatest probability that the interval lies below the truth.",
    "max_miss_high": "The greatest probability that the interval lies above the truth.",
}


@ciframe.hookimpl
def ciframe_checks() -> list[ciframe.Check]:
    return [ciframe.standard_check(claim, "finite") for claim in _CLAIMS]


@ciframe.hookimpl
def ciframe_metrics() -> list[ciframe.Metric]:
    return columns("finite", _BY_DEFAULT, _ON_REQUEST)
