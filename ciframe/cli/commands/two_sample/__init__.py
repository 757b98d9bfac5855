"""`ciframe two-sample`: one module for each of its commands."""

import typer

from ciframe.cli.commands.two_sample import check, compare, diagnose, interval, methods, plot
from ciframe.cli.options import TAKES_NUMBERS

app = typer.Typer(rich_markup_mode=None)

app.command(context_settings=TAKES_NUMBERS)(interval.interval)
app.command()(compare.compare)
app.command()(diagnose.diagnose)
app.command()(check.check)
app.command()(plot.plot)
app.command()(methods.methods)


@app.callback()
def _two_sample() -> None:
    """The difference, ratio or odds ratio of two proportions.

    \b
    Example:
      ciframe two-sample interval 56 70 48 80
    """
