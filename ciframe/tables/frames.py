"""Carrying out a request on a data frame."""

from functools import partial
from typing import Any

import attrs

from ciframe.numerics.arrays import Floats
from ciframe.reading.series import SeriesColumn
from ciframe.reading.sheet import Sheet
from ciframe.tables.counting import count, count_groups
from ciframe.tables.engines import Engine, engine_of
from ciframe.tables.request import Request, Roles
from ciframe.tables.rows import annotated_rows, read_rows, report_missing, row_limits


def annotate_frame(frame: object, request: Request) -> Any:
    """A frame of the same kind, with a row for each of its rows or groups."""
    engine = engine_of(frame)
    roles = request.roles(engine.position)
    if request.grouped:
        kept = [engine.names[key] for key in request.shown(roles)]
        names = [*kept, *request.added_names(map(_title, kept))]
        groups, like = count_groups(engine, roles, request, request.number_reader())
        keys = [key.series for key in groups.keys if isinstance(key, SeriesColumn)]
        return engine.result(names, [*keys, *(each.array() for each in groups.added)], like)

    names = request.added_names(map(_title, engine.frame.collect_schema()))
    if engine.lazy:
        decimal = _check_all_rows(engine, roles, request)
        return engine.extended(partial(_part_columns, roles, request, names, decimal))
    _, columns = annotated_rows(_counts(engine, roles), roles, request, request.number_reader())
    return engine.extended(lambda _: dict(zip(names, columns, strict=True)))


def _check_all_rows(engine: Engine, roles: Roles, request: Request) -> str | None:
    """Raise and warn now, and not when the result is computed. Return the decimal mark."""
    numerals, query = request.number_reader(), engine.select(roles.counts)
    tallies, sums = count(engine, query, roles, request, numerals)
    if some := tallies["reported"].sum():
        sheet, first = engine.sheet(sums.head(0)), tallies["reported_line"].min()
        report_missing(sheet, request, some, tallies["rows"].sum(), first)
    return numerals.guess[0] if numerals.guess else None


def _part_columns(
    roles: Roles, request: Request, names: list[str], decimal: str | None, part: object
) -> dict[str, Floats]:
    sheet = attrs.evolve(_counts(engine_of(part), roles), unit="")
    rows = read_rows(sheet, roles, request, request.number_reader(decimal))
    return dict(zip(names, row_limits(sheet, roles, request, rows), strict=True))


def _counts(engine: Engine, roles: Roles) -> Sheet:
    return engine.sheet(engine.select(roles.counts))


def _title(name: Any) -> Any:
    return name[0] if isinstance(name, tuple) else name
