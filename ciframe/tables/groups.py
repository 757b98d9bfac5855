"""From the tallies of a table to a row for each group, or for each category in each group."""

from typing import NamedTuple

import numpy as np

from ciframe.model.errors import warn
from ciframe.reading.columns import Column, NumberColumn, added, group_codes
from ciframe.reading.sheet import Sheet
from ciframe.tables.outcomes import by_outcome, none_hint, with_blanks_as
from ciframe.tables.request import Request, Roles
from ciframe.tables.rows import report_missing
from ciframe.tables.tallies import Tallies, require_groups


class Groups(NamedTuple):
    """The labels of the result's rows, and its new columns."""

    keys: list[Column]
    added: list[NumberColumn]


def summarise(tallies: Tallies, sheet: Sheet, roles: Roles, request: Request) -> Groups:
    """The result, from merged tallies in order. `sheet` only names places."""
    counting = request.counting
    if counting.blank is not None:
        tallies = with_blanks_as(tallies, counting.blank, sheet)
    if roles.outcome is not None:
        tallies = by_outcome(tallies, sheet, roles.outcome, counting)
    _report_missing(tallies, sheet, roles, request)

    keys = tallies.keys[: len(roles.groups)]
    group, first = group_codes([key.codes() for key in keys], len(tallies))
    size, keys = first.size if keys else 1, [key.take(first) for key in keys]
    x, n, missing, unknown = (
        added(tallies[name], group, size) for name in ("successes", "trials", "missing", "unknown")
    )
    if counting.categories:
        known = np.flatnonzero(~np.isnan(tallies["meaning"]))
        category, examples = group_codes([tallies.keys[-1].codes()[known]], known.size)
        require_groups(cells := size * examples.size)
        x = added(tallies["trials"][known], group[known] * examples.size + category, cells)
        rows = np.repeat(np.arange(size), examples.size)
        keys = [key.take(rows) for key in keys]
        keys.append(tallies.keys[-1].take(np.tile(known[examples], size)))
        n, missing, unknown = n[rows], missing[rows], unknown[rows]
    counts = [NumberColumn(each, counts=True) for each in (x, n, missing)]
    x = np.where(unknown > 0, np.nan, x)
    limits = request.rates.columns(x, n)
    if request.versus:
        reference = request.versus.references(keys, roles.groups, sheet)
        limits += request.versus.columns(reference, x, n, request.rates)
    return Groups(keys, [*counts, *map(NumberColumn, limits)])


def _report_missing(tallies: Tallies, sheet: Sheet, roles: Roles, request: Request) -> None:
    if some := tallies["reported"].sum():
        hint = "" if roles.outcome is None else none_hint(tallies.keys[-1], request.counting)
        first_line = tallies["reported_line"].min()
        report_missing(sheet, request, some, tallies["rows"].sum(), first_line, hint)
    if unknown := tallies["unknown"].sum():
        problem = f"{unknown:,.0f} missing, and a group with such a row is left without limits"
        warn(sheet.about(problem, column=roles.counts[-1]))
