"""The built-in properties and columns of `compare` for pairs."""

import ciframe
from ciframe_plugins.contrasts import criteria


@ciframe.hookimpl
def ciframe_checks() -> list[ciframe.Check]:
    return criteria.checks("paired")


@ciframe.hookimpl
def ciframe_metrics() -> list[ciframe.Metric]:
    return criteria.metrics(
        "paired",
        min_coverage="The lowest coverage of a difference whose limits ignore `both`; else none.",
        mean_coverage="The coverage, averaged over all probabilities of the four cells.",
    )
