"""Methods side by side, on any of the registered metrics."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any, TypeVar

import attrs

from ciframe import defaults
from ciframe.calls import many_limits
from ciframe.evaluation import Evaluation, evaluate_together
from ciframe.evaluation.sizes import in_batches
from ciframe.intervals.sides import bounded
from ciframe.model import InputError, Limits, Metric, PluginError, Procedure, RangeError, label
from ciframe.model.arguments import many_alphas, many_trials
from ciframe.model.display import Tabular
from ciframe.model.errors import FOREIGN_ERRORS, describe_failure
from ciframe.model.limits import only_case
from ciframe.model.protocol import AnyMethod
from ciframe.output.text import comparison_cells
from ciframe.registry import Method, chosen_metrics, get, methods
from ciframe.sweeps import require_size, sweep
from ciframe.typeset.layouts import Cells

Subject = Method | Limits
Subjects = Subject | Iterable[Subject] | Mapping[str, Subject]
Row = dict[str, Any]
Table = TypeVar("Table")


@attrs.frozen
class Comparison(Tabular):
    """One row for each size, alpha and method, in that order."""

    _rows: tuple[Row, ...]
    _metrics: Sequence[Metric] = attrs.field(default=(), kw_only=True, eq=False, repr=False)

    def rows(self) -> list[Row]:
        """Dicts of the method, its sizes, alpha and the metrics.

        If a case is outside its method's range, its metrics are None and every row has a `note`.
        """
        noted = any("note" in row for row in self._rows)
        return [{**row, "note": row.get("note")} if noted else dict(row) for row in self._rows]

    def __str__(self) -> str:
        notes = [f"  {note}" for row in self._rows if (note := row.get("note"))]
        return "\n".join([super().__str__(), *(["", "Left empty:", *notes] if notes else [])])

    def _cells(self, rows: list[Row]) -> Cells:
        return comparison_cells(rows, self._metrics)


def compare(
    methods: Subjects | None = None,
    n: int | Iterable[int] | None = None,
    alpha: float | Iterable[float] | None = None,
    n_jobs: int = 1,
    *,
    scheduler: str | None = None,
    metrics: str | Metric | Iterable[str | Metric] | None = None,
    bound: str = "both",
    average: bool = False,
) -> Comparison:
    """Measure methods at each n and alpha (by default 0.05).

    `methods` may hold names, procedures, tables and "all", or be a dict of them by label.
    A table stands at its own n and alpha, which are then the defaults for the rest.
    `metrics` chooses the columns, and may be "all". `bound` measures one-sided bounds. With
    `average`, each method and alpha has one row, of each metric's mean over n.
    """
    columns = chosen_metrics(metrics)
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
    subjects = [(name, bounded(subject, bound)) for name, subject in subjects]
    rows = rows_for(subjects, sizes, alphas, columns, n_jobs, scheduler)
    rows = _averaged(rows, columns) if average else rows
    if bound != "both":
        rows = tuple(
            {k: row[k] for k in ("method", "n", "alpha")} | {"bound": bound} | row for row in rows
        )
    return Comparison(rows, metrics=columns)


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
    return labelled(subjects, Limits, get, methods)


def labelled(
    subjects: Any,
    table: type[Table],
    find: Callable[[Any], AnyMethod],
    names: Callable[[], list[str]],
) -> list[tuple[str, AnyMethod | Table]]:
    """`resolve`, for either kind of table and method."""
    found: list[tuple[str, AnyMethod | Table]] = []
    if isinstance(subjects, Mapping):
        found = [(name, s if isinstance(s, table) else find(s)) for name, s in subjects.items()]
    else:
        several = isinstance(subjects, Iterable) and not isinstance(subjects, str)
        for subject in subjects if several else [subjects]:
            if isinstance(subject, table):
                found.append(("table", subject))
            else:
                everything = isinstance(subject, str) and subject.lower() == "all"
                procedures = map(find, names() if everything else [subject])
                found.extend((label(procedure), procedure) for procedure in procedures)
    if not found:
        raise InputError("no method was given")
    return found


def _averaged(rows: Sequence[Row], columns: Sequence[Metric]) -> tuple[Row, ...]:
    """A mean over only some of the n could not be compared, so one refusal leaves it empty."""
    groups: dict[tuple[str, float], list[Row]] = {}
    for row in rows:
        groups.setdefault((row["method"], row["alpha"]), []).append(row)

    def mean(group: list[Row]) -> Row:
        sizes = {"n": _span(list(dict.fromkeys(row["n"] for row in group)))}
        if refused := next((row for row in group if "note" in row), None):
            return refused | sizes
        return (
            group[0]
            | sizes
            | {m.name: sum(row[m.name] for row in group) / len(group) for m in columns}
        )

    return tuple(map(mean, groups.values()))


def _span(sizes: list[int]) -> str:
    """Values of n as `-n` takes them."""
    step = sizes[1] - sizes[0] if sizes[2:] else 0
    if step <= 0 or sizes != list(range(sizes[0], sizes[-1] + 1, step)):
        return ",".join(map(str, sizes))
    return f"{sizes[0]}:{sizes[-1]}" + (f":{step}" if step > 1 else "")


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
