"""Counting inside the user's own engine, so that only the groups' sums leave it.

The engine adds up the rows whose counts are plainly valid. Of any other row it hands over each
distinct form once, and those are read like the cells of a file.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import narwhals as nw
import numpy as np

from ciframe.reading.numerals import NumberReader
from ciframe.reading.series import SeriesColumn
from ciframe.tables.engines import ROW, Engine, column
from ciframe.tables.groups import Groups, summarise
from ciframe.tables.hints import SAMPLED_ROWS, warn_of_frequency
from ciframe.tables.margins import may_hold_unlabelled
from ciframe.tables.request import Request, Roles
from ciframe.tables.rows import read_rows
from ciframe.tables.tallies import SUMS, Tallies, require_groups
from ciframe.tables.total_labels import ANY_LABEL, LONG_TABLE_LABEL, REMAINDER
from ciframe.tables.totals import (
    CHECKED_ROWS,
    Example,
    first_label,
    may_hold_totals,
    tally_whole,
    without_labelled,
)

_LABELLED = "labelled"
_LARGEST = 1e300  # Some engines rank NaN above every number, and so above this.


def count_groups(
    engine: Engine, roles: Roles, request: Request, numerals: NumberReader
) -> tuple[Groups, Any]:
    """The result for a frame, and a Series of the kind that its keys are."""
    everything = range(len(engine.names))
    looked_at = everything if may_hold_totals(roles, request) else {*roles.keys, *roles.counts}
    query = engine.numbered(looked_at)
    tallies, sums = count(engine, query, roles, request, numerals)
    sheet = engine.sheet(sums.head(0))
    if may_hold_totals(roles, request) and _needs_a_closer_look(sums):
        whole = engine.sheet(engine.collect(query))
        tallies = tally_whole(whole, roles, request, numerals).merged()

    def example() -> Example:
        marked = _with_terms(engine, query, roles, request).filter(nw.col(_LABELLED) > 0)
        first = marked.filter(nw.col(ROW) == int(tallies["line"][tallies.labelled].min()))
        return first_label(engine.sheet(engine.collect(first)), roles)

    groups = summarise(without_labelled(tallies, sheet, request, example), sheet, roles, request)
    if not roles.counts:
        warn_of_frequency(engine.top(SAMPLED_ROWS), roles)
    return groups, sums.get_column(ROW)


def count(
    engine: Engine, query: Any, roles: Roles, request: Request, numerals: NumberReader
) -> tuple[Tallies, Any]:
    """The merged tallies of a numbered query, and the engine's own sums that they came from."""
    schema = query.collect_schema()
    for key in roles.keys:
        if schema[column(key)].is_nested() or schema[column(key)] == nw.Object:
            engine.top(SAMPLED_ROWS).distinct(key)  # Refuses lists and records.
    keys = [column(key) for key in dict.fromkeys(roles.keys)]
    aggregates = [nw.len().alias("rows"), nw.col(ROW).min(), nw.col(ROW).max().alias("last")]
    if not roles.counts:
        sums = _grouped(engine, query, keys, aggregates)
        return _plain_tallies(engine, sums, roles).merged(), sums

    query, keys = _with_terms(engine, query, roles, request), [*keys, _LABELLED]
    terms = [nw.col("successes", "trials", "odd", "suspect").sum(), nw.col("largest").max()]
    sums = _grouped(engine, query, keys, [*aggregates, *terms])
    parts = [_plain_tallies(engine, sums, roles)]
    if sums.get_column("odd").sum():
        inputs = list(dict.fromkeys([*keys, *map(column, roles.counts)]))
        forms = _grouped(engine, query.filter(nw.col("odd") > 0), inputs, aggregates)
        sheet = engine.sheet(forms)
        rows = read_rows(sheet, roles, request, numerals)
        labelled, repeats = (_array(forms, name) for name in (_LABELLED, "rows"))
        parts.append(Tallies.of(sheet, roles, rows, labelled > 0, repeats))
    return Tallies.sum_of(parts), sums


def _grouped(engine: Engine, query: Any, keys: Sequence[str], aggregates: Sequence[Any]) -> Any:
    require_groups(engine.least_groups(query, keys))
    sums = engine.collect(query.group_by(*keys).agg(*aggregates))
    require_groups(len(sums))
    return sums.sort(ROW)


def _with_terms(engine: Engine, query: Any, roles: Roles, request: Request) -> Any:
    """The query, with what each row adds to each sum."""
    schema, counting = query.collect_schema(), request.counting
    names = [f"number{position}" for position in roles.counts]
    query = query.with_columns(
        _number(column(position), schema[column(position)]).alias(name)
        for position, name in zip(roles.counts, names, strict=True)
    )
    numbers = [nw.col(name) for name in names]
    plain = [(each >= 0) & (each < _LARGEST) for each in numbers]
    if not request.rates.fractional:
        plain += [each.round(0) == each for each in numbers]
    if counting.missing.numbers:
        plain += [~each.is_in(counting.missing.numbers) for each in numbers]
    if counting.trials is not None:
        plain.append(numbers[0] <= numbers[1])
    x, n = (numbers[0] * 0, numbers[0]) if roles.outcome is not None else numbers[:2]
    n = n if counting.failures is None else x + n
    weight = numbers[2] if numbers[2:] else 1

    others = [i for i in range(len(engine.names)) if i not in roles.counts]
    others = others if may_hold_totals(roles, request) else []
    texts = {
        i: nw.col(column(i)).cast(nw.String) for i in others if engine.is_text(i, schema[column(i)])
    }
    labels = (text for i, text in texts.items() if i not in roles.groups)
    blanks = (nw.col(column(i)).is_null() for i in others)
    never = nw.col(ROW) < 0
    query = query.with_columns(
        odd=_count_of([~nw.all_horizontal(plain, ignore_nulls=False).fill_null(False)]),
        suspect=_count_of([never, *blanks, *(t.str.contains(ANY_LABEL) for t in texts.values())]),
        labelled=_count_of([never, *map(_is_labelled, labels)]),
    )
    terms = {"successes": x * weight, "trials": n * weight, "largest": n}
    return query.with_columns(
        nw.when(nw.col("odd") == 0).then(term).otherwise(0.0).alias(name)
        for name, term in terms.items()
    )


def _is_labelled(text: Any) -> Any:
    label, remainder = (
        text.str.contains(each).fill_null(False).cast(nw.Boolean)
        for each in (LONG_TABLE_LABEL, REMAINDER)
    )
    return label & ~remainder


def _number(name: str, dtype: Any) -> Any:
    """A column as floats, with no value where a cell is not plainly a number."""
    if dtype.is_numeric():
        return nw.col(name).cast(nw.Float64)
    text = nw.col(name).cast(nw.String)
    digits = text.str.contains("^[0-9]{1,15}$").fill_null(False)
    return nw.when(digits).then(text).otherwise(nw.lit("-1")).cast(nw.Float64)


def _count_of(conditions: Iterable[Any]) -> Any:
    """1 where any of the conditions holds, and otherwise 0."""
    known = (condition.fill_null(False).cast(nw.Boolean) for condition in conditions)
    return nw.any_horizontal(known, ignore_nulls=False).cast(nw.Int64)


def _plain_tallies(engine: Engine, sums: Any, roles: Roles) -> Tallies:
    values = {name: _array(sums, name) for name in SUMS}
    values["rows"] = values["rows"] - _array(sums, "odd")
    if not roles.counts:
        values["trials"] = values["rows"]
    values["line"] = _array(sums, ROW)
    values["reported_line"] = np.full(len(sums), np.inf)
    keys = [SeriesColumn(sums.get_column(column(key))) for key in roles.keys]
    return Tallies(
        [*keys], _array(sums, _LABELLED) > 0, values, _array(sums, "last").max(initial=0)
    )


def _array(sums: Any, name: str) -> Any:
    """One of the engine's sums, which is 0 if it was not asked for."""
    if name not in sums.columns:
        return np.zeros(len(sums))
    return sums.get_column(name).cast(nw.Float64).to_numpy()


def _needs_a_closer_look(sums: Any) -> bool:
    """Whether a short table has a row that looks like a total, or sums that may hold one."""
    rows, x, n, odd = (_array(sums, name) for name in ("rows", "successes", "trials", "odd"))
    multiples = (may_hold_unlabelled(rows, x, n, _array(sums, "largest")) | (odd > 0))[rows > 2]
    repeated = multiples.any() and 2 * multiples.sum() >= multiples.size
    return bool(rows.sum() <= CHECKED_ROWS and (_array(sums, "suspect").any() or repeated))
