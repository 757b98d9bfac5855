"""The one way in for a file: counts, outcomes and tables of limits all pass through here."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ciframe import extras
from ciframe.model import InputError
from ciframe.reading.notes import FOOT_ROWS, rows_above_notes
from ciframe.reading.sheet import Layout, Sheet
from ciframe.reading.sources import Source, open_source
from ciframe.reading.text.decoding import pieces
from ciframe.reading.text.delimited import read_delimited
from ciframe.reading.text.objects import is_json, read_objects

if TYPE_CHECKING:
    from ciframe.reading.parquet import Scan

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file; save it as xlsx or CSV",
    b"ARROW1\0\0": "an Arrow file; save it as Parquet",
    **dict.fromkeys(
        [b"\x1f\x8b", b"\x28\xb5\x2f\xfd", b"\xfd7zXZ\0", b"BZh91AY&SY"],
        "compressed, and not just by gzip; unpack it first",
    ),
}


@contextmanager
def open_table(
    path: str | Path, wanted: Sequence[str], layout: Layout, *, held: bool = False
) -> Iterator["Iterator[Sheet] | Scan"]:
    """The parts of a file's table, or for Parquet a scan. Formats are told apart by content.

    The path "-" is standard input. A table that is to be `held` whole has a limit on its size.
    """
    with open_source(path) as source:
        for start, kind in _OTHER_FORMATS.items():
            if source.head.startswith(start):
                raise InputError(f"{source.name} is {kind}")
        if source.head.startswith(b"PAR1") and b"\0" in source.head:
            extras.require("narwhals", "polars")
            from ciframe.reading.parquet import scan_parquet

            with scan_parquet(source, wanted) as scan:
                yield scan
        elif source.head.startswith(b"PK\x03\x04"):
            yield iter([_workbook(source, wanted, layout)])
        else:
            text = pieces(source.chunks(held=held), source.name, layout.encoding)
            head = next(text)
            if is_json(head.text):
                yield read_objects(chain([head], text), source.name, wanted)
            else:
                yield read_delimited(chain([head], text), source.name, wanted, layout)


def read_sheet(path: str | Path, wanted: Sequence[str], layout: Layout) -> Sheet:
    """The whole table of a file."""
    with open_table(path, wanted, layout, held=True) as parts:
        if isinstance(parts, Iterator):
            return Sheet.joined(list(parts)).trimmed()
        return parts.whole()


def _workbook(source: Source, wanted: Sequence[str], layout: Layout) -> Sheet:
    from ciframe.reading.workbooks import read_workbook

    sheet = read_workbook(b"".join(source.chunks(held=True)), source.name, wanted, layout)
    start = max(len(sheet) - 2 * FOOT_ROWS, 0)
    last = list(zip(*(column[start:] for column in sheet.columns), strict=True))
    top = rows_above_notes(source.name, sheet.header, wanted, last, sheet.lines[start:].tolist())
    return sheet if top == len(last) else sheet.take(np.arange(start + top))
