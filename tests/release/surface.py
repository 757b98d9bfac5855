"""A record of the installed ciframe's public interface.

To record a release: `python tests/release/surface.py tests/release/VERSION`.
"""

import contextlib
import enum
import inspect
import io
import json
import sys
import typing
from pathlib import Path

import attrs
import typer

import ciframe
from ciframe.cli import run
from ciframe.cli.app import app
from ciframe.model import parameters
from ciframe.registry import checks, hooks, metrics

STORED = "table 20 -m sterne --level 90"
FORMATS = ("csv", "tsv", "json", "xlsx", "parquet")

COUNTS = "g,x,n,ok\na,1,2,yes\n"
JSON_COMMANDS = (
    "interval 3 20",
    "table 3",
    STORED,
    "annotate - --successes x --trials n",
    "annotate - --outcome ok --by g",
    "compare -n 5 -m wilson",
    "compare -n 1 -m wilson -m lco-adjusted --level 50",
    "recommend 3",
    "plan --width 0.5",
    "plan --below 0.5",
    "diagnose wald -n 2",
    "diagnose wald -n 2 --witnesses",
    "check wald -n 2",
    "methods",
    "plugins",
    "interval 3 20 --null 0.5",
    "annotate - --successes x --trials n --by g --versus a",
    "certify lco -n 2",
    "two-sample interval 3 20 1 10",
    "two-sample compare --n1 2 -m wald",
    "two-sample diagnose wald --n1 2",
    "two-sample diagnose wald --n1 2 --witnesses",
    "two-sample check wald --n1 2",
    "two-sample methods",
    "paired interval 3 2 1 4",
    "paired compare -n 2 -m wald",
    "stratified interval 3,4 20,9 1,2 10,9",
    "finite interval 3 20 50",
    "finite table -n 2 --population 5",
    "finite plan --below 0.1 --population 50",
    "finite certify blaker --population 2",
)


def arguments(function):
    """Each argument's name, kind and default. A default that is no plain value is only noted."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        plain = value is None or isinstance(value, str | int | float | tuple)
        return repr(value) if plain else "optional"

    try:
        listed = inspect.signature(function).parameters.values()
    except ValueError:
        return []
    return [[each.name, each.kind.name, default(each.default)] for each in listed]


def modules():
    named = {"": ciframe, "numerics.": ciframe.numerics, "plot.": ciframe.plot}
    named |= {"testing.": ciframe.testing, "two_sample.": ciframe.two_sample}
    named |= {"paired.": ciframe.paired, "stratified.": ciframe.stratified}
    named |= {"finite.": ciframe.finite}
    strategies = ciframe.testing.strategies
    for prefix, module in named.items():
        yield from ((prefix + name, getattr(module, name)) for name in module.__all__)
    for name in ("trials", "alphas", "counts", "tables"):
        yield f"testing.strategies.{name}", getattr(strategies, name)
    yield from ((name, hook) for name, hook in vars(hooks).items() if name.startswith("ciframe_"))


def python_names():
    names = {}
    for name, value in modules():
        is_class = inspect.isclass(value)
        made = is_class and attrs.has(value)
        names[name] = arguments(value) if made or inspect.isfunction(value) else []
        if not (is_class and value.__module__.startswith("ciframe")):
            continue
        own = [base for base in value.__mro__ if base.__module__.startswith("ciframe")]
        members = {member for base in own for member in vars(base)}
        members |= {field.name for field in attrs.fields(value)} if made else set()
        members |= set(value.__members__) if issubclass(value, enum.Enum) else set()
        for member in sorted(member for member in members if not member.startswith("_")):
            found = getattr(value, member, None)
            names[f"{name}.{member}"] = arguments(found) if callable(found) else []
        if issubclass(value, Exception):
            names |= {f"{name} is a {base.__name__}": [] for base in value.__mro__[1:]}
    return names


def commands():
    def choices(hint):
        if inspect.isclass(hint) and issubclass(hint, enum.Enum):
            return [member.value for member in hint]
        return [choice for part in typing.get_args(hint) for choice in choices(part)]

    def words(command):
        hints = typing.get_type_hints(inspect.unwrap(command.callback))
        for parameter in command.params:
            for option in [*parameter.opts, *parameter.secondary_opts]:
                yield option
                yield from (f"{option} {choice}" for choice in choices(hints[parameter.name]))

    def walk(name, command):
        yield name, sorted(words(command))
        for word, each in getattr(command, "commands", {}).items():
            yield from walk(f"{name} {word}".strip(), each)

    return dict(walk("", typer.main.get_command(app)))


def json_keys():
    keys = {}
    for command in JSON_COMMANDS:
        stdin, sys.stdin = sys.stdin, io.TextIOWrapper(io.BytesIO(COUNTS.encode()))
        try:
            with contextlib.redirect_stdout(io.StringIO()) as out:
                run([*command.split(), "--format", "json"])
        finally:
            sys.stdin = stdin
        keys[command] = list(json.loads(out.getvalue())[0])
    return keys


def registered():
    names = {"metrics": [each.name for each in metrics()], "checks": [c.name for c in checks()]}
    for name in ciframe.methods():
        names[name] = described(ciframe.get(name))
    for contrast in ciframe.two_sample.Contrast:
        for name in ciframe.two_sample.methods(contrast):
            method = ciframe.two_sample.get(name, contrast)
            names[f"two-sample {contrast} {name}"] = described(method)
    return names


def described(procedure):
    traits = ciframe.traits(procedure)
    return [
        *(f"alias {alias}" for alias in traits.aliases),
        *(f"parameter {parameter}" for parameter in parameters(procedure)),
        *(trait for trait in ("equal_tails", "fractional") if getattr(traits, trait)),
    ]


PARTS = {"python": python_names, "commands": commands, "json": json_keys, "registry": registered}


def record(folder):
    folder.mkdir(exist_ok=True)
    for part, describe in PARTS.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in describe().items())
        (folder / f"{part}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
    for form in FORMATS:
        run([*STORED.split(), "-o", str(folder / f"table.{form}")])


if __name__ == "__main__":
    record(Path(sys.argv[1]))
