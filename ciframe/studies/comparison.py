"""Methods side by side, on every registered metric."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

import attrs

from ciframe import defaults
from ciframe.calls import many_limits
from ciframe.evaluation import Evaluation, evaluate_together
from ciframe.evaluation.sizes import in_batches
from ciframe.model import InputError, Limits, Metric, PluginError, Procedure, RangeError, label
from ciframe.model.arguments import many_alphas, many_trials
from ciframe.model.display import Tabular
from ciframe.model.errors import FOREIGN_ERRORS, describe_failure
from ciframe.model.limits import only_case
from ciframe.registry import Method, get, methods, metrics
from ciframe.sweeps import require_size, sweep

Subject = Method | Limits
Subjects = Subject | Iterable[Subject] | Mapping[str, Subject]
Row = dict[str, Any]


@attrs.frozen
class Comparison(Tabular):
    """One row for each n, alpha and method, in that order."""

    _rows: tuple[Row, ...]

    def rows(self) -> list[Row]:
        """Dicts of method, n, alpha and the metrics.

        If a case is outside its method's range, its metrics are None and every row has a `note`.
        """
        noted = any("note" in row for row in self._rows)
        return [{**row, "note": row.get("note")} if noted else dict(row) for row in self._rows]


def compare(
    methods: Subjects | None = None,
    n: int | Iterable[int] | None = None,
    alpha: float | Iterable[float] | None = None,
    n_jobs: int = 1,
    *,
    scheduler: str | None = None,
) -> Comparison:
    """Measure methods at each n and alpha (by default 0.05).

    `methods` may hold names, procedures, tables and "all", or be a dict of them by label.
    A table stands at its own n and alpha, which are then the defaults for the rest.
    """
    subjects = resolve(defaults.COMPARED_METHODS if methods is None else methods)
    tables = [subject for _, subject in subjects if isinstance(subject, Limits)]
    if n is None and not tables:
        raise InputError("n is needed to compare methods")
    sizes = many_trials([table.n for table in tables] if n is None else n)
    if alpha is None:
        alpha = [table.alpha for table in tables] or defaults.ALPHA
    alphas = many_alphas(alpha)
    for table in tables:
        if table.n not in sizes or table.alpha not in alphas:
            raise only_case(table)
    return Comparison(rows_for(subjects, sizes, alphas, metrics(), n_jobs, scheduler))


def rows_for(
    subjects: Sequence[tuple[str, Procedure | Limits]],
    sizes: Sequence[int],
    alphas: Sequence[float],
    columns: Sequence[Metric],
    n_jobs: int = 1,
    scheduler: str | None = None,
) -> tuple[Row, ...]:
    """The rows of a comparison on some metrics. It is an error if every case is refused."""
    require_size(sizes, len(alphas) * len(subjects))
    batches = in_batches(sizes, parallel=n_jobs != 1 or scheduler is not None)
    tasks = [
        (name, subject, batch, alpha)
        for batch in batches
        for alpha in alphas
        for name, subject in subjects
        if not isinstance(subject, Limits) or (subject.n in batch and subject.alpha == alpha)
    ]
    found = chain.from_iterable(
        sweep(partial(_rows, columns), tasks, len(tasks), n_jobs, scheduler)
    )
    place = {n: position for position, n in enumerate(sizes)}
    rows = tuple(sorted(found, key=lambda row: place[row["n"]]))
    if all("note" in row for row in rows):
        raise RangeError(rows[0]["note"])
    return rows


def resolve(subjects: Subjects) -> list[tuple[str, Procedure | Limits]]:
    """Each method or table with its label, and "all" spelt out."""
    if isinstance(subjects, Mapping):
        found = [(name, s if isinstance(s, Limits) else get(s)) for name, s in subjects.items()]
    else:
        found = []
        several = isinstance(subjects, Iterable) and not isinstance(subjects, str)
        listed: list[Any] = list(subjects) if several else [subjects]  # type: ignore[arg-type]
        for subject in listed:
            if isinstance(subject, Limits):
                found.append(("table", subject))
            else:
                everything = isinstance(subject, str) and subject.lower() == "all"
                procedures = map(get, methods() if everything else [subject])
                found.extend((label(procedure), procedure) for procedure in procedures)
    if not found:
        raise InputError("no method was given")
    return found


def _measure(metric: Metric, evaluation: Evaluation) -> float:
    """A metric's value, with any fault of the metric's reported as its own."""
    try:
        return float(metric.measure(evaluation))
    except RangeError:
        raise
    except FOREIGN_ERRORS as error:
        where = f"n = {evaluation.limits.n}, alpha = {evaluation.limits.alpha:g}"
        cause = describe_failure(error)
        raise PluginError(f"the metric {metric.name} failed for {where}: {cause}") from error


def _rows(
    metrics: Sequence[Metric], task: tuple[str, Procedure | Limits, list[int], float]
) -> list[Row]:
    name, subject, sizes, alpha = task
    tables = (
        {subject.n: subject} if isinstance(subject, Limits) else many_limits(subject, sizes, alpha)
    )
    built = evaluate_together([table for table in tables.values() if isinstance(table, Limits)])
    found: dict[int, Any] = {**tables, **{evaluation.limits.n: evaluation for evaluation in built}}
    return [{"method": name, "n": n, "alpha": alpha} | _measures(metrics, found[n]) for n in found]


def _measures(metrics: Sequence[Metric], evaluation: Evaluation | RangeError) -> Row:
    if isinstance(evaluation, RangeError):
        return {metric.name: None for metric in metrics} | {"note": str(evaluation)}
    try:
        return {metric.name: _measure(metric, evaluation) for metric in metrics}
    except RangeError as refusal:
        return _measures(metrics, refusal)
