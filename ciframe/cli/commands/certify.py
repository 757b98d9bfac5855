"""`ciframe certify`."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, product
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from ciframe import Claim, Limits, Procedure, Violation, defaults, proofs, traits
from ciframe.calls import domain_of, in_range
from ciframe.cli import options, subjects
from ciframe.cli.printing import Row, emit
from ciframe.diagnostics.case import Store
from ciframe.evaluation.sizes import in_batches
from ciframe.intervals.sides import bounded
from ciframe.model import InputError
from ciframe.model.limits import only_case
from ciframe.output import text
from ciframe.reading.sheet import Layout
from ciframe.sweeps import require_size, sweep


def certify(
    subject: Annotated[
        str | None, Argument(metavar="METHOD", help="A method, or a file of x, lower and upper.")
    ] = None,
    method: options.Methods = None,
    n: options.Trials = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    decimals: options.Decimals = None,
    witnesses: Annotated[
        bool, Option("--witnesses", help="List every table that fails, not only the first.")
    ] = False,
    bound: options.Bound = "both",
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
    """Prove strict coverage in exact arithmetic, or refute it.

    By default it covers n = 1 to 100 at 90, 95 and 99%. The exit status is 1 if a claim of
    strict is refuted.

    \b
    Example:
      ciframe certify lco -n 1:30
    """
    names: list[str | Path] = [*filter(None, [subject]), *(method or ())]
    if not names:
        raise InputError("name a method or a file, as in: ciframe certify lco")
    sizes, alphas = options.trials(n), options.alphas(alpha, level)
    proofs.require_provable(max(sizes or [1]))
    found = subjects.read(names, alphas, Layout(encoding, delimiter, decimal, sheet, row_names))

    def rows_of(name: str) -> list[Row]:
        each = bounded(found[name], bound)
        if isinstance(each, Limits):
            if sizes not in (None, (each.n,)):
                raise only_case(each)
            claimed, tasks = False, [([each.n], each.alpha)]
        else:
            trials, levels = sizes or defaults.DIAGNOSED_TRIALS, alphas or defaults.DIAGNOSED_ALPHAS
            for extreme in (min(levels), max(levels)):
                domain_of(each).require(each.name, max(trials), extreme, table=True)
            require_size(trials, len(levels))
            claimed = Claim.STRICT in traits(each).claims
            tasks = list(product(in_batches(trials, parallel=True), levels))
        done = sweep(partial(_prove, each, decimals), tasks, len(tasks), jobs, scheduler)
        rows = sorted(chain.from_iterable(done), key=lambda row: row["n"])
        # A bound is a limit at twice its alpha, and no claim is made beyond 0.5.
        most = 0.5 if bound == "both" else 0.25
        return [{"method": name, "claimed": claimed and row["alpha"] <= most} | row for row in rows]

    results = in_range(rows_of, found)
    rows = list(chain.from_iterable(results))
    emit(rows, lambda: _lines(results, witnesses), form, output)
    if any(row["claimed"] and row["proved"] is False for row in rows):
        raise typer.Exit(1)


def _prove(
    subject: Procedure | Limits, decimals: int | None, task: tuple[list[int], float]
) -> list[Row]:
    (sizes, alpha), store = task, Store(subject, decimals)
    return [row for n in sizes for row in proofs.certify(store.table(n, alpha, sizes)).rows()]


def _lines(results: list[list[Row]], every_witness: bool) -> Iterator[str]:
    def tally(rows: list[Row]) -> list[object]:
        counts = (sum(row["proved"] is verdict for row in rows) for verdict in (True, False, None))
        return [rows[0]["method"], any(row["claimed"] for row in rows), len(rows), *counts]

    header = ["method", "claims strict", "tables", "proved", "refuted", "undecided"]
    yield from text.table(header, map(tally, results))
    failed = [[row for row in rows if not row["proved"]] for rows in results]
    yield from [""] * any(failed)
    for row in chain.from_iterable(rows[: None if every_witness else 1] for rows in failed):
        place = {key: row[key] for key in ("n", "alpha", "p")}
        detail = row["detail"] or "the least coverage is too near the level to decide"
        yield f"{row['method']}: {Violation(**place, amount=row['excess'], detail=detail)}"
