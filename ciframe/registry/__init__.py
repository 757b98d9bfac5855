"""Hook specifications, the discovery of plugins, and look-up by name."""

from ciframe.registry.hooks import hookimpl
from ciframe.registry.lookup import (
    checks,
    chosen_metrics,
    design_having,
    get,
    is_taken,
    methods,
    metrics,
    plugins,
)
from ciframe.registry.registration import load_file, register

__all__ = [
    "checks",
    "chosen_metrics",
    "design_having",
    "get",
    "hookimpl",
    "is_taken",
    "load_file",
    "methods",
    "metrics",
    "plugins",
    "register",
]
