"""From what the user asked a plot of one sample for, to what it draws."""

from typing import Any

from ciframe.drawing import canvas
from ciframe.one_sample.design import DESIGN
from ciframe.one_sample.evaluation import Evaluation
from ciframe.one_sample.verbs import Subjects
from ciframe.subjects import labelled


def resolve(methods: Subjects) -> list[tuple[str, Any]]:
    """Each method or table with its label."""
    return labelled(DESIGN, methods, None)


def evaluations(methods: Subjects, n: int | None, alpha: float) -> list[tuple[str, Evaluation]]:
    """Each method's label and evaluation. A table stands at its own alpha."""
    asked = dict(resolve(methods))
    return canvas.evaluations(asked, (n,), alpha, tables_at_own_level=True)
