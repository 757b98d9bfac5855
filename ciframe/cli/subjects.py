"""Arguments that name a method or a file, and the options that say how to read a file."""

from collections import Counter
from pathlib import Path
from typing import Annotated

from typer import Option

from ciframe.cli import options
from ciframe.model import InputError, Limits, Procedure, label
from ciframe.reading.limit_files import read_all_limits
from ciframe.reading.sheet import Layout

Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The file's encoding, such as cp1251.")
]
Delimiter = Annotated[
    str | None, Option(metavar="CHARACTER", help="What separates the file's fields, or 'tab'.")
]
DecimalMark = Annotated[
    str | None, Option("--decimal", metavar="point|comma", help="The file's decimal mark.")
]
SheetName = Annotated[
    str | None,
    Option("--sheet", metavar="NAME", help="The sheet, or in JSON the key of the rows."),
]
RowNames = Annotated[
    bool | None,
    Option(
        "--row-names/--no-row-names", help="Whether rows start with a field that has no header."
    ),
]

_SUFFIXES = {".csv", ".tsv", ".txt", ".xlsx", ".json", ".jsonl", ".ndjson", ".parquet", ".gz"}
_SUFFIXES |= {".dta", ".sav", ".zsav", ".por", ".xpt", ".sas7bdat"}


def read(
    names: list[str | Path], alphas: tuple[float, ...] | None, layout: Layout
) -> dict[str, Procedure | Limits]:
    """The methods and tables that the names stand for, by label."""
    found: dict[str, Procedure | Limits] = {}
    for name in names:
        if isinstance(name, Path) or _is_file_name(name):
            alpha, *others = alphas or [None]
            if others:
                raise InputError(f"a table is for one level, and {len(others) + 1} were given")
            found |= _labelled(str(name), read_all_limits(name, alpha, layout))
        else:
            found |= {label(procedure): procedure for procedure in options.procedures([name])}
    return found


def _is_file_name(name: str) -> bool:
    path = name.partition(":")[0] if "=" in name else name
    return path == "-" or "/" in path or Path(path).suffix.lower() in _SUFFIXES


def _labelled(file: str, tables: list[tuple[str, Limits]]) -> dict[str, Limits]:
    if len(tables) == 1:
        return {file: tables[0][1]}
    repeats = Counter(method for method, _ in tables)
    return {
        f"{file} {method}".strip()
        + (f" (n={table.n}, alpha={table.alpha:g})" if repeats[method] > 1 else ""): table
        for method, table in tables
    }
