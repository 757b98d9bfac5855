"""Reading JSON and JSON Lines."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import attrs

from ciframe.model import InputError
from ciframe.model.errors import unknown_name, warn
from ciframe.reading import sources
from ciframe.reading.columns import Column
from ciframe.reading.sheet import Layout, Sheet, holds_all, no_header
from ciframe.reading.text.decoding import Piece
from ciframe.reading.text.fields import ABSENT, field, leaves, lists_of_rows
from ciframe.reading.text.records import lines_of

# A second line must look like JSON too, since a line of JSON can be the title of a CSV file.
# Comments and fences are no JSON, but the error should say so and not that a column is unknown.
_JSON = re.compile(
    r"(?:\s*+(?:#|//|```)[^\r\n]*+)*+"
    r'(?=\s*(\[\s*)?\{\s*["}]|\s*\[\s*\]\s*$)\s*+[^\r\n]*+\s*+([\[\]{},]|"[^"\n]*"\s*:|$)'
)
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


def is_json(text: str) -> bool:
    """Whether a file that starts so holds JSON objects."""
    return bool(_JSON.match(text))


def read_objects(
    pieces: Iterator[Piece], source: str, wanted: Sequence[str], layout: Layout
) -> Iterator[Sheet]:
    """The parts of a table with an object on each line, or all of one that is a JSON document."""
    head = next(pieces)
    first, *others = (line for line in lines_of(head.text) if line.strip())
    table = _Table(source, wanted)
    if (others or not head.last) and _is_object(first):
        for piece in chain([head], pieces):
            numbered = enumerate(lines_of(piece.text), piece.line)
            lines = {line: text for line, text in numbered if text.strip()}
            objects = [_parsed(text, source, line) for line, text in lines.items()]
            yield table.part(objects, list(lines), "line", last=piece.last)
    else:
        objects = _rows(_document(chain([head], pieces), source), source, wanted, layout.sheet)
        yield table.part(objects, range(1, len(objects) + 1), "record", last=True)


@attrs.define
class _Table:
    """Makes sheets of objects. A wanted name may be a nested field, or a key that comes late."""

    source: str
    wanted: Sequence[str]
    _header: list[str] = attrs.Factory(list)
    _fields: list[str] = attrs.Factory(list)
    """The wanted names that were no key of the first part, and so are searched for."""
    _found: set[str] = attrs.Factory(set)

    def part(self, objects: list[Any], lines: Sequence[int], unit: str, *, last: bool) -> Sheet:
        for line, each in zip(lines, objects, strict=True):
            if not isinstance(each, dict):
                where = f"{self.source}, {unit} {line}"
                raise InputError(f"{where}: {str(each)[:40]!r} is not an object")
        keys = list(dict.fromkeys(chain.from_iterable(objects)))
        if not self._header:
            self._fields = [name for name in self.wanted if not holds_all(keys, [name])]
        keys = [key for key in keys if not holds_all(self._fields, [key])]
        self._header = list(dict.fromkeys([*self._header, *keys, *self._fields]))
        if len(self._header) * len(objects) > sources.MAX_BYTES:
            raise sources.too_large(self.source)
        columns = [self._column(objects, name) for name in self._header]
        if last and (unknown := [name for name in self._fields if name not in self._found]):
            known = dict.fromkeys(name for each in objects[:100] for name, _ in leaves(each))
            raise no_header(self.source, [list(known)], unknown, hint="")
        return Sheet(self.source, self._header, columns, lines, unit=unit)

    def _column(self, objects: list[dict[str, Any]], name: str) -> Column:
        if name not in self._fields:
            return Column([each.get(name) for each in objects])
        cells = [field(each, name) for each in objects]
        if any(cell is not ABSENT for cell in cells):
            self._found.add(name)
        return Column([None if cell is ABSENT else cell for cell in cells])


def _is_object(line: str) -> bool:
    """Whether a line is a whole object, sound or not."""
    return line.strip()[0] + line.strip()[-1] == "{}"


def _document(pieces: Iterator[Piece], source: str) -> Any:
    texts, size = [], 0
    for piece in pieces:
        texts.append(piece.text)
        if (size := size + len(piece.text)) > sources.MAX_BYTES:
            raise sources.too_large(source)
    return _parsed("".join(texts), source, 1)


def _rows(document: Any, source: str, wanted: Sequence[str], key: str | None) -> list[Any]:
    """The document if it is a list, or else the list in it that has the wanted names."""
    if isinstance(document, list):
        return document
    lists = lists_of_rows(document)
    if key is not None:
        if key not in lists:
            raise unknown_name("list of rows", key, lists)
        return lists[key]
    having = [name for name, rows in lists.items() if _have_all(rows, wanted)]
    if len(having) > 1:
        titles = ", ".join(map(repr, having))
        raise InputError(f"{source}: the lists {titles} all have these columns; pass --sheet")
    if _have_all([document], wanted):
        if not having:
            return _own_rows(document, wanted)
        warn(f"{source}: the rows under {having[0]!r} were read, and not the values above them")
    # If none has them all, the error can name the fields of the longest.
    return lists[having[0]] if having else max(lists.values(), key=len, default=[document])


def _have_all(rows: list[Any], wanted: Sequence[str]) -> bool:
    return all(any(field(row, name) is not ABSENT for row in rows) for name in wanted)


def _own_rows(document: dict[str, Any], wanted: Sequence[str]) -> list[Any]:
    """A table that was saved by column, turned over; or else one row."""
    values = list(document.values())
    if all(isinstance(v, list) and len(v) == len(values[0]) for v in values):
        return [dict(zip(document, row, strict=True)) for row in zip(*values, strict=True)]
    if holds_all(document, wanted) and all(isinstance(v, dict) for v in values):
        labels = dict.fromkeys(chain.from_iterable(values))
        return [{"": k} | {name: v.get(k) for name, v in document.items()} for k in labels]
    return [document]


def _parsed(text: str, source: str, line: int) -> Any:
    try:
        value = json.loads(text)
        if _SURROGATE.search(text):
            json.dumps(value, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        line += min(error.lineno, len(lines_of(text))) - 1
        raise InputError(f"{source}, line {line}: the JSON is damaged ({error.msg})") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{source}, line {line}: the JSON cannot be read ({error})") from None
    return value
