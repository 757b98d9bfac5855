"""`ciframe diagnose`."""

from pathlib import Path
from typing import Annotated

import attrs
from typer import Argument, Option

import ciframe
from ciframe import Diagnosis, defaults
from ciframe.calls import in_range
from ciframe.cli import options, subjects
from ciframe.cli.verdicts import emit_diagnoses, sizes_in_words
from ciframe.model import InputError
from ciframe.reading.sheet import Layout
from ciframe.typeset import numbers


def diagnose(
    subject: Annotated[
        str | None, Argument(metavar="METHOD", help="A method, or a file of x, lower and upper.")
    ] = None,
    method: options.Methods = None,
    n: options.Trials = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    decimals: options.Decimals = None,
    witnesses: options.Witnesses = False,
    bound: options.Bound = "both",
    criterion: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Also check a criterion, such as locally-correct."),
    ] = None,
    encoding: subjects.Encoding = None,
    delimiter: subjects.Delimiter = None,
    decimal: subjects.DecimalMark = None,
    sheet: subjects.SheetName = None,
    row_names: subjects.RowNames = None,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """Check every property over ranges of n and levels.

    Each property that fails, claimed or not, comes with a witness. By default it covers
    n = 1 to 100 at 90, 95 and 99%. The exit status is 1 if a claim fails.

    \b
    Example:
      ciframe diagnose lco -n 1:30 --level 90,95
    """
    names: list[str | Path] = [*filter(None, [subject]), *(method or ())]
    if not names:
        raise InputError("name a method or a file, as in: ciframe diagnose lco")
    sizes, alphas = options.trials(n), options.alphas(alpha, level)
    found = subjects.read(names, alphas, Layout(encoding, delimiter, decimal, sheet, row_names))

    def examine(name: str) -> tuple[Diagnosis, str]:
        each = found[name]
        result = ciframe.diagnose(
            each,
            sizes,
            alphas,
            decimals,
            n_jobs=jobs,
            scheduler=scheduler,
            bound=bound,
            criteria=criterion or (),
        )
        shown = name if bound == "both" else f"{name}, {bound} bound"
        return attrs.evolve(result, method=shown), _scope(each, sizes, alphas, decimals)

    emit_diagnoses(in_range(examine, found), witnesses, form, output)


def _scope(
    subject: object,
    sizes: tuple[int, ...] | None,
    alphas: tuple[float, ...] | None,
    decimals: int | None,
) -> str:
    if isinstance(subject, ciframe.Limits):
        sizes, alphas = (subject.n,), (subject.alpha,)
    scope = sizes_in_words(sizes or defaults.DIAGNOSED_TRIALS, "n")
    scope += f" at {', '.join(map(numbers.level, alphas or defaults.DIAGNOSED_ALPHAS))}"
    return scope if decimals is None else f"{scope}, rounded to {decimals} decimals"
