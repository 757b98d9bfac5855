"""Reading Parquet, through polars."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import polars as pl
from narwhals.exceptions import NarwhalsError

from ciframe.model import InputError
from ciframe.model.errors import describe_failure
from ciframe.tables.engines import Engine, engine_of_file
from ciframe.tables.reading import sources
from ciframe.tables.reading.sources import Source
from ciframe.tables.sheet import Sheet, holds_all, no_header

_SAMPLED_ROWS = 10_000


@contextmanager
def scan_parquet(source: Source, wanted: Sequence[str]) -> Iterator[Engine]:
    """The file as a lazy frame. Damage may show in any query, and is then one error."""
    try:
        where = source.path.resolve() if source.path else b"".join(source.chunks(held=True))
        scan = pl.scan_parquet(where, glob=False, hive_partitioning=False)
        engine = engine_of_file(scan, source.name)
        if not holds_all(engine.names, wanted):
            raise no_header(source.name, [engine.names], wanted, hint="")
        yield engine
    except (
        OSError,
        pl.exceptions.PolarsError,
        pl.exceptions.PanicException,
        NarwhalsError,
    ) as error:
        cause = describe_failure(error)[:300]
        raise InputError(f"{source.name} is not a readable Parquet file: {cause}") from None


def whole_sheet(engine: Engine) -> Sheet:
    """All the rows, unless a sample shows that they would take too much memory."""
    scan = engine.frame.to_native()
    rows, sample = scan.select(pl.len()).collect().item(), scan.head(_SAMPLED_ROWS).collect()
    if sample.estimated_size() * rows > sources.MAX_BYTES * sample.height:
        raise sources.too_large(engine.source)
    return engine.sheet(engine.collect(engine.select(range(len(engine.names)))))
