"""The built-in properties and columns of `compare` for two samples."""

import ciframe
from ciframe_plugins.contrasts import criteria


@ciframe.hookimpl
def ciframe_checks() -> list[ciframe.Check]:
    return criteria.checks("two-sample")


@ciframe.hookimpl
def ciframe_metrics() -> list[ciframe.Metric]:
    return criteria.metrics(
        "two-sample",
        min_coverage="The lowest coverage at any p1 and p2.",
        mean_coverage="The coverage, averaged over the unit square.",
    )
