"""`ciframe two-sample diagnose`."""

from typing import Annotated

from typer import Argument

import ciframe
from ciframe import Diagnosis, defaults
from ciframe.calls import in_range
from ciframe.cli import options
from ciframe.cli.commands.two_sample import arguments
from ciframe.cli.verdicts import emit_diagnoses, sizes_in_words
from ciframe.model.contrasts import TwoSampleFormula
from ciframe.typeset import numbers


def diagnose(
    subject: Annotated[str | None, Argument(metavar="METHOD", help="The method.")] = None,
    n1: arguments.N1 = None,
    n2: arguments.N2 = None,
    contrast: arguments.Contrasts = None,
    method: arguments.Methods = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    witnesses: options.Witnesses = False,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """Check every property over ranges of sizes and levels.

    By default it covers every pair of sizes up to 8, at 90, 95 and 99%.
    The exit status is 1 if a claim fails.

    \b
    Example:
      ciframe two-sample diagnose cornfield --contrast odds-ratio --n1 10 --n2 5,10
    """
    procedures = arguments.procedures(arguments.named(subject, method, "diagnose"), contrast)
    first, second, alphas = options.trials(n1), options.trials(n2), options.alphas(alpha, level)
    usual = defaults.TWO_SAMPLE_DIAGNOSED_TRIALS
    sizes = sizes_in_words(first or usual, "n1 = n2" if first and not second else "n1")
    sizes += "" if first and not second else f" and {sizes_in_words(second or usual, 'n2')}"
    levels = ", ".join(map(numbers.level, alphas or defaults.DIAGNOSED_ALPHAS))

    def examine(procedure: TwoSampleFormula) -> tuple[Diagnosis, str]:
        result = ciframe.two_sample.diagnose(
            procedure, first, second, alphas, n_jobs=jobs, scheduler=scheduler
        )
        return result, f"the {procedure.contrast} with {sizes} at {levels}"

    emit_diagnoses(in_range(examine, procedures), witnesses, form, output)
