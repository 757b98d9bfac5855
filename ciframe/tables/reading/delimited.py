"""Reading CSV and its relatives.

The names of the wanted columns settle both the delimiter and the line of the header, which
is surer than any guess from the look of the file.
"""

import csv
import io
import re
import warnings
from collections.abc import Sequence
from itertools import islice

from ciframe.model import CiframeWarning, InputError
from ciframe.tables.sheet import (
    HEADER_SEARCH_ROWS,
    Layout,
    Sheet,
    find_header,
    holds_all,
    no_header,
)

_DELIMITERS = ",;\t|"
_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " "}
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t|]*\s*', re.IGNORECASE)

Rows = list[tuple[str, ...]]


def read_delimited(text: str, source: str, wanted: Sequence[str], layout: Layout) -> Sheet:
    """The table under the first line that names all the wanted columns."""
    lines = io.StringIO(text, newline="").readlines()
    start, delimiter = _find_header(lines, source, wanted, _candidates(lines, layout))
    (header, *rows), numbers = _records(lines, start, delimiter, source)
    titles, numbers = list(header), numbers[1:]
    if rows and all(len(row) == len(titles) + 1 for row in rows):
        # R puts quotes around the header and the row names, or around neither.
        quoted = all(lines[i].lstrip().startswith('"') for i in (start, numbers[0] - 1))
        stated = layout.row_names
        first = _has_row_names(rows, quoted, source) if stated is None else stated
        titles = ["", *titles] if first else [*titles, ""]
    needed = max(
        (i for i, t in enumerate(titles) if any(holds_all([t], [w]) for w in wanted)), default=0
    )
    _square(rows, numbers, len(titles), needed + 1, delimiter, source)
    return Sheet.from_rows(source, titles, rows, numbers, delimiter)


def _candidates(lines: list[str], layout: Layout) -> str:
    if layout.delimiter is not None:
        delimiter = _NAMED_DELIMITERS.get(layout.delimiter.lower(), layout.delimiter)
    elif declared := _SEP_LINE.fullmatch(lines[0] if lines else ""):
        delimiter = declared[1]
    else:
        return _DELIMITERS
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise InputError(f"a delimiter is one character, 'tab' or 'space', not {delimiter!r}")
    return delimiter


def _find_header(
    lines: list[str], source: str, wanted: Sequence[str], delimiters: str
) -> tuple[int, str]:
    filled = (i for i, line in enumerate(lines) if line.strip(_DELIMITERS + " \r\n"))
    rows = {}
    for start in islice(filled, HEADER_SEARCH_ROWS):
        for delimiter in delimiters:
            # A reader for each line, so that a stray quote in a title cannot hide the header.
            reader = csv.reader(
                lines[start : start + 20], delimiter=delimiter, skipinitialspace=True
            )
            try:
                rows[start, delimiter] = next(reader)
            except csv.Error:
                continue
    if (place := find_header(rows, wanted)) is None:
        raise no_header(source, rows.values(), wanted)
    return place


def _records(lines: list[str], start: int, delimiter: str, source: str) -> tuple[Rows, list[int]]:
    """The rows that are not empty, from the header on, and the line on which each begins."""
    padding = re.compile(f'"[ \xa0]+(?={re.escape(delimiter)}|[\r\n]|$)')
    for body in (islice(lines, start, None), (padding.sub('"', line) for line in lines[start:])):
        reader = csv.reader(body, delimiter=delimiter, skipinitialspace=True, strict=True)
        rows: Rows = []
        numbers, line = [], start + 1
        try:
            for record in reader:
                cells = tuple(map(str.strip, record))
                # In a file of one column, "" is a missing value and not an empty row.
                if any(cells) or (rows and len(rows[0]) == len(cells) == 1):
                    rows.append(cells)
                    numbers.append(line)
                if start + reader.line_num > line:
                    _warn_of_swallowed_rows(cells, delimiter, f"{source}, line {line}")
                line = start + reader.line_num + 1
        except csv.Error as error:
            cause = error
        else:
            if rows:
                return rows, numbers
            raise InputError(f"{source} is empty")
    raise InputError(f"{source}, line {line}: a quote is stray or never closed ({cause})")


def _warn_of_swallowed_rows(cells: Sequence[str], delimiter: str, where: str) -> None:
    """Two stray quotes, such as ditto marks, turn all the rows between them into one cell."""
    lines = (line for cell in cells for line in cell.splitlines())
    if any(line.count(delimiter) >= max(len(cells) - 1, 2) for line in lines):
        message = f"{where}: a quoted cell holds what look like whole rows; is a quote stray?"
        warnings.warn(message, CiframeWarning, stacklevel=2)


def _has_row_names(rows: Rows, quoted: bool, source: str) -> bool:
    """Whether the one field that the header lacks is the first, as R writes it, or the last."""
    names = [row[0] for row in rows]
    numbered = names == [str(i + 1) for i in range(len(names))]
    unique, spare_end = len(set(names)) == len(names), not any(row[-1] for row in rows)
    if spare_end and not (unique and (quoted or numbered)):
        return False
    if quoted and unique and (numbered or not spare_end):
        return True
    if numbered and len(rows) > 2 and not spare_end:
        message = f"{source}: the first field, which has no header, was read as row names"
        warnings.warn(message, CiframeWarning, stacklevel=2)
        return True
    raise InputError(
        f"{source}: every row has one more field than the header; pass --row-names if that is "
        "the first or --no-row-names if the last, or put quotes around a value that was split"
    )


def _square(
    rows: Rows, numbers: list[int], width: int, needed: int, delimiter: str, source: str
) -> None:
    """Make every row as long as the header, where no cell can have slipped sideways."""
    # An unquoted 1,250 also makes a row longer, so a lone long row with commas is suspect.
    spare_ends = delimiter != "," or len(set(map(len, rows))) == 1
    # Editors strip the tabs of empty cells from the end of a line.
    least = 1 if delimiter == "\t" else needed
    for i in [i for i, row in enumerate(rows) if len(row) != width]:
        row = rows[i]
        if least <= len(row) < width or (len(row) > width and spare_ends and not any(row[width:])):
            rows[i] = (*row, *[""] * (width - len(row)))[:width]
            continue
        advice = f"; a value that holds {delimiter!r} needs quotes" if len(row) > width else ""
        raise InputError(
            f"{source}, line {numbers[i]}: {delimiter.join(row)[:80]!r} has {len(row)} "
            f"field{'s' * (len(row) != 1)}, and the header has {width}{advice}"
        )
