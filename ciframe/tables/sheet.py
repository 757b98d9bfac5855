"""A table of cells read from a file, and what the user may say about its layout."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import attrs

from ciframe.model import InputError
from ciframe.model.errors import unknown_name

HEADER_SEARCH_ROWS = 100

Place = TypeVar("Place")


@attrs.frozen
class Layout:
    """What settles an ambiguous file. Whatever is None is detected."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    row_names: bool | None = None


@attrs.frozen
class Sheet:
    """Columns of cells under a header, with the line of the file that each row came from."""

    source: str
    header: list[str]
    columns: list[Sequence[Any]]
    lines: Sequence[int]
    delimiter: str | None = None
    merged: Mapping[str, int] = attrs.field(factory=dict)
    """By title, the first line whose cell is only the lower part of a merged one."""

    @classmethod
    def from_rows(
        cls,
        source: str,
        header: list[str],
        rows: Sequence[Sequence[Any]],
        lines: list[int],
        delimiter: str | None = None,
    ) -> "Sheet":
        """From rows as long as the header. A column with no name and no value is dropped."""
        columns = [(name, [row[i] for row in rows]) for i, name in enumerate(header)]
        kept = [(name, cells) for name, cells in columns if name or not is_blank(cells)]
        return cls(source, [name for name, _ in kept], [c for _, c in kept], lines, delimiter)

    def has(self, name: str) -> bool:
        """Whether a column has this name, in any case."""
        return holds_all(self.header, [name])

    def position(self, name: str) -> int:
        """The column with this name; a match of case decides between near-twins."""
        found = [i for i, title in enumerate(self.header) if folded(title) == folded(name)]
        exact = [i for i in found if self.header[i] == name]
        if len(exact or found) != 1:
            raise InputError(f"{self.source} has {len(found)} columns named {name!r}; rename one")
        return (exact or found)[0]

    def fault(self, row: int, column: int, problem: str) -> InputError:
        """The error for one cell."""
        where = f"{self.source}, line {self.lines[row]}, column {self.header[column]!r}"
        return InputError(f"{where}: {problem}")


def is_blank(cells: Iterable[Any]) -> bool:
    """Whether no cell has a value."""
    return all(cell is None or cell == "" for cell in cells)


def holds_all(cells: Iterable[Any], wanted: Iterable[str]) -> bool:
    """Whether a row has every wanted name, and so is the header."""
    return {folded(name) for name in wanted} <= {folded(cell) for cell in cells}


def find_header(rows: Mapping[Place, Sequence[Any]], wanted: Sequence[str]) -> Place | None:
    """Where the first row with all the wanted names is. A lone cell may be only a title."""
    places = [place for place, cells in rows.items() if holds_all(cells, wanted)]
    wide = [place for place in places if sum(not is_blank([c]) for c in rows[place]) > 1]
    return next(iter(wide or places), None)


def no_header(source: str, rows: Iterable[Sequence[Any]], wanted: Sequence[str]) -> InputError:
    """The error for a file in which no row has all the wanted names."""
    titles = [[str(cell).strip()[:40] for cell in row if not is_blank([cell])] for row in rows]
    best = max(
        titles, key=lambda row: (sum(holds_all(row, [w]) for w in wanted), len(row)), default=[]
    )
    if not best:
        return InputError(f"{source} is empty")
    missing = next((name for name in wanted if not holds_all(best, [name])), wanted[0])
    hint = " (or pass --delimiter)" if len(best) == 1 else ""
    return InputError(f"{source}: {unknown_name('column', missing, best[:30])}{hint}")


def folded(name: object) -> str:
    """A name without its case, its spacing or its choice of Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())
