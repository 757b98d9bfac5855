"""The one way in for a file: counts, outcomes and tables of limits all pass through here."""

import sys
from collections.abc import Sequence
from pathlib import Path

from ciframe.model import InputError, RangeError
from ciframe.tables.reading.decoding import decode
from ciframe.tables.reading.delimited import read_delimited
from ciframe.tables.sheet import Layout, Sheet

MAX_BYTES = 256 * 2**20

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file; save it as xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
}


def read_sheet(path: str | Path, wanted: Sequence[str], layout: Layout) -> Sheet:
    """Read CSV, TSV or xlsx, told apart by content. The path "-" is standard input."""
    source = "standard input" if str(path) == "-" else str(path)
    data = _bytes(Path(path), source)
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"{source} is {kind}")
    if data.startswith(b"PK\x03\x04"):
        from ciframe.tables.reading.workbooks import read_workbook

        return read_workbook(data, source, wanted, layout)
    return read_delimited(decode(data, source, layout.encoding), source, wanted, layout)


def _bytes(path: Path, source: str) -> bytes:
    too_large = RangeError(f"{source} is larger than the limit of {MAX_BYTES >> 20} MiB")
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        elif path.stat().st_size > MAX_BYTES:
            raise too_large
        else:
            with path.open("rb") as stream:
                data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror or error}") from None
    if len(data) > MAX_BYTES:
        raise too_large
    return data
