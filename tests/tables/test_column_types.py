"""Columns of rarer types, as keys and beside the counts."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import ciframe

COUNTS = {"x": [1, 2, 3], "n": [10, 20, 31]}
KEYS = {"g": ["a", "b", "a"]}
CHUNKS = [pa.array(part).dictionary_encode() for part in (["b", "a"], ["b"])]


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(COUNTS | {"g": [b"\xff", b"a", b"\xff"]}),
        pd.DataFrame(COUNTS | {"g": np.array([1, 2, 1], dtype=np.float16)}),
        pd.DataFrame(COUNTS | KEYS | {"raw": [b"\xff", None, b""]}),
        pl.DataFrame(COUNTS | KEYS | {"any": pl.Series([object()] * 3, dtype=pl.Object)}),
        pa.table(COUNTS | {"g": pa.chunked_array(CHUNKS)}),
        pa.table(COUNTS | {"g": pa.array(KEYS["g"], pa.string_view())}),
        pa.table(COUNTS | KEYS | {"id": [2**62 + 1, None, 1]}),
    ],
    ids=["bytes", "half", "bytes beside", "objects", "dictionaries", "view", "long ids"],
)
def test_groups(frame):
    result = ciframe.annotate(frame, "x", "n", by="g")
    assert [np.asarray(result[k]).tolist() for k in ("successes", "trials")] == [[4, 2], [41, 20]]


def test_a_duckdb_column_named_like_a_wildcard():
    relation = duckdb.sql("""select 1 as "*", true as ok""")
    assert ciframe.annotate(relation, outcome="ok").fetchall()[0][:2] == (1, 1)


def test_lists_in_pandas_are_no_keys():
    with pytest.raises(ciframe.InputError, match="column 'g': it holds lists"):
        ciframe.annotate(pd.DataFrame(COUNTS | {"g": [[1], [2], [1]]}), "x", "n", by="g")


def test_columns_named_by_numbers():
    sizes = pd.DataFrame({7: ["a", "a"], "ok": [True, False], 0: [14, 86]})
    with pytest.warns(ciframe.CiframeWarning, match="pass frequency=0$"):
        ciframe.annotate(sizes, outcome="ok", by=np.int64(7))
