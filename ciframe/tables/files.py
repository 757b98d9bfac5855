"""Carrying out a request on a file."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import attrs
import numpy as np

from ciframe.model import InputError
from ciframe.model.errors import warn
from ciframe.reading.columns import Column, NestedCellsError, NumberColumn
from ciframe.reading.marks import spelling
from ciframe.reading.numerals import NumberReader
from ciframe.reading.reader import open_table, read_sheet
from ciframe.reading.sheet import Layout, Sheet, loosely
from ciframe.tables import tallies as tallying
from ciframe.tables.groups import Groups, summarise
from ciframe.tables.hints import SAMPLED_ROWS, warn_of_frequency, warn_of_last_row, warn_of_rate
from ciframe.tables.request import Request, Roles
from ciframe.tables.rows import annotated_rows, read_rows
from ciframe.tables.selection import Selection
from ciframe.tables.tallies import Tallies
from ciframe.tables.totals import (
    CHECKED_ROWS,
    Example,
    first_label,
    labelled_rows,
    may_hold_totals,
    tally_whole,
    without_labelled,
)


class Table(NamedTuple):
    """The table to write."""

    header: list[str]
    columns: list[Column]


def annotate_file(path: Path, request: Request, layout: Layout) -> Table:
    """The file's table with the new columns. Counts become numbers; other cells are untouched."""
    numerals = request.number_reader(layout.decimal)
    if not request.grouped:
        return _each_row(read_sheet(path, request.columns, layout), request, numerals)
    with open_table(path, request.columns, layout) as parts:
        first = next(parts) if isinstance(parts, Iterator) else parts.top(0)
        roles, selection = request.roles(first.position), Selection(request.where, first)
        kept = [first.header[key] for key in request.shown(roles)]
        header = [*kept, *request.added_names(kept)]
        if isinstance(parts, Iterator):
            chosen = _chosen(chain([first], parts), selection, roles)
            groups = _each_group(chosen, roles, request, numerals)
        else:
            from ciframe.tables.counting import count_groups
            from ciframe.tables.engines.polars import ScannedFile

            groups, _ = count_groups(ScannedFile(parts, selection), roles, request, numerals)
    warn_of_rate(first, roles, request)
    return Table(header, [*groups.keys, *groups.added])


def _chosen(parts: Iterable[Sheet], selection: Selection, roles: Roles) -> Iterator[Sheet]:
    for part in parts:
        yield (last := selection.of(part))
    selection.require_met()
    if not roles.counts:
        warn_of_last_row(last, roles)


def _each_row(sheet: Sheet, request: Request, numerals: NumberReader) -> Table:
    roles, names = request.roles(sheet.position), request.added_names(sheet.header)
    (sheet,) = _chosen([sheet], Selection(request.where, sheet), roles)
    rows, limits = annotated_rows(sheet, roles, request, numerals)
    warn_of_rate(sheet, roles, request)
    columns = sheet.columns.copy()
    for position, values in zip(roles.counts, rows.cells, strict=True):
        columns[position] = NumberColumn(values, counts=True)
    return Table([*sheet.header, *names], [*columns, *map(NumberColumn, limits)])


def _each_group(
    parts: Iterator[Sheet], roles: Roles, request: Request, numerals: NumberReader
) -> Groups:
    held = [next(parts)]
    _refuse_merged_counts(held[0], roles)
    while sum(map(len, held)) <= CHECKED_ROWS and (part := next(parts, None)) is not None:
        held.append(part)
    first = Sheet.joined(held)
    if len(first) <= CHECKED_ROWS:
        tallies = _by_label(tally_whole(first, roles, request, numerals), first, roles).merged()
    else:
        tallies = _streamed(first, parts, roles, request, numerals)
    for position, labels in zip(request.shown(roles), tallies.keys, strict=False):
        for doubt in _doubts(labels, position in roles.groups)[:3]:
            warn(first.about(doubt, column=position))
    groups = summarise(tallies, first, roles, request)
    if not roles.counts:
        warn_of_frequency(first.take(np.arange(min(len(first), SAMPLED_ROWS))), roles)
    return groups


def _refuse_merged_counts(sheet: Sheet, roles: Roles) -> None:
    for position in roles.counts:
        if line := sheet.merged.get(sheet.header[position]):
            problem = "the cell is merged with the one above, and would count twice; unmerge it"
            raise InputError(sheet.about(problem, line, position))


def _streamed(
    first: Sheet, rest: Iterable[Sheet], roles: Roles, request: Request, numerals: NumberReader
) -> Tallies:
    """The merged tallies of a long table, of which only one part is held at a time."""
    waiting: list[Tallies] = []
    examples: list[Example] = []
    for part in chain([first], rest):
        labelled = np.zeros(len(part), dtype=bool)
        if may_hold_totals(roles, request):
            labelled = labelled_rows(part, roles)
        if labelled.any() and not examples:
            examples.append(first_label(part, roles))
        rows = read_rows(part, roles, request, numerals)
        waiting.append(_by_label(Tallies.of(part, roles, rows, labelled), part, roles))
        if _is_time_to_merge([len(each) for each in waiting]):
            waiting = [Tallies.sum_of(waiting)]
    return without_labelled(Tallies.sum_of(waiting), first, request, examples.pop)


def _is_time_to_merge(sizes: list[int]) -> bool:
    """Waiting until the rest are a share of the first keeps the work linear."""
    over_the_limit = sum(sizes) > tallying.MAX_GROUPS
    return sum(sizes) > sizes[0] * (1.1 if over_the_limit else 4)


def _by_label(tallies: Tallies, sheet: Sheet, roles: Roles) -> Tallies:
    """The tallies of each distinct cell, with keys as text. Two cells may make the same text."""
    try:
        merged = tallies.merged()
    except NestedCellsError:
        for position in roles.keys:
            sheet.distinct(position)  # Refuses the column by its name.
        raise
    return attrs.evolve(merged, keys=[key.as_labels() for key in merged.keys])


def _doubts(labels: Column, of_groups: bool) -> list[str]:
    """Near-twins stay apart, but the user should know."""
    distinct = labels.distinct()[0]
    doubts = []
    if of_groups and "" in distinct:
        doubts.append("rows with no label are a group of their own")
    seen: dict[str, str] = {}
    for label in distinct:
        plain = loosely(label if of_groups else spelling(label))
        if (twin := seen.setdefault(plain, label)) != label:
            doubts.append(f"{twin!r} and {label!r} are counted as different groups")
    return doubts
