"""Reading the files of SAS, Stata and SPSS, through pyreadstat."""

from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ciframe.model import InputError, MissingExtraError
from ciframe.model.errors import describe_failure
from ciframe.reading import sources
from ciframe.reading.columns import Column
from ciframe.reading.formats import Format
from ciframe.reading.marks import Coded
from ciframe.reading.sheet import Layout, Sheet, holds_all, no_header
from ciframe.reading.sources import Source

try:
    import pyreadstat
except ImportError as error:
    raise MissingExtraError.naming("tables", error) from None

PART_CELLS = 4_000_000
"""The most cells in one part. A table with more is counted from the wanted columns alone."""

_BYTES_A_CELL = 8

_READERS: dict[Format, Callable[..., Any]] = {
    Format.SAS: partial(pyreadstat.read_sas7bdat, user_missing=True),
    Format.SAS_TRANSPORT: pyreadstat.read_xport,
    Format.STATA: partial(pyreadstat.read_dta, user_missing=True),
    Format.SPSS: partial(pyreadstat.read_sav, user_missing=True),
    Format.SPSS_PORTABLE: pyreadstat.read_por,
}


def read_statistical(
    source: Source, form: Format, wanted: Sequence[str], layout: Layout, *, held: bool
) -> Generator[Sheet, None, None]:
    """The parts of the table. A code that has a label is read as that label."""
    with _on_disk(source) as path:
        read = partial(_read, path, source.name, form, layout.encoding)
        _, described = read(metadataonly=True)
        names: list[str] = described.column_names
        if not holds_all(names, wanted):
            raise no_header(source.name, [names], wanted, hint="")
        # A transport file does not state its length.
        cells = (described.number_rows or 0) * len(names) or path.stat().st_size // _BYTES_A_CELL
        if held and cells * _BYTES_A_CELL > sources.MAX_BYTES:
            raise sources.too_large(source.name)
        if not held and cells > PART_CELLS:
            names = [name for name in names if any(holds_all([name], [w]) for w in wanted)]
        step = max(PART_CELLS // len(names), 1)
        for start in count(0, step):
            values, described = read(usecols=names, row_offset=start, row_limit=step)
            columns = [_column(values[name], name, described) for name in names]
            lines = start + 1 + np.arange(len(columns[0]))
            yield Sheet(source.name, names, columns, lines, unit="row")
            if lines.size < step:
                return


@contextmanager
def _on_disk(source: Source) -> Iterator[Path]:
    if source.path:
        yield source.path.resolve()
        return
    with TemporaryDirectory() as folder:
        with (path := Path(folder, "table")).open("wb") as stream:
            stream.writelines(source.chunks(held=True))
        yield path


def _read(path: Path, name: str, form: Format, encoding: str | None, **options: Any) -> Any:
    if encoding and form is not Format.SPSS_PORTABLE:
        options["encoding"] = encoding
    try:
        return _READERS[form](str(path), output_format="dict", **options)
    except MemoryError:
        raise
    except Exception as error:  # pyreadstat lets the errors of codecs and dates through as well.
        cause = describe_failure(error)
        advice = "; give its encoding with --encoding" if "cod" in cause.lower() else ""
        raise InputError(f"{name} is not a readable {form} file: {cause}{advice}") from None


def _column(values: Any, name: str, described: Any) -> Column:
    labels = described.variable_value_labels.get(name, {})
    uses = Counter(labels.values())
    letters = described.missing_user_values.get(name, ())
    ranges = described.missing_ranges.get(name, ())

    def cell(value: Any) -> Any:
        if value is None:
            return None
        # These programs hold every number as a float.
        code = int(value) if isinstance(value, float) and value.is_integer() else value
        missing = value in letters or any(each["lo"] <= value <= each["hi"] for each in ranges)
        label = str(labels.get(value, "")).strip()
        if not (label or missing):
            return code.strip() if isinstance(code, str) else code
        code = f".{code}" if value in letters else code
        if uses[label] > 1:
            label = f"{label} ({code})"
        return Coded(label or str(code), code, missing=missing)

    listed = values.tolist() if isinstance(values, np.ndarray) else values
    known = [None if value != value else value for value in listed]
    distinct, codes = Column(known).distinct()
    return Column([cell(value) for value in distinct]).take(codes)
