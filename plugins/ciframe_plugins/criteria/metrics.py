"""The built-in columns of `compare`: Schilling and Doi (2014), section 6."""

from operator import attrgetter

import ciframe


def _metric(name: str, summary: str, *, percent: bool = True) -> ciframe.Metric:
    return ciframe.Metric(name, attrgetter(name), summary, percent=percent)


@ciframe.hookimpl
def ciframe_metrics() -> list[ciframe.Metric]:
    return [
        _metric("average_length", "The mean length of the n + 1 intervals.", percent=False),
        _metric("min_coverage", "The lowest coverage at any p."),
        _metric("mean_coverage", "The coverage, averaged over p."),
        _metric("deficit", "The area by which coverage falls below the level."),
        _metric("mean_abs_error", "The mean distance of the coverage from the level."),
    ]
