"""Pairing each row with its item's row in the reference, inside the user's own engine."""

from typing import Any

import narwhals as nw
import numpy as np

from ciframe.reading.series import SeriesColumn
from ciframe.tables.engines import ROW, Engine, column
from ciframe.tables.pairs import Matches, no_item, repeated_item
from ciframe.tables.request import Roles
from ciframe.tables.tallies import Tallies
from ciframe.tables.versus import Versus

_OTHER = "in_reference"


def joined_matches(engine: Engine, roles: Roles, tallies: Tallies, versus: Versus) -> Matches:
    """Only a count for each group and two outcomes leaves the engine. `tallies` have no items."""
    assert roles.outcome is not None
    groups, outcome = [column(key) for key in roles.groups], column(roles.outcome)
    query = engine.numbered(dict.fromkeys(roles.keys))
    _require_one_row_each(engine, query, roles)

    on = [column(roles.within["pair"])]
    for name, labels in zip(groups[:-1], tallies.groups, strict=False):
        if _has_no_label(labels):
            # A join never matches an empty cell, though it is a group like any other.
            text = nw.col(name).cast(nw.String).fill_null("\x01")
            query, name = query.with_columns(text.alias(f"{name} as text")), f"{name} as text"
        on.append(name)
    arms = tallies.groups[-1]
    named = arms.take(np.flatnonzero(versus.is_reference(arms))).distinct()[0]
    is_reference = nw.col(groups[-1]).is_in(named).fill_null(False).cast(nw.Boolean)
    references = query.filter(is_reference).select(*on, nw.col(outcome).alias(_OTHER))
    pairs = query.filter(~is_reference).join(references, on=on)
    keys = list(dict.fromkeys([*groups, outcome, _OTHER]))
    sums = engine.collect(pairs.group_by(*keys).agg(nw.len().alias("items")))
    *of_groups, own, other = (
        SeriesColumn(sums.get_column(key)) for key in [*groups, outcome, _OTHER]
    )
    return Matches([*of_groups], own, other, sums.get_column("items").cast(nw.Float64).to_numpy())


def _has_no_label(labels: Any) -> bool:
    return bool(labels.series.null_count())


def _require_one_row_each(engine: Engine, query: Any, roles: Roles) -> None:
    position, groups = roles.within["pair"], [column(key) for key in roles.groups]
    item = nw.col(column(position))
    if (unnamed := engine.collect(query.filter(item.is_null()).head(1))).shape[0]:
        sheet = engine.sheet(unnamed)
        raise no_item(sheet, sheet.lines[0], position)
    if not engine.may_repeat(query, groups, column(position)):
        return
    tries = query.group_by(*groups, column(position)).agg(nw.len(), nw.col(ROW).min())
    sheet = engine.sheet(engine.collect(tries.filter(nw.col("len") > 1).sort(ROW).head(1)))
    if len(sheet):
        group = [sheet.columns[key][0] for key in roles.groups]
        raise repeated_item(sheet, sheet.columns[position][0], group, position)
