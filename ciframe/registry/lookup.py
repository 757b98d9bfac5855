"""Finding methods, metrics and checks by name."""

from collections.abc import Iterable
from typing import Any

from ciframe.defaults import RESERVED_NAMES
from ciframe.model import Check, InputError, Metric, PluginError, Procedure, parameters, traits
from ciframe.model.contrasts import Contrast, TwoSampleFormula
from ciframe.model.errors import unknown_name, warn
from ciframe.model.protocol import AnyMethod, with_parameters
from ciframe.registry.catalog import Entry, Plugin
from ciframe.registry.discovery import REGISTRY
from ciframe.registry.loans import borrowed, opened
from ciframe.registry.offers import TWO_SAMPLE, canonical, kind_of, two_sample_key
from ciframe.registry.spelling import split_name

Method = str | Procedure
"""A name, a name with parameters such as "bayes:a=2,b=2", or a procedure itself."""

TwoSampleMethod = str | TwoSampleFormula


def get(method: Method, /, **values: Any) -> Procedure:
    """The procedure for a name, with any parameters set: `get("bayes", a=2, b=2)`."""
    if isinstance(method, str):
        name, written = split_name(method)
        procedure, values = _by_name(name), written | values
    elif kind_of(method) == "method":
        procedure = method
        traits(procedure)  # Refuses an object that misstates them.
    elif kind_of(method) == TWO_SAMPLE:
        raise InputError(f"{method.name} is a method for two samples: see ciframe.two_sample")
    else:
        raise InputError(
            f"a method is a name, or an object with name, claims and limits(), not {method!r}"
        )
    return _with_parameters(procedure, values) if values else procedure


def get_two_sample(
    method: TwoSampleMethod, /, contrast: str | None = None, **values: Any
) -> TwoSampleFormula:
    """The method for two samples with this name, for a contrast: by default the difference."""
    wanted = None if contrast is None else Contrast.named(contrast)
    if isinstance(method, str):
        name, written = split_name(method)
        found, values = _by_name_and_contrast(name, wanted or Contrast.DIFFERENCE), written | values
    elif isinstance(method, TwoSampleFormula):
        found = method
        traits(found)
        if wanted not in (None, Contrast.named(found.contrast)):
            raise InputError(f"{found.name} is for the {found.contrast}, not the {wanted}")
    else:
        raise InputError(
            f"a method for two samples is a name, or made by two_sample.procedure, not {method!r}"
        )
    return _with_parameters(found, values) if values else found


def two_sample_methods(contrast: str | None = None) -> list[str]:
    """The sorted names of the methods for two samples, for one contrast or for any."""
    wanted = tuple(Contrast) if contrast is None else (Contrast.named(contrast),)
    keys = (key.partition(":") for key in _listed(TWO_SAMPLE))
    return sorted({name for name, _, served in keys if served in wanted})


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
        if key in two_sample_methods():
            raise InputError(f"unknown method {name!r} for one sample; it compares two samples")
        raise unknown_name("method", name, entries)
    procedure: Procedure = opened(entries[key])
    return procedure


def _by_name_and_contrast(name: str, contrast: Contrast) -> TwoSampleFormula:
    entries = REGISTRY.complete().known(TWO_SAMPLE, borrowed())
    if entry := entries.get(two_sample_key(name, contrast)):
        found: TwoSampleFormula = opened(entry)
        return found
    if served := [each for each in Contrast if two_sample_key(name, each) in entries]:
        raise InputError(
            f"{name} is for the contrast {' or '.join(served)}; the {contrast} has "
            f"{', '.join(two_sample_methods(contrast))}"
        )
    raise unknown_name("method for two samples", name, {key.partition(":")[0] for key in entries})


def _with_parameters(procedure: AnyMethod, values: dict[str, Any]) -> AnyMethod:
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
