"""The columns of `compare` that are attributes of an evaluation, for any design."""

from operator import attrgetter

import ciframe

_PLAIN_NUMBERS = {
    "average_length",
    "average_bounded_length",
    "total_size",
    "min_coverage_at",
    "location_index",
}


def columns(
    design: str, by_default: dict[str, str], on_request: dict[str, str]
) -> list[ciframe.Metric]:
    """A metric for each attribute's name and summary."""
    return [
        ciframe.Metric(
            name,
            attrgetter(name),
            summary,
            percent=name not in _PLAIN_NUMBERS,
            by_default=name in by_default,
            design=design,
        )
        for name, summary in (by_default | on_request).items()
    ]
