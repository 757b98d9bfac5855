"""Reading Parquet, through polars."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import attrs
import narwhals as nw
import numpy as np
import polars as pl
from narwhals.exceptions import NarwhalsError

from ciframe.model import InputError
from ciframe.model.errors import describe_failure
from ciframe.reading import sources
from ciframe.reading.series import SeriesColumn
from ciframe.reading.sheet import Sheet, holds_all, no_header
from ciframe.reading.sources import Source

_SAMPLED_ROWS = 10_000


@attrs.frozen(eq=False)
class Scan:
    """A table that polars reads as it is queried."""

    source: str
    frame: pl.LazyFrame

    def top(self, rows: int) -> Sheet:
        """The first rows."""
        return self._sheet(self.frame.head(rows).collect())

    def whole(self) -> Sheet:
        """All the rows, unless a sample shows that they would take too much memory."""
        rows = self.frame.select(pl.len()).collect().item()
        sample = self.frame.head(_SAMPLED_ROWS).collect()
        if sample.estimated_size() * rows > sources.MAX_BYTES * sample.height:
            raise sources.too_large(self.source)
        return self._sheet(self.frame.collect(engine="streaming"))

    def _sheet(self, rows: pl.DataFrame) -> Sheet:
        columns = [SeriesColumn(nw.from_native(each, series_only=True)) for each in rows]
        return Sheet(self.source, rows.columns, [*columns], np.arange(len(rows)) + 1, unit="row")


@contextmanager
def scan_parquet(source: Source, wanted: Sequence[str]) -> Iterator[Scan]:
    """The file as a lazy frame. Damage may show in any query, and is then one error."""
    try:
        where = source.path.resolve() if source.path else b"".join(source.chunks(held=True))
        scan = pl.scan_parquet(where, glob=False, hive_partitioning=False)
        names = scan.collect_schema().names()
        if not holds_all(names, wanted):
            raise no_header(source.name, [names], wanted, hint="")
        yield Scan(source.name, scan)
    except (
        OSError,
        pl.exceptions.PolarsError,
        pl.exceptions.PanicException,
        NarwhalsError,
    ) as error:
        cause = describe_failure(error)[:300]
        raise InputError(f"{source.name} is not a readable Parquet file: {cause}") from None
