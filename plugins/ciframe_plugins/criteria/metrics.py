"""The built-in columns of `compare`. Those of Schilling and Doi (2014) are there by default."""

import ciframe
from ciframe_plugins.criteria.columns import columns

_BY_DEFAULT = {
    "average_length": "The mean length of the n + 1 intervals.",
    "min_coverage": "The lowest coverage at any p.",
    "mean_coverage": "The coverage, averaged over p.",
    "deficit": "The area by which coverage falls below the level.",
    "mean_abs_error": "The mean distance of the coverage from the level.",
}
_ON_REQUEST = {
    "rms_error": "The root-mean-square distance of the coverage from the level.",
    "min_coverage_at": "The least p at which, or beside which, coverage is lowest.",
    "max_coverage": "The highest coverage at any p.",
    "max_miss": "The greatest non-coverage.",
    "mean_miss": "The mean non-coverage.",
    "max_miss_low": "The greatest probability that the interval lies below p.",
    "max_miss_high": "The greatest probability that the interval lies above p.",
    "mean_miss_low": "The mean probability that the interval lies below p.",
    "mean_miss_high": "The mean probability that the interval lies above p.",
    "mesial_miss": "The mean probability that the interval lies too far from 1/2.",
    "distal_miss": "The mean probability that the interval lies too far toward 1/2.",
    "location_index": "The mesial share of the non-coverage; 1/2 is balance.",
    "share_near_level": "The share of p whose coverage is within α/5 of the level.",
}


@ciframe.hookimpl
def ciframe_metrics() -> list[ciframe.Metric]:
    return columns("one-sample", _BY_DEFAULT, _ON_REQUEST)
