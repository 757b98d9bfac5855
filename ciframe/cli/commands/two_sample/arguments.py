"""The options of the commands for two samples, and how their text is read."""

from itertools import chain
from typing import Annotated

from typer import Option

from ciframe import defaults, registry
from ciframe.cli import options
from ciframe.model import InputError
from ciframe.model.contrasts import Contrast, TwoSampleFormula

Methods = Annotated[
    list[str] | None,
    Option("--method", "-m", metavar="NAME", help="A method, such as scas or mover:base=jeffreys."),
]
N1 = Annotated[
    list[str] | None, Option("--n1", metavar="N", help="Trials in group 1: 20, 10,20 or 10:50:5.")
]
N2 = Annotated[
    list[str] | None, Option("--n2", metavar="N", help="Trials in group 2; by default the same.")
]
Contrasts = Annotated[
    str | None,
    Option("--contrast", metavar="|".join(Contrast), help="By default the difference, p1 - p2."),
]


def procedures(names: list[str] | None, contrast: str | None) -> list[TwoSampleFormula]:
    """The methods of -m."""
    every = registry.two_sample_methods(contrast or Contrast.DIFFERENCE)
    spelt_out = (
        every if n.lower() == "all" else [n] for n in names or [defaults.TWO_SAMPLE_METHOD]
    )
    return [registry.get_two_sample(name, contrast) for name in chain.from_iterable(spelt_out)]


def named(subject: str | None, method: list[str] | None, command: str) -> list[str]:
    """The methods that were named with or without -m, of which there must be one."""
    if names := [*filter(None, [subject]), *(method or ())]:
        return names
    raise InputError(f"name a method, as in: ciframe two-sample {command} scas")


def one_size(texts: list[str] | None, option: str) -> int | None:
    """The value of --n1 or --n2, for a command that takes one."""
    if len(sizes := options.trials(texts) or (None,)) > 1:
        raise InputError(f"give one number of trials, as in {option} 20")
    return sizes[0]
