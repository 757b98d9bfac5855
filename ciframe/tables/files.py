"""Carrying out a request on a file."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple
from unicodedata import normalize

import attrs
import numpy as np

from ciframe.model import InputError
from ciframe.model.errors import warn
from ciframe.reading.columns import Column, NumberColumn
from ciframe.reading.marks import spelling
from ciframe.reading.numerals import NumberReader
from ciframe.reading.reader import open_table, read_sheet
from ciframe.reading.sheet import Layout, Sheet, folded
from ciframe.tables.frequencies import SAMPLED_ROWS, warn_of_frequency
from ciframe.tables.groups import Groups, require_groups, summarise
from ciframe.tables.margins import labelled_rows
from ciframe.tables.request import Request, Roles
from ciframe.tables.rows import annotated_rows, read_rows
from ciframe.tables.tallies import Tallies
from ciframe.tables.totals import CHECKED_ROWS, may_hold_totals, tally_whole, without_labelled


class Table(NamedTuple):
    """The table to write."""

    header: list[str]
    columns: list[Column]


def annotate_file(path: Path, request: Request, layout: Layout) -> Table:
    """The file's table with the new columns. Counts become numbers; other cells are untouched."""
    wanted = [*request.inputs.values(), *request.by]
    numerals = request.number_reader(layout.decimal)
    if not request.grouped:
        return _each_row(read_sheet(path, wanted, layout), request, numerals)
    with open_table(path, wanted, layout) as parts:
        first = next(parts) if isinstance(parts, Iterator) else parts.top(0)
        roles = request.roles(first.position)
        kept = [first.header[key] for key in request.shown(roles)]
        header = [*kept, *request.added_names(kept)]
        if isinstance(parts, Iterator):
            groups = _each_group(chain([first], parts), roles, request, numerals)
        else:
            from ciframe.tables.counting import count_groups
            from ciframe.tables.engines import engine_of_file

            engine = engine_of_file(parts.frame, parts.source)
            groups, _ = count_groups(engine, roles, request, numerals)
    return Table(header, [*groups.keys, *groups.added])


def _each_row(sheet: Sheet, request: Request, numerals: NumberReader) -> Table:
    roles, names = request.roles(sheet.position), request.added_names(sheet.header)
    rows, limits = annotated_rows(sheet, roles, request, numerals)
    columns = sheet.columns.copy()
    for position, values in zip(roles.counts, rows.cells, strict=True):
        columns[position] = NumberColumn(values, counts=True)
    return Table([*sheet.header, *names], [*columns, *map(NumberColumn, limits)])


def _each_group(
    parts: Iterator[Sheet], roles: Roles, request: Request, numerals: NumberReader
) -> Groups:
    held = [next(parts)]
    first = held[0]
    for position in (p for p in roles.counts if first.header[p] in first.merged):
        problem = "the cell is merged with the one above, and would be counted twice; unmerge it"
        raise InputError(first.about(problem, first.merged[first.header[position]], position))
    while sum(map(len, held)) <= CHECKED_ROWS and (part := next(parts, None)) is not None:
        held.append(part)
    if sum(map(len, held)) <= CHECKED_ROWS:
        whole = Sheet.joined(held)
        tallies = _by_label(tally_whole(whole, roles, request, numerals), whole, roles)
    else:
        tallies = _streamed(chain([Sheet.joined(held)], parts), roles, request, numerals)
    for position, labels in zip(request.shown(roles), tallies.keys, strict=False):
        for doubt in _doubts(labels, position in roles.groups)[:3]:
            warn(first.about(doubt, column=position))
    groups = summarise(without_labelled(tallies, first, request), first, roles, request)
    if not roles.counts:
        warn_of_frequency(first.take(np.arange(min(len(first), SAMPLED_ROWS))), roles, request)
    return groups


def _streamed(
    parts: Iterable[Sheet], roles: Roles, request: Request, numerals: NumberReader
) -> Tallies:
    waiting: list[Tallies] = []
    for part in parts:
        labelled = np.zeros(len(part), dtype=bool)
        if may_hold_totals(roles, request):
            labelled = labelled_rows(part, roles)
        rows = read_rows(part, roles, request, numerals)
        waiting.append(_by_label(Tallies.of(part, roles, rows, labelled), part, roles))
        # Merging only once the rest outweigh the first keeps the work linear.
        if sum(map(len, waiting)) > 2 * len(waiting[0]):
            waiting = [Tallies.joined(waiting).merged()]
            require_groups(len(waiting[0]))
    return Tallies.joined(waiting).merged()


def _by_label(tallies: Tallies, sheet: Sheet, roles: Roles) -> Tallies:
    """The merged tallies, with their keys as text that has one spelling of each accent."""
    keyed = attrs.evolve(sheet, header=[sheet.header[k] for k in roles.keys], columns=tallies.keys)
    merged = tallies.merged([keyed.distinct(key)[1] for key in range(len(roles.keys))])
    return attrs.evolve(merged, keys=[Column([*map(_label, k)]) for k in merged.keys]).merged()


def _label(cell: Any) -> str:
    return normalize("NFC", "" if cell is None else str(cell))


def _doubts(labels: Column, of_groups: bool) -> list[str]:
    """Near-twins stay apart, but the user should know."""
    distinct = dict.fromkeys(labels)
    doubts = ["rows with no label are a group of their own"] * (of_groups and "" in distinct)
    seen: dict[str, str] = {}
    for label in distinct:
        plain = folded(label if of_groups else spelling(label)).rstrip(".")
        if (twin := seen.setdefault(plain, label)) != label:
            doubts.append(f"{twin!r} and {label!r} are counted as different groups")
    return doubts
