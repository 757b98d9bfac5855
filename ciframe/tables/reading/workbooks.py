"""Reading xlsx."""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from html import unescape
from itertools import islice
from typing import Any

from ciframe.model import CiframeError, CiframeWarning, InputError, MissingExtraError, RangeError
from ciframe.model.errors import describe_failure, unknown_name
from ciframe.tables.sheet import HEADER_SEARCH_ROWS, Layout, Sheet, find_header, is_blank, no_header

try:
    import openpyxl
    from openpyxl.utils import range_boundaries
except ImportError as error:
    raise MissingExtraError.naming("tables", error) from None

MAX_UNPACKED_BYTES = 512 * 2**20
MAX_CELLS = 50_000_000

# openpyxl's streaming reader reports neither of these.
_FORMULA = re.compile(rb'<c r="(\w+)"([^>]*)><f[^>]*>([^<]*)</f>(?:<v ?/>|<v>([^<]*)</v>)?</c>')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')

Rows = dict[int, list[Any]]


def read_workbook(data: bytes, source: str, wanted: Sequence[str], layout: Layout) -> Sheet:
    """The table under the wanted names, from the one sheet that has them."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles and features that it skips.
            _require_size(archive, source)
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            page, start = _choose_page(book, source, wanted, layout.sheet)
            rows, xml = dict(_rows(page)), archive.read(page._worksheet_path)
            width = max(len(cells) for line, cells in rows.items() if line >= start)
            _require_cells(width * len(rows))
            rows = {
                k: [*cells, *[None] * (width - len(cells))]
                for k, cells in rows.items()
                if k >= start
            }
            placeholders = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
            uncalculated = _show_uncalculated(rows, xml, placeholders)
            _fill_merged(rows, xml)
    except CiframeError:
        raise
    except Exception as error:  # A damaged archive can fail anywhere in zip, zlib or XML.
        cause = describe_failure(error)
        raise InputError(f"{source} is not a readable xlsx file: {cause}") from None
    if uncalculated:
        message = (
            f"{source} has formulas with no saved result; open it in a spreadsheet and save it"
        )
        warnings.warn(message, CiframeWarning, stacklevel=2)
    titles = ["" if cell is None else str(cell) for cell in rows.pop(start)]
    return Sheet.from_rows(source, titles, list(rows.values()), list(rows))


def _choose_page(
    book: Any, source: str, wanted: Sequence[str], name: str | None
) -> tuple[Any, int]:
    """The sheet, and the line of its header."""
    pages = [page for page in book.worksheets if page.sheet_state == "visible"]
    if name is not None:
        pages = [page for page in book.worksheets if page.title.casefold() == name.casefold()]
        if not pages:
            raise unknown_name("sheet", name, book.sheetnames)
    tops = {page: dict(islice(_rows(page), HEADER_SEARCH_ROWS)) for page in pages}
    found = [(page, line) for page, top in tops.items() if (line := find_header(top, wanted))]
    if not found:
        raise no_header(source, (row for top in tops.values() for row in top.values()), wanted)
    if len(found) > 1:
        titles = ", ".join(repr(page.title) for page, _ in found)
        raise InputError(f"{source}: the sheets {titles} all have these columns; pass --sheet")
    return found[0]


def _rows(page: Any) -> Iterator[tuple[int, list[Any]]]:
    """The rows that are not empty, with their numbers."""
    page.reset_dimensions()  # Some programs state a wrong size, which would hide rows.
    cells = 0
    for line, row in enumerate(page.iter_rows(), start=1):
        cells += len(row) + 1
        _require_cells(cells)
        if not is_blank(values := list(map(_value, row))):
            yield line, values


def _value(cell: Any) -> Any:
    value = cell.value
    if isinstance(value, str):
        return value.replace("_x000D_", "\r").strip()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date()
    if type(value) is int and cell.has_style and re.fullmatch("00+", cell.number_format):
        return str(value).zfill(len(cell.number_format))
    return value


def _show_uncalculated(rows: Rows, xml: bytes, placeholders: bool) -> bool:
    """Put a formula's text where a program saved no result, or only a 0 to be recalculated."""
    found = False
    for place, attributes, formula, result in _FORMULA.findall(xml):
        if (result == b"0" and placeholders) or not (result or b't="str"' in attributes):
            column, line, _, _ = range_boundaries(place.decode())
            if column <= len(rows.get(line, ())):
                rows[line][column - 1], found = f"={unescape(formula.decode())}", True
    return found


def _fill_merged(rows: Rows, xml: bytes) -> None:
    """A cell that is merged down several rows belongs to each of them."""
    lines = list(rows)
    for place in _MERGED.findall(xml):
        column, top, _, bottom = range_boundaries(place.decode())
        if top in rows and top != lines[0] and column <= len(rows[top]):
            for line in lines[bisect_left(lines, top) : bisect_right(lines, bottom)]:
                rows[line][column - 1] = rows[top][column - 1]


def _require_size(archive: zipfile.ZipFile, source: str) -> None:
    if (size := sum(member.file_size for member in archive.infolist())) > MAX_UNPACKED_BYTES:
        limit = f"the limit is {MAX_UNPACKED_BYTES >> 20} MiB"
        raise RangeError(f"{source} unpacks to {size >> 20:,} MiB; {limit}")


def _require_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise RangeError(f"the sheet spans more than the limit of {MAX_CELLS:,} cells")
