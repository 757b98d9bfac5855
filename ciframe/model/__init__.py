"""The values that every other layer shares: designs, methods, claims and errors."""

from ciframe.model.claims import ALPHA_TOLERANCE, LIMIT_TOLERANCE, Claim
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
from ciframe.model.measures import Check, Metric
from ciframe.model.protocol import Traits, label, parameters, traits

__all__ = [
    "ALPHA_TOLERANCE",
    "LIMIT_TOLERANCE",
    "Check",
    "CiframeError",
    "CiframeWarning",
    "Claim",
    "Domain",
    "InputError",
    "Interval",
    "Metric",
    "MissingExtraError",
    "PluginError",
    "RangeError",
    "Traits",
    "label",
    "parameters",
    "traits",
]
