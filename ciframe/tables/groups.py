"""From the tallies of a table to a row for each group, or for each category in each group."""

from typing import NamedTuple

import numpy as np

from ciframe.model import RangeError
from ciframe.model.errors import warn
from ciframe.numerics.arrays import Floats
from ciframe.reading.columns import Column, NumberColumn, group_codes
from ciframe.reading.sheet import Sheet
from ciframe.tables.outcomes import none_hint, read_outcomes
from ciframe.tables.request import Request, Roles
from ciframe.tables.rows import is_reported, limit_columns, report_missing
from ciframe.tables.tallies import SUMS, Tallies, added

MAX_GROUPS = 10_000_000


class Groups(NamedTuple):
    """The labels of the result's rows, and its new columns."""

    keys: list[Column]
    added: list[NumberColumn]


def require_groups(size: int) -> None:
    """Refuse a result that would be too large to hold."""
    if size > MAX_GROUPS:
        raise RangeError(f"there are more groups and outcomes than the limit of {MAX_GROUPS:,}")


def summarise(tallies: Tallies, sheet: Sheet, roles: Roles, request: Request) -> Groups:
    """The result, from merged tallies in order. `sheet` only names places."""
    keys = tallies.keys[: len(roles.groups)]
    group, first = group_codes([key.distinct()[1] for key in keys], len(tallies))
    size, keys = first.size if keys else 1, [key.take(first) for key in keys]
    values = dict(tallies.values)
    if roles.outcome is not None:
        values |= _by_outcome(tallies, sheet, roles, request)
    if some := values["reported"].sum():
        hint = "" if roles.outcome is None else none_hint(tallies.keys[-1], request)
        first_line = values["reported_line"].min()
        report_missing(sheet, request, some, values["rows"].sum(), first_line, hint)
    x, n, missing, _, _, unknown = (added(values[name], group, size) for name in SUMS)
    if unknown.any():
        problem = (
            f"{unknown.sum():,.0f} missing, and a group with such a row is left without limits"
        )
        warn(sheet.about(problem, column=roles.counts[-1]))

    if request.categories:
        known = np.flatnonzero(~np.isnan(values["meaning"]))
        category, examples = group_codes([tallies.keys[-1].distinct()[1][known]], known.size)
        require_groups(cells := size * examples.size)
        x = added(values["trials"][known], group[known] * examples.size + category, cells)
        rows = np.repeat(np.arange(size), examples.size)
        keys = [key.take(rows) for key in keys]
        keys.append(tallies.keys[-1].take(np.tile(known[examples], size)))
        n, missing, unknown = n[rows], missing[rows], unknown[rows]
    counts = [NumberColumn(each, counts=True) for each in (x, n, missing)]
    x = np.where(unknown > 0, np.nan, x)
    limits = limit_columns(request, x, n)
    if request.versus is not None:
        from ciframe.tables.versus import contrast_columns

        limits += contrast_columns(keys, x, n, sheet, roles, request)
    return Groups(keys, [*counts, *map(NumberColumn, limits)])


def _by_outcome(
    tallies: Tallies, sheet: Sheet, roles: Roles, request: Request
) -> dict[str, Floats]:
    """The sums that depend on what each tally's outcome means."""
    code, first = group_codes([tallies.keys[-1].distinct()[1]], len(tallies))
    outcomes = tallies.keys[-1].take(first)[:]

    def about(text: str, index: int | None) -> str:
        line = None if index is None else tallies["line"][first[index]]
        return sheet.about(text, line, roles.outcome)

    meanings = read_outcomes(outcomes, sheet.header[roles.keys[-1]], request, about)
    told = np.isnan(meanings) & is_reported(sheet, outcomes)
    meaning, trials = meanings[code], tallies["trials"]
    absent = np.isnan(meaning)
    return {
        "meaning": meaning,
        "successes": trials * (meaning == 1),
        "trials": trials * ~absent,
        "missing": tallies["missing"] + trials * absent,
        "unknown": tallies["unknown"] * ~absent,
        "reported": tallies["rows"] * told[code],
        "reported_line": np.where(told[code], tallies["line"], np.inf),
    }
