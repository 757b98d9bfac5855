"""The values that every other layer shares: procedures, their limits, claims and errors."""

from ciframe.model.bases import Formula, Tabulated
from ciframe.model.claims import ALPHA_TOLERANCE, LIMIT_TOLERANCE, Claim
from ciframe.model.decorators import exact_test, procedure
from ciframe.model.domain import Domain
from ciframe.model.errors import (
    CiframeError,
    CiframeWarning,
    InputError,
    MissingExtraError,
    PluginError,
    RangeError,
)
from ciframe.model.interval import Interval
from ciframe.model.limits import Gap, Limits
from ciframe.model.measures import Check, Metric, Violation
from ciframe.model.protocol import Procedure, Traits, label, parameters, traits

__all__ = [
    "ALPHA_TOLERANCE",
    "LIMIT_TOLERANCE",
    "Check",
    "CiframeError",
    "CiframeWarning",
    "Claim",
    "Domain",
    "Formula",
    "Gap",
    "InputError",
    "Interval",
    "Limits",
    "Metric",
    "MissingExtraError",
    "PluginError",
    "Procedure",
    "RangeError",
    "Tabulated",
    "Traits",
    "Violation",
    "exact_test",
    "label",
    "parameters",
    "procedure",
    "traits",
]
