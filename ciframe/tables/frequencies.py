"""Noticing that the rows of outcomes are a table of frequencies."""

import re
from contextlib import suppress
from typing import Any

from ciframe.model.errors import warn
from ciframe.numerics.arrays import Integers
from ciframe.reading.columns import NestedCellsError, group_codes
from ciframe.reading.marks import spelling
from ciframe.reading.numerals import is_number
from ciframe.reading.sheet import Sheet, folded
from ciframe.tables.request import Request, Roles

SAMPLED_ROWS = 2_000

_FREQUENCY = re.compile(
    r"(_?freq(uenc(y|ies))?_?|counts?|count_star\(\)|count\(\*\)|cnt|n|len|tally|(case_?)?weights?"
    r"|wt|anzahl|häufigkeit|effectif|frecuencia)"
)
_NO_FREQUENCY = re.compile(r"(.*[ _.])?(id|index|age|year|day|week|month|seed)|unnamed.*|")


def warn_of_frequency(top: Sheet, roles: Roles, request: Request) -> None:
    """Warn of a column of counts that has a frequency's name, or its place in a full table.

    `top` is the first rows of a table of outcomes for which no frequency was named.
    """
    others = [i for i in range(len(top.header)) if i not in roles.keys]
    counts = [i for i in others if _holds_counts(top.columns[i][:])]
    named = [i for i in counts if _FREQUENCY.fullmatch(folded(top.header[i]))]
    # A body's weight is no frequency, and its rows repeat.
    suspects = [i for i in named if not folded(top.header[i]).startswith("w")] or [
        i
        for i in [*named, *reversed(counts)][:8]
        if not _NO_FREQUENCY.fullmatch(folded(top.header[i])) and _is_crossed(top, roles, i)
    ]
    for position in suspects[:1]:
        remedy = request.option("frequency", top.header[position])
        problem = (
            f"it looks like a frequency, but each row was counted once; if it is, pass {remedy}"
        )
        warn(top.about(problem, column=position))


def _holds_counts(cells: list[Any]) -> bool:
    """Whether most of the cells are whole numbers, and not just 0 and 1 or the rows' numbers."""
    texts = [spelling(cell) for cell in cells if not isinstance(cell, list | dict)]
    numbers = [text for text in texts if text.isdecimal() or _is_grouped(text)]
    numbering = [str(k) for k in range(len(cells) + 1)]
    if len(cells) > 3 and texts in (numbering[:-1], numbering[1:]):
        return False
    return 2 * len(numbers) > len(cells) and not set(numbers) <= {"0", "1"}


def _is_grouped(text: str) -> bool:
    return not text[-4:-3].isdecimal() and text[-3:].isdecimal() and is_number(text)


def _is_crossed(top: Sheet, roles: Roles, suspect: int) -> bool:
    """Whether the labels tell all rows apart, and most come with more than one outcome."""
    rows = len(top)
    labels: list[Integers] = []
    for position, column in enumerate(top.columns):
        with suppress(NestedCellsError):
            values, codes = column.distinct()
            # Numbers that repeat, such as years, are labels. Others are measures, such as a share.
            measure = any(map(is_number, values[:20])) and 2 * len(values) > rows
            if position in roles.groups or not (measure or position in (suspect, roles.outcome)):
                labels.append(codes)
    keys = [top.distinct(key)[1] for key in roles.keys]
    cells = group_codes(labels, rows)[1].size
    return group_codes([*labels, *keys], rows)[1].size == rows >= 1.5 * cells
