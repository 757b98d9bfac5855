"""Which outcomes are successes, which failures and which missing."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ciframe.model import InputError
from ciframe.model.errors import warn
from ciframe.numerics.arrays import Floats
from ciframe.reading.marks import ANSWERS, MISSING, Marks, listing, spelling
from ciframe.reading.sheet import folded
from ciframe.tables.request import Request

# Among outcomes that the user has named, these are as likely to be one as to be missing.
_WORDS = frozenset({"none", "-", "\u2013"})

About = Callable[[str, int | None], str]
"""Places a message at the column of outcomes, and at the first row with the value of an index."""


def read_outcomes(values: list[Any], title: Any, request: Request, about: About) -> Floats:
    """For each distinct outcome 1 or 0, or NaN if it is missing. Any category is 0."""
    named = bool(request.success) or request.categories
    marks = MISSING - _WORDS if named else MISSING

    def meaning(value: Any) -> float | None:
        word = spelling(value).lower()
        if value in request.success:
            return 1.0
        if value in request.missing or word in marks:
            return np.nan
        return 0.0 if named else ANSWERS.get(word)

    meanings = [meaning(value) for value in values]
    seen = [value for value, each in zip(values, meanings, strict=True) if each == each]
    if None in meanings:
        first, option = meanings.index(None), request.option
        problem = (
            f"{listing([values[first]])} is not an outcome such as yes/no, true/false or 1/0, and "
            f"the values are {listing(seen)}; name the success with {option('success')}, or "
            f"pass {option('categories')} for an interval for each; {option('missing')} names "
            "a mark of a missing value"
        )
        raise InputError(about(problem, first))
    if request.success:
        for doubt in _doubts(seen, title, request):
            warn(about(doubt, None))
    return np.array(meanings, dtype=np.float64)


def none_hint(outcomes: Iterable[Any], request: Request) -> str:
    """What to add to a warning of missing outcomes, if the word None was taken for one."""
    words = (each for each in outcomes if spelling(each).lower() == "none")
    if request.success or request.categories or all(word in request.missing for word in words):
        return ""
    return f"; if None is a failure, name the success with {request.option('success')}"


def _doubts(seen: list[Any], title: Any, request: Request) -> list[str]:
    occurring, option = Marks(seen), request.option
    absent = [value for value in request.success.given if value not in occurring]
    doubts = []
    if absent and seen:
        doubts.append(f"the success {listing(absent)} never occurs; the values are {listing(seen)}")
    failures = [value for value in seen if value not in request.success]
    alike = {folded(value) for value in request.success.given if value in occurring}
    if twins := [value for value in failures if folded(value) in alike]:
        doubts.append(
            f"{listing(twins)} is counted as a failure; {option('success')} takes several"
        )
    if strays := [value for value in failures if _is_stray(value, title, "+" in occurring)]:
        doubts.append(
            f"{listing(strays)} is counted as a failure, unless {option('missing')} has it"
        )
    return doubts


def _is_stray(value: Any, title: Any, signs: bool) -> bool:
    """Whether a cell is only dashes, or the header again, as in files joined end to end."""
    if not isinstance(value, str):
        return False
    return value.lstrip("\ufeff") == title or not (signs or value.strip(" :-\u2013"))
