"""Reading JSON and JSON Lines."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from ciframe.model import InputError
from ciframe.reading import sources
from ciframe.reading.columns import Column
from ciframe.reading.sheet import Sheet, holds_all, no_header
from ciframe.reading.text.decoding import Piece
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


def read_objects(pieces: Iterator[Piece], source: str, wanted: Sequence[str]) -> Iterator[Sheet]:
    """The parts of a table with an object on each line, or all of one that is a JSON document."""
    head = next(pieces)
    first, *others = (line for line in lines_of(head.text) if line.strip())
    if (others or not head.last) and _is_object(first):
        parts = _by_line(chain([head], pieces), source)
    else:
        parts = iter([_document(chain([head], pieces), source, wanted)])
    top = next(parts)
    if not holds_all(top.header, wanted):
        raise no_header(source, [top.header], wanted, hint="")
    yield top
    yield from parts


def _is_object(line: str) -> bool:
    """Whether a line is a whole object, sound or not."""
    return line.strip()[0] + line.strip()[-1] == "{}"


def _by_line(pieces: Iterator[Piece], source: str) -> Iterator[Sheet]:
    header: list[str] = []
    for piece in pieces:
        lines = {k: text for k, text in enumerate(lines_of(piece.text), piece.line) if text.strip()}
        objects = [_parsed(text, source, line) for line, text in lines.items()]
        sheet = _sheet(source, header, objects, list(lines), "line")
        header = sheet.header
        yield sheet


def _document(pieces: Iterator[Piece], source: str, wanted: Sequence[str]) -> Sheet:
    texts, size = [], 0
    for piece in pieces:
        texts.append(piece.text)
        if (size := size + len(piece.text)) > sources.MAX_BYTES:
            raise sources.too_large(source)
    objects = _rows(_parsed("".join(texts), source, 1), wanted)
    return _sheet(source, [], objects, range(1, len(objects) + 1), "record")


def _rows(document: Any, wanted: Sequence[str]) -> list[Any]:
    """A list of objects: the document, its one such list, its columns turned over, or itself."""
    if isinstance(document, list):
        return document
    values = list(document.values())
    if not holds_all(document, wanted):
        lists = [v for v in values if isinstance(v, list) and v and isinstance(v[0], dict)]
        tables = [rows for rows in lists if holds_all(rows[0], wanted)] or lists
        return tables[0] if len(tables) == 1 else [document]
    if all(isinstance(v, list) and len(v) == len(values[0]) for v in values):
        return [dict(zip(document, row, strict=True)) for row in zip(*values, strict=True)]
    if all(isinstance(v, dict) for v in values):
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


def _sheet(
    source: str, known: list[str], objects: list[Any], lines: Sequence[int], unit: str
) -> Sheet:
    for line, each in zip(lines, objects, strict=True):
        if not isinstance(each, dict):
            raise InputError(f"{source}, {unit} {line}: {str(each)[:40]!r} is not an object")
    header = list(dict.fromkeys(chain(known, chain.from_iterable(objects))))
    if len(header) * len(objects) > sources.MAX_BYTES:
        raise sources.too_large(source)
    columns = [Column([each.get(name) for each in objects]) for name in header]
    return Sheet(source, header, columns, lines, unit=unit)
