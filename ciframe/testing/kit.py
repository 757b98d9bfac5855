"""The conformance kit as an assertion, and as pytest tests."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import attrs

from ciframe.diagnostics import Diagnosis
from ciframe.model import Claim, InputError, label, parameters
from ciframe.model.contrasts import TwoSampleFormula
from ciframe.model.errors import unknown_name
from ciframe.model.protocol import Named
from ciframe.registry import Method, TwoSampleMethod, get, get_two_sample, two_sample_methods
from ciframe.testing.cases import Effort
from ciframe.testing.kinds import kind_of
from ciframe.testing.search import Outcome, promises, search

AnyKind = Method | TwoSampleMethod


def check_procedure(method: AnyKind, **effort: Any) -> Diagnosis:
    """Assert that a method follows the protocol, and that no claim of its can be broken.

    It tries every n up to `exhaustive_n` (100) at common levels, and small n at levels across the
    method's range and around near misses. Then come the corners of the range and `examples` (50)
    cases that Hypothesis draws from `seed` (0), with tables to n = 5000 and single intervals to
    the end of the range; `max_n` bounds both. Given `n` or `alpha`, it tries only those, and
    beyond `max_n` with single intervals. The
    AssertionError has the smallest counterexample to each false claim, and a line that
    reproduces it.

    A method for two samples takes `n1` and `n2` in place of `n`, and its tables are smaller. With
    `contrast`, a name is that of a method for two samples.
    """
    __tracebackhide__ = True
    procedure = _as_procedure(method, effort.pop("contrast", None))
    outcome = search(procedure, effort_for(procedure, effort), hasty=True)
    _assert_holds(procedure, outcome, outcome.diagnosis)
    return outcome.diagnosis


def parametrize_with_checks(methods: AnyKind | Iterable[AnyKind], **effort: Any) -> Any:
    """A pytest decorator that gives a test one `check` for each method and property.

        @parametrize_with_checks([my_method])
        def test_conformance(check):
            check()

    The keywords are those of `check_procedure`. The checks of a method share one search.
    """
    import pytest

    single = isinstance(methods, str) or not isinstance(methods, Iterable)
    tests = []
    find = partial(_as_procedure, contrast=effort.pop("contrast", None))
    for procedure in map(find, [methods] if single else methods):  # type: ignore[arg-type]
        outcome = cache(partial(search, procedure, effort_for(procedure, effort)))
        served = f"-{procedure.contrast}" if isinstance(procedure, TwoSampleFormula) else ""
        for name in promises(procedure):
            check = partial(_check_one, procedure, outcome, name)
            tests.append(pytest.param(check, id=f"{label(procedure)}{served}-{name}"))
    return pytest.mark.parametrize("check", tests)


def reproduction(procedure: Named, outcome: Outcome, name: str) -> str:
    """One line of Python that finds the same violation."""
    n, alpha, smaller = outcome.points[name]
    alphas = (alpha, smaller) if name == Claim.NESTED else alpha
    sizes, witness = f"n={n}", outcome.diagnosis[name].violations[0]
    if isinstance(procedure, TwoSampleFormula):
        sizes = f"contrast={str(procedure.contrast)!r}, n1={witness.n1}, n2={witness.n2}"
    case = f"{sizes}, alpha={alphas!r}" + (", max_n=1" if name in outcome.without_table else "")
    return f"ciframe.testing.check_procedure({_expression(procedure)}, {case})"


def _check_one(procedure: Named, outcome: Callable[[], Outcome], name: str) -> None:
    __tracebackhide__ = True
    _assert_holds(procedure, outcome(), [name])


def _assert_holds(procedure: Named, outcome: Outcome, names: Iterable[str]) -> None:
    __tracebackhide__ = True
    failures = [
        f"{label(procedure)} fails {name} at {violation}\n"
        f"    {reproduction(procedure, outcome, name)}"
        for name in names
        for violation in outcome.diagnosis[name].violations
    ]
    if failures:
        raise AssertionError("\n".join(failures))


def _as_procedure(method: AnyKind, contrast: str | None) -> Named:
    if isinstance(method, str):
        return _found(method, contrast)
    try:
        return _found(method, contrast)
    except InputError as error:
        raise AssertionError(f"{method!r} does not follow the protocol: {error}") from None


def _found(method: Any, contrast: str | None) -> Named:
    """A name that both kinds have is for one sample, unless there is a contrast."""
    if contrast is not None or isinstance(method, TwoSampleFormula):
        return get_two_sample(method, contrast)
    try:
        return get(method)
    except InputError:
        if method in two_sample_methods():
            return get_two_sample(method)
        raise


def effort_for(procedure: Named, keywords: dict[str, Any]) -> Effort:
    """How hard to search, from the keywords of `check_procedure`."""
    effort = kind_of(procedure).effort
    known = [field.name for field in attrs.fields(effort) if field.init]
    for keyword in keywords.keys() - known:
        raise unknown_name("keyword", keyword, known)
    return effort(**keywords)


def _expression(procedure: Named) -> str:
    """How the user's code would refer to the method: by name, by its function, or by its class."""
    contrast = procedure.contrast if isinstance(procedure, TwoSampleFormula) else None
    try:
        if _found(label(procedure), contrast) == procedure:
            return repr(label(procedure))
    except InputError:
        pass
    name: str = getattr(procedure, "__name__", "")
    if name.isidentifier():
        changes = {k: v for k, v in parameters(procedure).items() if f"{k}=" in label(procedure)}
        getter = "ciframe.two_sample.get" if contrast else "ciframe.get"
        return f"{getter}({name}, **{changes!r})" if changes else name
    return f"{type(procedure).__name__}()" if " at 0x" in repr(procedure) else repr(procedure)
