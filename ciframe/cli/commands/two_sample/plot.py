"""`ciframe two-sample plot`."""

from typing import Annotated

from typer import Argument

from ciframe.cli import figures, options
from ciframe.cli.commands.two_sample import arguments
from ciframe.model import InputError


def plot(
    output: figures.Output,
    names: Annotated[list[str] | None, Argument(metavar="[METHOD]...", help="Methods.")] = None,
    n1: arguments.N1 = None,
    n2: arguments.N2 = None,
    contrast: arguments.Contrasts = None,
    method: arguments.Methods = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    size: figures.Size = None,
    plugin: options.Plugins = None,
) -> None:
    """Draw coverage over the unit square, and mark its infimum.

    \b
    Example:
      ciframe two-sample plot --n1 20 -m mover -m scas -o square.png
    """
    import ciframe.plot

    ending = figures.ending(output)
    if not n1:
        raise InputError("give the number of trials, as in --n1 20")
    ax = ciframe.plot.two_sample_coverage(
        arguments.procedures([*(names or ()), *(method or ())], contrast),
        arguments.one_size(n1, "--n1"),
        arguments.one_size(n2, "--n2"),
        options.one_alpha(alpha, level),
        size=figures.inches(size),
    )
    figures.save(ax, output, ending)
