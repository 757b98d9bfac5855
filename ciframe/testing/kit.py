"""The conformance kit as an assertion, and as pytest tests."""

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import attrs

from ciframe.diagnostics import Diagnosis
from ciframe.model import Claim, InputError, Procedure, label, parameters
from ciframe.model.errors import unknown_name
from ciframe.registry import Method, get
from ciframe.testing.cases import Effort
from ciframe.testing.search import Outcome, promises, search


def check_procedure(method: Method, **effort: Any) -> Diagnosis:
    """Assert that a method follows the protocol, and that no claim of its can be broken.

    It tries every n up to `exhaustive_n` (100) at common levels, and small n at levels across the
    method's range and around near misses. Then come the corners of the range and `examples` (50)
    cases that Hypothesis draws from `seed` (0), with tables to n = 5000 and single intervals to
    the end of the range; `max_n` bounds both. Given `n` or `alpha`, it tries only those, and
    beyond `max_n` with single intervals. The
    AssertionError has the smallest counterexample to each false claim, and a line that
    reproduces it.
    """
    __tracebackhide__ = True
    procedure = _as_procedure(method)
    outcome = search(procedure, _effort(effort), hasty=True)
    _assert_holds(procedure, outcome, outcome.diagnosis)
    return outcome.diagnosis


def parametrize_with_checks(methods: Method | Iterable[Method], **effort: Any) -> Any:
    """A pytest decorator that gives a test one `check` for each method and property.

        @parametrize_with_checks([my_method])
        def test_conformance(check):
            check()

    The keywords are those of `check_procedure`. The checks of a method share one search.
    """
    import pytest

    single = isinstance(methods, str) or not isinstance(methods, Iterable)
    tests = []
    for procedure in map(_as_procedure, [methods] if single else methods):  # type: ignore[arg-type]
        outcome = cache(partial(search, procedure, _effort(effort)))
        for name in promises(procedure):
            check = partial(_check_one, procedure, outcome, name)
            tests.append(pytest.param(check, id=f"{label(procedure)}-{name}"))
    return pytest.mark.parametrize("check", tests)


def reproduction(procedure: Procedure, outcome: Outcome, name: str) -> str:
    """One line of Python that finds the same violation."""
    n, alpha, smaller = outcome.points[name]
    alphas = (alpha, smaller) if name == Claim.NESTED else alpha
    case = f"n={n}, alpha={alphas!r}" + (", max_n=1" if name in outcome.without_table else "")
    return f"ciframe.testing.check_procedure({_expression(procedure)}, {case})"


def _check_one(procedure: Procedure, outcome: Callable[[], Outcome], name: str) -> None:
    __tracebackhide__ = True
    _assert_holds(procedure, outcome(), [name])


def _assert_holds(procedure: Procedure, outcome: Outcome, names: Iterable[str]) -> None:
    __tracebackhide__ = True
    failures = [
        f"{label(procedure)} fails {name} at {violation}\n"
        f"    {reproduction(procedure, outcome, name)}"
        for name in names
        for violation in outcome.diagnosis[name].violations
    ]
    if failures:
        raise AssertionError("\n".join(failures))


def _as_procedure(method: Method) -> Procedure:
    if isinstance(method, str):
        return get(method)
    try:
        return get(method)
    except InputError as error:
        raise AssertionError(f"{method!r} does not follow the protocol: {error}") from None


def _effort(keywords: dict[str, Any]) -> Effort:
    for keyword in keywords.keys() - attrs.fields_dict(Effort):
        raise unknown_name("keyword", keyword, attrs.fields_dict(Effort))
    return Effort(**keywords)


def _expression(procedure: Procedure) -> str:
    """How the user's code would refer to the method: by name, by its function, or by its class."""
    try:
        if get(label(procedure)) == procedure:
            return repr(label(procedure))
    except InputError:
        pass
    name: str = getattr(procedure, "__name__", "")
    if name.isidentifier():
        changes = {k: v for k, v in parameters(procedure).items() if f"{k}=" in label(procedure)}
        return f"ciframe.get({name}, **{changes!r})" if changes else name
    return f"{type(procedure).__name__}()" if " at 0x" in repr(procedure) else repr(procedure)
