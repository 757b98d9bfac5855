"""Asking one plugin for what it offers, and making sure that it is usable."""

import re
from collections.abc import Iterable

import pluggy

from ciframe.model import Check, InputError, Metric, Procedure, traits
from ciframe.model.contrasts import Contrast, TwoSampleFormula
from ciframe.registry import hooks

Offer = Procedure | TwoSampleFormula | Metric | Check

TWO_SAMPLE = "two-sample method"

_KINDS = {
    "ciframe_procedures": "method",
    "ciframe_two_sample_procedures": TWO_SAMPLE,
    "ciframe_metrics": "metric",
    "ciframe_checks": "check",
}
HOOKS, KINDS = tuple(_KINDS), tuple(_KINDS.values())
_RESERVED = {"method": {"all"}, TWO_SAMPLE: {"all"}, "metric": {"method", "n", "alpha", "note"}}


def canonical(name: str) -> str:
    """Names ignore case, and `_` or a space is `-`."""
    return name.strip().lower().replace("_", "-").replace(" ", "-")


def kind_of(offer: object) -> str | None:
    """Which of the `KINDS` an object is, if any."""
    if isinstance(offer, TwoSampleFormula):
        return TWO_SAMPLE
    if isinstance(offer, Metric | Check):
        return "metric" if isinstance(offer, Metric) else "check"
    return "method" if isinstance(offer, Procedure) and not isinstance(offer, type) else None


def names_of(offer: Offer) -> list[str]:
    """The names under which an offer is found, its own first."""
    aliases = () if isinstance(offer, Metric | Check) else traits(offer).aliases
    for name in (offer.name, *aliases):
        if not isinstance(name, str) or not re.fullmatch(r"[^:,=()\t\r\n]+", name.strip()):
            raise InputError(f"the name {name!r} must be text without any of : , = ( )")
        if canonical(name) in _RESERVED.get(kind_of(offer) or "method", ()):
            raise InputError(f"the name {name!r} is reserved")
    return [key_of(offer, name) for name in (offer.name, *aliases)]


def key_of(offer: Offer, name: str) -> str:
    """A name as the catalog has it. For two samples it is followed by the contrast."""
    if isinstance(offer, TwoSampleFormula):
        return two_sample_key(name, Contrast.named(offer.contrast))
    return canonical(name)


def two_sample_key(name: str, contrast: Contrast) -> str:
    """Such as wald:ratio. No name has a colon of its own."""
    return f"{canonical(name)}:{contrast}"


def offers_of(plugin: object) -> list[Offer] | None:
    """Call a plugin's hooks; None if it has none.

    Each plugin gets a manager of its own, so that its faults cannot touch another.
    """
    manager = pluggy.PluginManager(hooks.PROJECT)
    manager.add_hookspecs(hooks)
    manager.register(plugin)
    callers = {caller.name: caller for caller in manager.get_hookcallers(plugin) or ()}
    for hook in sorted(callers.keys() - _KINDS.keys()):
        if not all(each.optionalhook for each in callers[hook].get_hookimpls()):
            raise InputError(f"unknown hook {hook!r}; the hooks are {', '.join(_KINDS)}")
    if not callers:
        return None
    return [
        offer
        for hook in sorted(callers.keys() & _KINDS.keys())
        for result in callers[hook]()
        for offer in _usable(result, hook)
    ]


def _usable(result: object, hook: str) -> list[Offer]:
    if isinstance(result, str) or not isinstance(result, Iterable):
        raise InputError(f"{hook} must return a list, not {result!r}")
    offers = list(result)
    for offer in offers:
        if kind_of(offer) != _KINDS[hook]:
            raise InputError(f"{hook} returned {offer!r}, which is not a {_KINDS[hook]}")
        names_of(offer)
    return offers
