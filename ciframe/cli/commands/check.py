"""`ciframe check`."""

import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import attrs
import typer
from typer import Argument

from ciframe.cli import options
from ciframe.cli.printing import Row, emit
from ciframe.cli.verdicts import verdict_lines
from ciframe.diagnostics import Diagnosis
from ciframe.diagnostics.criteria import Criterion, claimed_criteria
from ciframe.diagnostics.diagnosis import verdict_cells
from ciframe.model import InputError, Procedure
from ciframe.model.protocol import Named
from ciframe.registry import checks

if TYPE_CHECKING:
    from ciframe.testing.search import Outcome


def check(
    subject: Annotated[str | None, Argument(metavar="METHOD", help="The method.")] = None,
    method: options.Methods = None,
    n: options.Trials = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    examples: options.Examples = 50,
    seed: options.Seed = 0,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """Search for counterexamples to a method's claims.

    It tries the unclaimed properties too. With -n or a level, it looks only there.
    The exit status is 1 if a claim is false.

    \b
    Example:
      ciframe check wilson
    """
    if not (names := [*filter(None, [subject]), *(method or ())]):
        raise InputError("name a method, as in: ciframe check wilson")
    case = {"n": options.trials(n), "alpha": options.alphas(alpha, level)}
    effort = case | {"examples": examples, "seed": seed}
    emit_search(options.one_procedure(names), effort, form, output)


def emit_search(
    procedure: Named, keywords: dict[str, Any], form: options.Format | None, output: Path | None
) -> None:
    """Search a method of either kind and write the verdicts. A false claim ends with status 1."""
    from hypothesis.configuration import set_hypothesis_home_dir

    from ciframe.testing.kit import effort_for, reproduction
    from ciframe.testing.search import search

    effort = effort_for(procedure, keywords)
    # Hypothesis would otherwise leave a cache in the user's folder.
    with tempfile.TemporaryDirectory() as scratch:
        set_hypothesis_home_dir(scratch)
        try:
            outcome = search(procedure, effort, unclaimed=True)
        finally:
            set_hypothesis_home_dir(None)
    if isinstance(procedure, Procedure):
        outcome = attrs.evolve(outcome, diagnosis=_with_own_criteria(outcome.diagnosis, procedure))
    false = {
        v.name: reproduction(procedure, outcome, v.name) for v in outcome.diagnosis.false_claims
    }
    rows = [
        row | {"reproduce": false.get(row["property"]), "searched": outcome.searched}
        for row in outcome.diagnosis.rows()
    ]
    emit(rows, lambda: _lines(outcome, rows), form, output, cells=lambda: verdict_cells(rows))
    if false:
        raise typer.Exit(1)


def _with_own_criteria(diagnosis: Diagnosis, procedure: Procedure) -> Diagnosis:
    """The search lists every criterion, though it tries only those that the method claims."""
    own = claimed_criteria(procedure)
    others = {each.name for each in checks() if isinstance(each, Criterion)} - own
    verdicts = {
        name: attrs.evolve(verdict, claimed=verdict.claimed or name in own)
        for name, verdict in diagnosis.items()
        if name not in others
    }
    return Diagnosis(diagnosis.method, verdicts)


def _lines(outcome: "Outcome", rows: list[Row]) -> Iterator[str]:
    yield from [outcome.diagnosis.method, "", *verdict_lines(outcome.diagnosis), ""]
    for row in (row for row in rows if row["reproduce"]):
        yield f"To reproduce the failure of {row['property']}: {row['reproduce']}"
    if spare := [row["property"] for row in rows if row["holds"] and not row["claimed"]]:
        yield f"Not claimed, and not broken: {', '.join(spare)}."
    yield from textwrap.wrap(f"Searched {outcome.searched}. A search is not a proof.", 100)
