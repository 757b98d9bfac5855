"""The built-in properties and columns of `compare` for two samples."""

from operator import attrgetter

import ciframe

_DESIGN = "two-sample"

_CLAIMS = ("strict", "equivariant", "monotone-x", "nested", "contains-estimate")

_BY_DEFAULT = {
    "average_length": "The mean length of the intervals; none if a limit is infinite.",
    "min_coverage": "The lowest coverage at any p1 and p2.",
    "mean_coverage": "The coverage, averaged over the unit square.",
}
_ON_REQUEST = {
    "average_bounded_length": "The mean length, with a ratio θ taken as θ/(1 + θ).",
    "max_miss": "The greatest non-coverage.",
    "max_miss_low": "The greatest probability that the interval lies below the contrast.",
    "max_miss_high": "The greatest probability that the interval lies above the contrast.",
}


@ciframe.hookimpl
def ciframe_checks() -> list[ciframe.Check]:
    return [ciframe.standard_check(claim, _DESIGN) for claim in _CLAIMS]


@ciframe.hookimpl
def ciframe_metrics() -> list[ciframe.Metric]:
    return [
        ciframe.Metric(
            name,
            attrgetter(name),
            summary,
            percent=not name.endswith("length"),
            by_default=name in _BY_DEFAULT,
            design=_DESIGN,
        )
        for name, summary in (_BY_DEFAULT | _ON_REQUEST).items()
    ]
