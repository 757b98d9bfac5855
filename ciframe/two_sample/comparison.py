"""Methods for two samples, side by side."""

from collections.abc import Iterable, Mapping
from functools import partial
from operator import attrgetter

from ciframe import defaults
from ciframe.model import InputError, Metric, RangeError
from ciframe.model.arguments import many_alphas
from ciframe.model.contrasts import Contrast, TwoSampleFormula
from ciframe.registry import TwoSampleMethod, get_two_sample, two_sample_methods
from ciframe.studies.comparison import Comparison, Row, labelled
from ciframe.sweeps import sweep
from ciframe.two_sample.calls import limits
from ciframe.two_sample.evaluation.measures import SUMMARY, Evaluation
from ciframe.two_sample.sizes import Sizes, pairs_of, require_pairs
from ciframe.two_sample.table import Limits, Setting, require_own_case

Subject = TwoSampleMethod | Limits
Subjects = Subject | Iterable[Subject] | Mapping[str, Subject]

_COLUMNS = [Metric(name, attrgetter(name), percent="coverage" in name) for name in SUMMARY]


def compare(
    methods: Subjects | None = None,
    n1: Sizes = None,
    n2: Sizes = None,
    alpha: float | Iterable[float] | None = None,
    contrast: str | None = None,
    *,
    n_jobs: int = 1,
    scheduler: str | None = None,
) -> Comparison:
    """Measure methods at each n1, n2 and alpha (by default 0.05). Without n2, groups are equal.

    `methods` may hold names, methods, tables and "all", or be a dict of them by label.
    A table stands at its own sizes and alpha, which are then the defaults for the rest.
    """
    subjects = resolve(
        defaults.TWO_SAMPLE_COMPARED_METHODS if methods is None else methods, contrast
    )
    served = str(Contrast.named(subjects[0][1].contrast))
    own = [subject.setting for _, subject in subjects if isinstance(subject, Limits)]
    if n1 is None and (n2 is not None or not own):
        raise InputError("n1 is needed to compare methods")
    pairs = list(dict.fromkeys(each[1:3] for each in own)) if n1 is None else pairs_of(n1, n2)
    alphas = many_alphas([each.alpha for each in own] or defaults.ALPHA if alpha is None else alpha)
    require_pairs(pairs, len(alphas) * len(subjects))
    settings = [Setting(served, *pair, level) for pair in pairs for level in alphas]
    for missed in (each for each in own if each not in settings):
        raise RangeError(f"the table is for {missed}")
    tasks = [
        (name, subject, setting)
        for setting in settings
        for name, subject in subjects
        if not isinstance(subject, Limits) or subject.setting == setting
    ]
    rows = tuple(sweep(_row, tasks, len(tasks), n_jobs, scheduler))
    if all("note" in row for row in rows):
        raise RangeError(rows[0]["note"])
    return Comparison(rows, metrics=_COLUMNS)


def resolve(
    subjects: Subjects, contrast: str | None
) -> list[tuple[str, TwoSampleFormula | Limits]]:
    """Each method or table with its label, all for one contrast: by default that of any object."""
    if isinstance(subjects, Iterable) and not isinstance(subjects, str | Mapping):
        subjects = list(subjects)
    given = subjects.values() if isinstance(subjects, Mapping) else subjects
    for each in given if isinstance(given, Iterable) else [given]:
        contrast = contrast or getattr(each, "contrast", None)
        if isinstance(each, Limits):
            require_own_case(each, None, None, None, contrast)
    contrast = contrast or Contrast.DIFFERENCE
    get = partial(get_two_sample, contrast=contrast)
    return labelled(subjects, Limits, get, partial(two_sample_methods, contrast))


def _row(task: tuple[str, TwoSampleFormula | Limits, Setting]) -> Row:
    name, subject, setting = task
    row = {"method": name} | setting._asdict()
    try:
        table = subject if isinstance(subject, Limits) else limits(subject, *setting[1:])
    except RangeError as refusal:
        return row | dict.fromkeys(SUMMARY) | {"note": str(refusal)}
    return row | Evaluation(table).rows()[0]
