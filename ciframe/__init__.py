"""Confidence intervals for a binomial proportion: computed, measured exactly and checked."""

from importlib import import_module
from types import ModuleType

from ciframe import numerics
from ciframe.calls import bounds, limits
from ciframe.diagnostics import Case, Criterion, Diagnosis, Verdict, diagnose
from ciframe.evaluation import Evaluation, evaluate
from ciframe.intervals import interval
from ciframe.model import (
    ALPHA_TOLERANCE,
    LIMIT_TOLERANCE,
    Check,
    CiframeError,
    CiframeWarning,
    Claim,
    Domain,
    Formula,
    Gap,
    InputError,
    Interval,
    Limits,
    Metric,
    MissingExtraError,
    PluginError,
    Procedure,
    RangeError,
    Tabulated,
    Traits,
    Violation,
    exact_test,
    procedure,
    traits,
)
from ciframe.proofs import Certificate, certify
from ciframe.pvalues import pvalue
from ciframe.registry import get, hookimpl, methods, register
from ciframe.studies import (
    Comparison,
    Recommendation,
    compare,
    coverage_by_n,
    recommend,
    sample_size_for_bound,
    sample_size_for_width,
)
from ciframe.tables import annotate, read_limits

__version__ = "0.3.0"

__all__ = [
    "ALPHA_TOLERANCE",
    "LIMIT_TOLERANCE",
    "Case",
    "Certificate",
    "Check",
    "CiframeError",
    "CiframeWarning",
    "Claim",
    "Comparison",
    "Criterion",
    "Diagnosis",
    "Domain",
    "Evaluation",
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
    "Recommendation",
    "Tabulated",
    "Traits",
    "Verdict",
    "Violation",
    "annotate",
    "bounds",
    "certify",
    "compare",
    "coverage_by_n",
    "diagnose",
    "evaluate",
    "exact_test",
    "get",
    "hookimpl",
    "interval",
    "limits",
    "methods",
    "numerics",
    "procedure",
    "pvalue",
    "read_limits",
    "recommend",
    "register",
    "sample_size_for_bound",
    "sample_size_for_width",
    "traits",
]


def __getattr__(name: str) -> ModuleType:
    """Import `testing`, `plot` and `two_sample` on first use: most programs need none of them."""
    if name in ("testing", "plot", "two_sample"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
