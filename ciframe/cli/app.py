"""The list of commands."""

from typing import Annotated

import typer

import ciframe
from ciframe.cli.commands import (
    annotate,
    certify,
    check,
    compare,
    diagnose,
    interval,
    methods,
    new_plugin,
    plan,
    plot,
    plugins,
    recommend,
    report,
    table,
    two_sample,
)
from ciframe.cli.options import TAKES_NUMBERS

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)

app.command(context_settings=TAKES_NUMBERS)(interval.interval)
app.command(context_settings=TAKES_NUMBERS)(table.table)
app.command(cls=annotate.Command)(annotate.annotate)
app.command()(compare.compare)
app.command(context_settings=TAKES_NUMBERS)(recommend.recommend)
app.command()(plan.plan)
app.command()(diagnose.diagnose)
app.command()(certify.certify)
app.command()(check.check)
app.command()(plot.plot)
app.command()(report.report)
app.command()(methods.methods)
app.command()(plugins.plugins)
app.command()(new_plugin.new_plugin)
app.add_typer(two_sample.app, name="two-sample")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"ciframe {ciframe.__version__}")
        raise typer.Exit


@app.callback()
def _ciframe(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Confidence intervals for a binomial proportion: computed, measured exactly and checked.

    \b
    Example:
      ciframe compare -n 20
    """
