"""What differs between the libraries that hold a frame: row numbers, and the kind of result."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import narwhals as nw
import numpy as np

from ciframe import extras
from ciframe.model import InputError
from ciframe.model.errors import describe_failure, unknown_name
from ciframe.numerics.arrays import Floats
from ciframe.reading.series import SeriesColumn
from ciframe.reading.sheet import Sheet

ROW = "row"

NewColumns = Callable[[Any], dict[str, Floats]]
"""From an eager frame to the columns that go beside it."""


class Engine:
    """A frame of any kind.

    In queries a column is named by its position, so that no name of the user's can clash.
    """

    unit = "row"
    lazy = False

    def __init__(self, frame: Any, source: str = "") -> None:
        self.frame, self.source = frame, source
        self.names: list[Any] = list(frame.collect_schema())

    def position(self, name: Any) -> int:
        """Where the column of this name is."""
        if name not in self.names:
            raise unknown_name("column", name, map(str, self.names))
        return self.names.index(name)

    def select(self, positions: Iterable[int]) -> Any:
        """Some columns, as lazy as the frame is."""
        return self.frame.select(nw.nth(i).alias(column(i)) for i in positions)

    def is_text(self, position: int, dtype: Any) -> bool:
        """Whether a column of this type is to be searched as text."""
        return dtype in (nw.String, nw.Categorical, nw.Enum, nw.Object)

    def numbered(self, query: Any) -> Any:
        """The query, with a column `ROW` that rises from row to row."""
        return query.with_row_index(ROW)

    def collect(self, query: Any) -> Any:
        """The result of a query, as an eager frame."""
        return query.collect() if isinstance(query, nw.LazyFrame) else query

    def sheet(self, rows: Any, lines: Any = None) -> Sheet:
        """Collected rows, each column in its place. One that was not asked for is empty."""
        empty = SeriesColumn(rows.get_column(rows.columns[0])[:0])
        columns = [
            SeriesColumn(rows.get_column(column(i))) if column(i) in rows.columns else empty
            for i in range(len(self.names))
        ]
        lines = np.arange(len(rows)) if lines is None else lines
        return Sheet(self.source, self.names, [*columns], lines + bool(self.source), unit=self.unit)

    def top(self, rows: int) -> Sheet:
        """The first rows."""
        return self.sheet(self.collect(self.select(range(len(self.names))).head(rows)))

    def result(self, names: Sequence[Any], columns: Sequence[Any], like: Any) -> Any:
        """A frame of the caller's kind, from Series and arrays. `like` is any collected Series."""
        listed = [_series(f"{i}", each, like) for i, each in enumerate(columns)]
        return self._native(nw.concat([s.to_frame() for s in listed], how="horizontal"), names)

    def extended(self, new: NewColumns) -> Any:
        """The caller's frame with more columns."""
        return _extended(self.frame.to_native(), new)

    def _native(self, eager: Any, names: Sequence[Any]) -> Any:
        return eager.rename(dict(zip(eager.columns, names, strict=True))).to_native()


class _Arrow(Engine):
    """pyarrow can group neither by chunks whose dictionaries differ, nor by views of text."""

    def select(self, positions: Iterable[int]) -> Any:
        import pyarrow as pa  # type: ignore[import-untyped]

        native = super().select(positions).to_native().unify_dictionaries()
        for place, field in enumerate(native.schema):
            if str(field.type) == "string_view":
                try:
                    text = native[place].cast(pa.large_string())
                except pa.ArrowNotImplementedError:  # Old releases cannot cast a view.
                    text = pa.array(native[place].to_pylist(), pa.large_string())
                native = native.set_column(place, field.name, text)
        return nw.from_native(native)


class _Pandas(Engine):
    """Names need not be text, and the levels of the index serve as columns."""

    def __init__(self, frame: Any) -> None:
        super().__init__(frame)
        index = frame.to_native().index
        counted = type(index).__name__ == "RangeIndex" and index.name is None
        self.names += [] if counted else ["index" if n is None else n for n in index.names]

    def select(self, positions: Iterable[int]) -> Any:
        arrays = {column(i): self._cells(i) for i in positions}
        return nw.from_native(type(self.frame.to_native())(arrays, copy=False))

    def is_text(self, position: int, dtype: Any) -> bool:
        if dtype == nw.Object:
            return str in map(type, np.asarray(self._cells(position)))
        return super().is_text(position, dtype)

    def _cells(self, position: int) -> Any:
        native = self.frame.to_native()
        level = position - native.shape[1]
        cells = native.iloc[:, position] if level < 0 else native.index.get_level_values(level)
        # pandas cannot group by half-precision numbers.
        return (cells.astype("float32") if cells.dtype == "float16" else cells).array

    def _native(self, eager: Any, names: Sequence[Any]) -> Any:
        return eager.to_native().set_axis(list(names), axis=1)


class _Polars(Engine):
    """Even an eager frame is counted lazily, since the streaming engine is the faster."""

    def __init__(self, frame: Any, source: str = "") -> None:
        super().__init__(frame, source)
        self.lazy = isinstance(frame, nw.LazyFrame)

    def is_text(self, position: int, dtype: Any) -> bool:
        return dtype != nw.Object and super().is_text(position, dtype)

    def numbered(self, query: Any) -> Any:
        return nw.from_native(query.lazy().to_native().with_row_index(ROW))

    def collect(self, query: Any) -> Any:
        return query.collect(engine="streaming") if isinstance(query, nw.LazyFrame) else query

    def extended(self, new: NewColumns) -> Any:
        native = self.frame.to_native()
        if not self.lazy:
            return _extended(native, new)
        schema = _extended(native.clear().collect(), new).schema
        return native.map_batches(
            lambda part: _extended(part, new),
            schema=schema,
            streamable=True,
            predicate_pushdown=False,
            projection_pushdown=False,
        )

    def _native(self, eager: Any, names: Sequence[Any]) -> Any:
        return super()._native(eager.lazy() if self.lazy else eager, names)


class _DuckDb(Engine):
    """Results are relations on the caller's own connection."""

    lazy = True

    def select(self, positions: Iterable[int]) -> Any:
        columns = ", ".join(f"#{i + 1} as {column(i)}" for i in positions)
        return nw.from_native(self.frame.to_native().project(columns))

    def numbered(self, query: Any) -> Any:
        return nw.from_native(query.to_native().project(f'*, row_number() over () - 1 as "{ROW}"'))

    def extended(self, new: NewColumns) -> Any:
        return self._relation(_extended(self.collect(self.frame).to_native(), new))

    def _native(self, eager: Any, names: Sequence[Any]) -> Any:
        return self._relation(super()._native(eager, names))

    def _relation(self, ciframe_result: Any) -> Any:
        # DuckDB finds the table by the name of this argument, and keeps it alive.
        return self.frame.to_native().query("ciframe_source", "select * from ciframe_result")


class _Dask(Engine):
    """No partition knows how many rows come before it, so row numbers only give the order."""

    unit = ""
    lazy = True

    def numbered(self, query: Any) -> Any:
        native = query.to_native()
        return nw.from_native(native.map_partitions(_in_order, meta=_in_order(native._meta)))

    def extended(self, new: NewColumns) -> Any:
        native = self.frame.to_native()
        return native.map_partitions(_extended, new, meta=_extended(native._meta, new))

    def _native(self, eager: Any, names: Sequence[Any]) -> Any:
        from dask.dataframe import from_pandas

        return from_pandas(super()._native(eager, names), npartitions=1)  # type: ignore[no-untyped-call]


def engine_of(frame: object) -> Engine:
    """The engine that holds a frame."""
    wanted = "annotate needs a pandas, polars, pyarrow, DuckDB or Dask frame"
    if type(frame).__module__.startswith("polars."):
        extras.require("polars")
    try:
        table: Any = nw.from_native(frame)
    except (TypeError, ValueError) as error:
        raise InputError(f"{wanted}: {describe_failure(error)}") from None
    if table.implementation.is_pandas_like():
        return _Pandas(table)
    # narwhals has no name for an engine that it serves through a plugin, as it does Dask.
    libraries = {
        base.__module__.partition(".")[0].strip("_") for base in type(table.to_native()).__mro__
    }
    kinds = {"polars": _Polars, "pyarrow": _Arrow, "duckdb": _DuckDb, "dask": _Dask}
    for library in libraries & kinds.keys():
        return kinds[library](table)
    raise InputError(f"{wanted}, not a {type(frame).__module__}.{type(frame).__name__}")


def engine_of_file(scan: Any, source: str) -> Engine:
    """The engine for a file that polars scans. Its rows are numbered from 1."""
    return _Polars(nw.from_native(scan), source)


def column(position: int) -> str:
    """The name of a column in queries."""
    return f"c{position}"


def _in_order(part: Any, partition_info: Any = None) -> Any:
    number = partition_info["number"] if partition_info else 0
    return part.reset_index(drop=True).assign(**{ROW: (number << 32) + np.arange(len(part))})


def _extended(native: Any, new: NewColumns) -> Any:
    frame, columns = nw.from_native(native), new(native)
    if not frame.implementation.is_pandas_like():
        like = frame.get_column(frame.columns[0])
        return frame.with_columns(_series(*each, like) for each in columns.items()).to_native()
    # Unlike narwhals, pandas itself keeps the frame's attrs and its levels of columns.
    copy = native.copy()
    blanks = ("",) * (copy.columns.nlevels - 1)
    for name, values in columns.items():
        copy[(name, *blanks) if blanks else name] = values
    return copy


def _series(name: str, values: Any, like: Any) -> Any:
    if not isinstance(values, np.ndarray):
        return nw.maybe_reset_index(values).alias(name)
    series = nw.new_series(name, values, backend=like.implementation)
    keeps_nan = like.implementation.is_pandas_like() or not series.dtype.is_float()
    return series if keeps_nan else series.fill_nan(None)
