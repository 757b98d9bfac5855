"""The hooks that a plugin may implement. They take no arguments and only hand over objects."""

from collections.abc import Iterable

import pluggy

from ciframe.model import Check, Metric, Procedure
from ciframe.model.contrasts import TwoSampleFormula

PROJECT = "ciframe"
"""The name of the entry-point group, of the pluggy project and of the distribution."""

hookimpl = pluggy.HookimplMarker(PROJECT)
_hookspec = pluggy.HookspecMarker(PROJECT)


@_hookspec
def ciframe_procedures() -> Iterable[Procedure] | None:
    """Return methods, which every function and command then knows by name."""


@_hookspec
def ciframe_two_sample_procedures() -> Iterable[TwoSampleFormula] | None:
    """Return methods for two samples, one for each name and contrast."""


@_hookspec
def ciframe_metrics() -> Iterable[Metric] | None:
    """Return metrics, each of which adds a column to `compare`."""


@_hookspec
def ciframe_checks() -> Iterable[Check] | None:
    """Return checks, each of which adds a property to `diagnose`."""
