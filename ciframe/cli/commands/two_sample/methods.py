"""`ciframe two-sample methods`."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated

from typer import Argument, Option

from ciframe import registry
from ciframe.cli import options
from ciframe.cli.commands.methods import described, details
from ciframe.cli.printing import Row, emit
from ciframe.model import Claim, InputError
from ciframe.model.contrasts import Contrast, TwoSampleFormula
from ciframe.output import text


def methods(
    names: Annotated[
        list[str] | None, Argument(metavar="[METHOD]...", help="Describe these in full.")
    ] = None,
    contrast: Annotated[
        str | None, Option(metavar="|".join(Contrast), help="Only those for this contrast.")
    ] = None,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """List the methods for two samples, or describe one.

    \b
    Example:
      ciframe two-sample methods mover --contrast ratio
    """
    from ciframe.two_sample.calls import domain_of

    listed = names or registry.two_sample_methods(contrast)
    found = [each for name in listed for each in _for_each_contrast(name, contrast)]
    rows = [{"name": "", "contrast": str(m.contrast)} | described(m, domain_of(m)) for m in found]
    for row in rows:
        del row["fractional"]
    emit(rows, lambda: details(found, rows) if names else _listing(rows), form, output)


def _for_each_contrast(name: str, contrast: str | None) -> list[TwoSampleFormula]:
    found = []
    for each in () if contrast else Contrast:
        with suppress(InputError):
            found.append(registry.get_two_sample(name, each))
    return found or [registry.get_two_sample(name, contrast)]


def _listing(rows: list[Row]) -> Iterator[str]:
    served: dict[tuple[str, bool, str], list[str]] = {}
    for row in rows:
        key = row["name"], Claim.STRICT in row["claims"].split(), row["summary"]
        served.setdefault(key, []).append(row["contrast"])
    cells = [
        (name, "all" if len(each) == len(Contrast) else ", ".join(each), strict, summary)
        for (name, strict, summary), each in served.items()
    ]
    yield from text.table(["method", "contrasts", "strict", "summary"], cells)
    yield from ["", "For a method's formula, claims and range: ciframe two-sample methods NAME"]
