"""`ciframe two-sample check`."""

from typing import Annotated

from typer import Argument

from ciframe.cli import options
from ciframe.cli.commands.check import emit_search
from ciframe.cli.commands.two_sample import arguments
from ciframe.model import InputError


def check(
    subject: Annotated[str | None, Argument(metavar="METHOD", help="The method.")] = None,
    n1: arguments.N1 = None,
    n2: arguments.N2 = None,
    contrast: arguments.Contrasts = None,
    method: arguments.Methods = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    examples: options.Examples = 50,
    seed: options.Seed = 0,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """Search for counterexamples to a method's claims.

    It tries the unclaimed properties too. With --n1 or a level, it looks only there.
    The exit status is 1 if a claim is false.

    \b
    Example:
      ciframe two-sample check mover --contrast ratio
    """
    procedure, *rest = arguments.procedures(arguments.named(subject, method, "check"), contrast)
    if rest:
        raise InputError("this command takes one method")
    sizes = {"n1": options.trials(n1), "n2": options.trials(n2)}
    effort = sizes | {"alpha": options.alphas(alpha, level), "examples": examples, "seed": seed}
    emit_search(procedure, effort, form, output)
