"""Hook specifications, the discovery of plugins, and look-up by name."""

from ciframe.registry.hooks import hookimpl
from ciframe.registry.lookup import (
    Method,
    TwoSampleMethod,
    checks,
    chosen_metrics,
    get,
    get_two_sample,
    is_taken,
    methods,
    metrics,
    plugins,
    two_sample_methods,
)
from ciframe.registry.registration import load_file, register

__all__ = [
    "Method",
    "TwoSampleMethod",
    "checks",
    "chosen_metrics",
    "get",
    "get_two_sample",
    "hookimpl",
    "is_taken",
    "load_file",
    "methods",
    "metrics",
    "plugins",
    "register",
    "two_sample_methods",
]
