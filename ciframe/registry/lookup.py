"""Finding methods, metrics and checks by name."""

import re
from collections.abc import Iterable
from typing import Any

from ciframe.defaults import RESERVED_NAMES
from ciframe.model import Check, InputError, Metric, PluginError, Procedure, parameters, traits
from ciframe.model.errors import unknown_name, warn
from ciframe.model.protocol import with_parameters
from ciframe.registry.catalog import Entry, Plugin
from ciframe.registry.discovery import REGISTRY
from ciframe.registry.loans import borrowed, opened
from ciframe.registry.offers import canonical, kind_of

Method = str | Procedure
"""A name, a name with parameters such as "bayes:a=2,b=2", or a procedure itself."""

MAX_DEPTH = 10
"""How deep the methods within a name may nest."""


def get(method: Method, /, **values: Any) -> Procedure:
    """The procedure for a name, with any parameters set: `get("bayes", a=2, b=2)`."""
    if isinstance(method, str):
        _require_shallow(method)
        name, _, text = method.partition(":")
        procedure = _by_name(name)
        values = _parse_parameters(text) | values if text else values
    elif kind_of(method) == "method":
        procedure = method
        traits(procedure)  # Refuses an object that misstates them.
    else:
        raise InputError(
            f"a method is a name, or an object with name, claims and limits(), not {method!r}"
        )
    return _with_parameters(procedure, values) if values else procedure


def methods() -> list[str]:
    """The sorted names of all methods, without aliases."""
    return sorted(_listed("method"))


def metrics() -> list[Metric]:
    """Every column that `compare` can have, the built-in ones first."""
    return _offers("metric")


def chosen_metrics(names: str | Metric | Iterable[str | Metric] | None) -> list[Metric]:
    """The metrics with these names, where "all" is every one, and None those shown by default."""
    if names is None:
        return [metric for metric in metrics() if metric.by_default]
    known = {canonical(metric.name): [metric] for metric in metrics()}
    known["all"] = known.get("all") or metrics()
    chosen: list[Metric] = []
    for name in [names] if isinstance(names, str | Metric) else names:
        if not isinstance(name, Metric) and canonical(str(name)) not in known:
            raise unknown_name("metric", name, (metric.name for metric in metrics()))
        chosen += [name] if isinstance(name, Metric) else known[canonical(name)]
    if not chosen:
        raise InputError("no metric was given")
    return list({metric.name: metric for metric in chosen}.values())


def checks() -> list[Check]:
    """The properties of `diagnose`, the built-in ones first."""
    return _offers("check")


def plugins() -> list[Plugin]:
    """Every plugin that was found, with what it added or why it was skipped."""
    catalog = REGISTRY.complete()
    return [catalog.visible(plugin) for plugin in catalog.plugins]


def is_taken(method: str) -> bool:
    """Whether a new plugin's method could not have this name."""
    key = canonical(method)
    entry = REGISTRY.knowing(key).known("method", borrowed()).get(key)
    return entry is not None and (("method", key) in RESERVED_NAMES or not entry.plugin.built_in)


def _listed(kind: str) -> dict[str, Entry]:
    entries = REGISTRY.complete().known(kind, borrowed())
    return {name: entry for name, entry in entries.items() if not entry.alias}


def _offers(kind: str) -> list[Any]:
    offers = []
    for entry in _listed(kind).values():
        try:
            offers.append(opened(entry))
        except PluginError as error:
            warn(f"a worker leaves out a {kind}: {error}")
    return offers


def _by_name(name: str) -> Procedure:
    # No name has parentheses, so SAS's WALD(CORRECT) can stand for wald-correct.
    key = canonical(name.replace("(", "-").replace(")", ""))
    entries = REGISTRY.knowing(key).known("method", borrowed())
    if key not in entries:
        raise unknown_name("method", name, entries)
    procedure: Procedure = opened(entries[key])
    return procedure


def _with_parameters(procedure: Procedure, values: dict[str, Any]) -> Procedure:
    known = {canonical(name): name for name in parameters(procedure)}
    changes = {}
    for name, value in values.items():
        if canonical(name) not in known:
            raise unknown_name(f"parameter of {procedure.name}", name, known.values())
        field = known[canonical(name)]
        if field == "base":
            value = get(value)
        elif isinstance(parameters(procedure)[field], bool) and value not in (True, False):
            raise InputError(f"{field} of {procedure.name} is true or false, not {value!r}")
        changes[field] = value
    try:
        return with_parameters(procedure, changes)
    except (TypeError, ValueError) as error:
        cause = error.args[0] if error.args else type(error).__name__
        raise InputError(f"bad parameter for {procedure.name}: {cause}") from None


def _require_shallow(method: str) -> None:
    """Each colon goes a level down, until a comma or a parenthesis ends its value."""
    starts, depth = [0], 0
    for mark in re.findall("[:,()]", method):
        if mark == ":":
            depth += 1
        elif mark == "(":
            starts.append(depth)
        elif mark == ",":
            depth = starts[-1] + 1
        elif len(starts) > 1:
            depth = starts.pop()
        if max(depth, len(starts) - 1) > MAX_DEPTH:
            raise InputError(f"the method {method[:40]!r}… is nested more than {MAX_DEPTH} deep")


def _parse_parameters(text: str) -> dict[str, Any]:
    """Read "a=2,b=2". A value that has commas of its own goes in parentheses."""
    items, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == "," and depth == 0:
            items.append("")
        else:
            items[-1] += character
    values = {}
    for item in items:
        name, equals, value = (part.strip() for part in item.partition("="))
        if not (name and equals and value):
            raise InputError(f"a parameter is written name=value, not {item!r}")
        values[name] = _literal(value[1:-1] if value[0] + value[-1] == "()" else value)
    return values


def _literal(text: str) -> object:
    for number in (int, float):
        try:
            return number(text)
        except ValueError:
            continue
    return {"true": True, "false": False, "none": None}.get(text.lower(), text)
