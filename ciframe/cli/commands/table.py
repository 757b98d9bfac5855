"""`table`."""

from collections.abc import Iterator

from ciframe import calls, defaults
from ciframe.cli import options
from ciframe.cli.printing import emit
from ciframe.model import label
from ciframe.model.design import TabledDesign
from ciframe.model.protocol import Named
from ciframe.model.tables import Setting, Table, in_words
from ciframe.output import text
from ciframe.typeset import numbers


def table(
    design: TabledDesign,
    sizes: options.Sizes,
    contrast: str | None = None,
    method: options.Methods = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """The limits for every outcome.

    Text is rounded to the nearest. A file in any other format has all the digits, and can stand
    for a method in compare, diagnose and plot.
    """
    chosen = options.one_of_each(design, sizes)

    def built(alpha: float, procedure: Named) -> tuple[str, Table]:
        return label(procedure), calls.limits(procedure, chosen, alpha)

    alphas = options.alphas(alpha, level) or [defaults.ALPHA]
    tables = calls.in_range(built, alphas, options.procedures(design, method, contrast))
    rows = [{"method": name, **row} for name, limits in tables for row in limits.rows()]
    emit(rows, lambda: _lines(tables), form, output)


def _lines(tables: list[tuple[str, Table]]) -> Iterator[str]:
    for position, (name, limits) in enumerate(tables):
        setting = Setting.of(limits)
        if position:
            yield ""
        title = f"{name}, the {setting.contrast}" if setting.contrast else name
        yield f"{title}, {in_words(setting.named_sizes)}, level {numbers.level(limits.alpha)}"
        every = range(setting.design.outcome_count(setting.sizes))
        yield from text.table(*text.limits_cells(limits, every))
