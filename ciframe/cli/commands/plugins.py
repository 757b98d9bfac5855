"""`ciframe plugins`."""

from collections.abc import Iterator

import attrs

from ciframe import registry
from ciframe.cli import options
from ciframe.cli.printing import Row, emit
from ciframe.output import text


def plugins(
    form: options.Formats = None, output: options.Output = None, plugin: options.Plugins = None
) -> None:
    """Show what each plugin adds, or why it was skipped.

    Set CIFRAME_DISABLE_PLUGINS=1 to load only the built-in ones.

    \b
    Example:
      ciframe plugins --format json
    """
    rows = [
        {key: " ".join(v) if isinstance(v, tuple | list) else v for key, v in fields.items()}
        for fields in map(attrs.asdict, registry.plugins())
    ]
    emit(rows, lambda: _lines(rows), form, output)


def _lines(rows: list[Row]) -> Iterator[str]:
    cells = [(row["name"], row["distribution"], row["version"], _outcome(row)) for row in rows]
    return text.table(["plugin", "distribution", "version", "adds"], cells)


def _outcome(row: Row) -> str:
    parts = [
        f"{kind.replace('two_sample_', 'two-sample ')}: {row[kind].replace(' ', ', ')}"
        for kind in ("methods", "two_sample_methods", "metrics", "checks")
        if row[kind]
    ]
    return "; ".join([*parts, f"SKIPPED: {row['problem']}"] if row["problem"] else parts)
