"""Columns that speak Arrow give the sketch that lists do. Debian lacks these libraries."""

import hashlib
import sys
import threading
import tracemalloc
from datetime import date, datetime
from decimal import Decimal
from uuid import UUID

import numpy as np
import pandas as pd
import pytest
from rows import KEYS, one, random_rows, sketch_of

from msketch import DistantDate, MaxSketch, _arrow, by_group

pa = pytest.importorskip("pyarrow")
pl = pytest.importorskip("polars")


@pytest.fixture
def duck():
    with pytest.importorskip("duckdb").connect() as connection:
        yield connection


def rows_with_gaps(key_of):
    keys, values = random_rows("bigint", 1500)
    keys = [None if row % 7 == 3 else key_of(key % 10007) for row, key in enumerate(keys)]
    return keys, [None if row % 11 == 5 else value for row, value in enumerate(values)]


def text(i):
    return KEYS["text"](i) if i % 100 else ""


def digest(i):
    return hashlib.md5(b"%d" % i).digest()


KEY_TYPES = [
    *[(name, text) for name in ("string", "large_string", "string_view")],
    *[(name, lambda i: KEYS["bytea"](i) * (i % 3)) for name in ("binary", "large_binary")],
    ("binary_view", lambda i: KEYS["bytea"](i) * (i % 3)),
    (pa.binary(16), digest),
    (pa.uuid(), KEYS["uuid"]),
    *[(name, KEYS["date"]) for name in ("date32", "date64")],
    *[(f"int{bits}", lambda i, half=2 ** (bits - 1): i % half - half) for bits in (8, 16, 32, 64)],
    *[(f"uint{bits}", lambda i, top=2**bits - 1: top - i % top) for bits in (8, 16, 32)],
    ("uint64", lambda i: 2**63 - 1 - i),
    *[(name, lambda i: float(i - 5000)) for name in ("float32", "float64")],
]


def array_of(items, data_type):
    if data_type == pa.uuid():
        stored = [each and each.bytes for each in items]
        return data_type.wrap_array(pa.array(stored, pa.binary(16)))
    return pa.array(items, data_type)


def in_chunks(array, size):
    starts = range(0, len(array), size)
    return pa.chunked_array([array[:0], *(array[start : start + size] for start in starts)])


@pytest.mark.parametrize("data_type, key_of", KEY_TYPES, ids=[str(each) for each, _ in KEY_TYPES])
def test_keys(data_type, key_of):
    keys, values = rows_with_gaps(key_of)
    array, numbers = array_of(keys, data_type), pa.array(values)
    expected = sketch_of(keys, values)
    assert sketch_of(array, numbers) == sketch_of(array, iter(values)) == expected
    assert sketch_of(keys, numbers) == expected
    assert sketch_of(in_chunks(array, 701), in_chunks(numbers, 333)) == expected
    for part in (slice(13, 2900), slice(8, 9), slice(3, 4), slice(5, 5)):
        assert sketch_of(array[part], numbers[part]) == sketch_of(keys[part], values[part])

    assert by_group(in_chunks(array[3:], 701), range(len(keys) - 3), values[3:]) == by_group(
        keys[3:], range(len(keys) - 3), values[3:]
    )


@pytest.mark.parametrize("code", ["int16", "uint32", "int64"])
@pytest.mark.parametrize(
    "data_type, key_of",
    [("string", text), ("string_view", text), ("int64", int), ("int32", int)]
    + [("date32", KEYS["date"]), (pa.binary(16), digest)],
)
def test_dictionaries(data_type, key_of, code):
    """A NULL may be a code's or the dictionary's, and each chunk has a dictionary of its own."""
    codes, values = rows_with_gaps(int)
    chunks, keys = [], []
    for shift, part in enumerate([codes[:1001], codes[1001:]]):
        words = [None if i % 5 == 0 else key_of(i + shift) for i in range(10010)]
        coded = pa.DictionaryArray.from_arrays(pa.array(part, code), pa.array(words, data_type)[3:])
        chunks.append(coded)
        keys += [None if each is None else words[3 + each] for each in part]
    column, values = pa.chunked_array(chunks)[5:], values[5:]
    assert sketch_of(column, values) == sketch_of(keys[5:], values)
    assert by_group(column, column, values) == by_group(keys[5:], keys[5:], values)


def test_only_the_used_part_of_a_dictionary_must_be_valid():
    for words in (["a", "\0"], [1.0, 1.5], pa.array([1, 2**63], "uint64")):
        coded = pa.DictionaryArray.from_arrays([0, 0], words)
        assert sketch_of(coded, [1, 2]).sum() == 2
        with pytest.raises(ValueError):
            sketch_of(pa.DictionaryArray.from_arrays([0, 1], words), [1, 2])


def test_runs():
    runs = pa.RunEndEncodedArray.from_arrays([2, 3, 6], [5, None, 7])[1:]
    assert sketch_of(runs, runs).items() == [(7, 7), (5, 5)]
    assert set(by_group(runs, runs, runs)) == {5, None, 7}


@pytest.mark.parametrize(
    "values",
    [
        *[pa.array([3, None, 0, 127], f"{s}int{b}") for s in ("", "u") for b in (8, 16, 32, 64)],
        *[pa.array(np.array([0.1, np.nan, 0, 7], dtype)) for dtype in ("f2", "f4", "f8")],
        pa.array([2**64 - 1, 2**53 + 1, None, 1], "uint64"),
        pa.array([True, None, False, True]),
        pa.array([1.5, None, 1.5, 2]).dictionary_encode(),
        pa.nulls(4),
    ],
    ids=lambda values: str(values.type),
)
def test_values(values):
    expected = sketch_of(range(4), values.to_pylist())
    assert sketch_of(pa.array(range(4)), values) == sketch_of(range(4), values) == expected


@pytest.mark.parametrize("data_type", [pa.decimal128(38, 9), pa.decimal256(50, 20)])
def test_decimals_round_as_in_the_server(conn, data_type):
    values = [None] + [Decimal(i**5).scaleb(-9) for i in range(1, 20000, 41)]
    query = """SELECT maxsketch_agg(key, value, maxsketch_params())
               FROM unnest(%s::numeric[]) WITH ORDINALITY AS t(value, key)"""
    sketch = sketch_of(np.arange(len(values)) + 1, pa.array(values, data_type))
    assert sketch.info().exact and sketch == one(conn, query, values)


@pytest.mark.parametrize("key_type", ["bigint", "text", "bytea", "date"])
def test_each_library_gives_the_bytes_of_the_server(conn, key_type):
    keys, values = rows_with_gaps(KEYS[key_type])
    query = f"""SELECT maxsketch_agg(key, value, maxsketch_params())
                FROM unnest(%s::{key_type}[], %s::float8[]) AS t(key, value)"""
    expected = one(conn, query, keys, values)
    table = pa.table({"key": keys, "value": values})
    frames = [table, pl.from_arrow(table), table.to_pandas(types_mapper=pd.ArrowDtype)]
    frames += [frames[-1].astype({"key": "category"})]
    if key_type == "text":
        frames += [table.to_pandas(), table.to_pandas().astype({"key": "string[pyarrow]"})]
        frames += [table.to_pandas().astype({"key": "category"})]
        kinds = pl.Categorical, pl.Enum(sorted(set(keys) - {None}))
        frames += [frames[1].cast({"key": kind}) for kind in kinds]
    for frame in frames:
        assert sketch_of(frame["key"], frame["value"]) == expected
        groups = by_group(frame["key"], frame["key"], frame["value"])
        assert groups == by_group(keys, keys, values)


def test_duckdb(duck):
    duck.execute("CREATE TYPE size AS ENUM ('0', '1', '2')")
    result = duck.sql(
        """SELECT 'key ' || i % 900 AS key, (i % 3)::text::size AS size, nullif(i, 5) AS number,
                  (i / 100)::decimal(9, 2) AS value FROM range(5000) t(i)"""
    )
    rows = dict(zip(result.columns, zip(*result.fetchall())))
    table, arrays = pa.table(result), result.fetchnumpy()
    for name in "key", "size", "number":
        expected = sketch_of(rows[name], rows["value"])
        assert sketch_of(table[name], table["value"]) == expected
        assert sketch_of(arrays[name], rows["value"]) == expected
    with pytest.raises(TypeError, match=r"Run it once, with pyarrow.table\(query\)"):
        sketch_of(result.select("key"), result.select("value"))


def test_streams_are_read_once():
    def stream(items, size):
        return pa.table({"only": in_chunks(pa.array(items), size)}).to_reader()

    keys, values = rows_with_gaps(text)
    assert sketch_of(stream(keys, 70), stream(values, 900)) == sketch_of(keys, values)
    with pytest.raises(ValueError, match="more keys than values"):
        both = stream([1, 2], 1)
        sketch_of(both, both)


def test_any_exporter_of_an_array():
    class Foreign:
        def __arrow_c_array__(self, requested_schema=None):
            return pa.array([3, 4]).__arrow_c_array__(requested_schema)

    assert sketch_of(Foreign(), Foreign()).items() == [(4, 4), (3, 3)]


def test_a_table_of_groups_gives_tuples():
    table = pa.table({"tenant": ["a", "a", None], "day": [1, 2, 1]})
    assert list(by_group(table, [1, 2, 3], [1, 1, 1])) == [("a", 1), ("a", 2), (None, 1)]


def test_what_arrow_cannot_carry_is_read_by_rows():
    keys = [UUID(int=1), UUID(int=2)]
    assert sketch_of(pl.Series(keys, dtype=pl.Object), [1, 2]) == sketch_of(keys, [1, 2])
    wide = pl.Series([1, 2], dtype=pl.Int128)
    assert sketch_of(wide, wide) == sketch_of([1, 2], [1, 2])
    assert sketch_of(pa.array(["{}"], pa.json_()), [1]) == sketch_of(["{}"], [1])


@pytest.mark.parametrize("dtype, key_of", [(pl.Object, KEYS["uuid"]), (pl.Int128, int)])
def test_frames_of_what_arrow_cannot_carry(dtype, key_of):
    keys, ones = [key_of(1), key_of(1), key_of(2)], [1, 1, 1]
    frame = pl.DataFrame({"key": pl.Series(keys, dtype=dtype), "one": ones})
    alone = frame.select("key")
    for column in [alone] if dtype == pl.Object else [alone, alone.to_struct()]:
        assert sketch_of(column, ones) == sketch_of(keys, ones)
        assert by_group(column, ones, ones) == by_group(keys, ones, ones)
    assert by_group(frame, ones, ones) == by_group(zip(keys, ones), ones, ones)


RARE_ARRAYS = [
    pa.array(["a", None, "b" * 20], "string_view"),
    pa.array([b"a", None, b"b" * 20], "binary_view"),
    pa.array(["1", None, "2"], pa.json_()),
    pa.array(["a", None, "b"]).dictionary_encode(),
    array_of([UUID(int=1), None, UUID(int=2)], pa.uuid()),
    pa.array(np.array([1, np.nan, 2], "float16")),
    pa.array([1, None, 2], pa.decimal32(5, 1)),
    pa.array([[1], None, [2]]),
    pa.nulls(3),
]
ENCODINGS = {
    "plain": lambda array: array,
    "dictionary": lambda array: pa.DictionaryArray.from_arrays([2, 1, None, 0, 2], array),
    "runs": lambda array: pa.RunEndEncodedArray.from_arrays([2, 3, 6], array)[1:],
}


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("array", RARE_ARRAYS, ids=lambda array: str(array.type))
def test_rare_types_give_what_their_objects_do(array, encoding):
    def outcome(given, place):
        columns = [range(1, len(given) + 1)] * 3
        columns[place] = given
        try:
            return by_group(*columns)
        except TypeError:
            return TypeError

    column = ENCODINGS[encoding](array)
    for place in range(3):
        assert outcome(column, place) == outcome(column.to_pylist(), place)
    assert outcome(pd.arrays.ArrowExtensionArray(column), 0) == outcome(column, 0)


@pytest.mark.parametrize("code", [2, -1, 2**32, -(2**32)])
@pytest.mark.parametrize("words", [[1, 2], [1, None], [1.0, 2.0], pa.array([], "int64")])
def test_codes_outside_the_dictionary(code, words):
    bad = pa.DictionaryArray.from_arrays([code], words, safe=False)
    for columns in (bad, [1], [1]), ([1], bad, [1]), ([1], [1], bad):
        with pytest.raises(ValueError, match="malformed"):
            by_group(*columns)


def test_groups_that_python_would_confuse():
    hours = pa.array([1729987200, 1729990800], pa.timestamp("s", "Europe/London"))
    first, second = by_group(hours, [1, 1], [1, 1])
    assert (first.timestamp(), second.timestamp()) == (1729987200, 1729990800)
    assert list(by_group(pa.table({"a": [np.nan] * 2, "b": [1, 1]}), [1, 1], [1, 1])) == [(None, 1)]
    with pytest.raises(ValueError, match="would lose data"):
        by_group(pa.array([1, 2], "time64[ns]"), [1, 1], [1, 1])


def test_subtotal_bounds_reads_columns():
    sketch = sketch_of(["a", "b"], [1, 2])
    assert sketch.subtotal_bounds(pa.array(["b"]), pl.DataFrame({"share": [0.25]})).estimate == 0.5


def test_without_pyarrow(monkeypatch):
    monkeypatch.setattr(_arrow, "is_available", lambda: False)
    for keys in pl.Series(["a", None]), pd.Series(["a", None], dtype="string[pyarrow]"):
        assert sketch_of(keys, [1, 2]).items() == [("a", 1)]
    with pytest.raises(TypeError, match=r"install msketch\[arrow\]"):
        sketch_of(pa.array([1]), [1])


def test_dates_beyond_python():
    [(key, _)] = sketch_of(pa.array([-719163], "date32"), [1]).items()
    assert key == DistantDate(0)


def with_bad_offsets():
    offsets = np.array([0, 1, 2], "int32")
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"ab")]
    array = pa.Array.from_buffers(pa.string(), 2, buffers)
    offsets[1] = 99
    return array


BAD_KEYS = [
    (pa.array([True, False]), TypeError, "not Arrow's bool"),
    (pa.array([[1], [2]]), TypeError, "not Arrow's list<item: int64>"),
    (pa.array([datetime(2025, 1, 1)] * 2), TypeError, r"not Arrow's timestamp\[us\]"),
    (pa.array([1, 2], pa.duration("s")), TypeError, "duration"),
    (pa.array([Decimal(1)] * 2), TypeError, "decimal128"),
    (pa.array([True, False]).dictionary_encode(), TypeError, "bool"),
    (pl.Series([{"a": 1, "b": 2}] * 2), TypeError, "one column, not 2"),
    (pa.array([date.min] * 2), TypeError, "key must be str like the sketch's keys, not date"),
    (pa.array([b"a", b"\xff"]).view(pa.string()), ValueError, "not valid UTF-8"),
    (pa.array([b"a", b"long, with \xed\xa0\x80"]).view(pa.string()), ValueError, "UTF-8"),
    (pa.array([b"\xc3", b"\xa9"]).view(pa.string()), ValueError, "UTF-8"),
    (pl.Series(["a", "b\0"]), ValueError, "x00"),
    (pa.array(["a", "b" * 65537]), ValueError, "65537 bytes"),
    (pa.array([1, 2**63], "uint64"), ValueError, "between"),
    (pa.array([1, 2**24], "float32"), ValueError, "rounded"),
    (pa.array([1, 2**31 - 1], "date32"), ValueError, "between 4714"),
    (pa.chunked_array([["a"], ["b", "c"]]), ValueError, "more keys than values"),
    (pa.array(["a"]), ValueError, "more values than keys"),
    (pa.DictionaryArray.from_arrays([0, -1], ["a"], safe=False), ValueError, "malformed"),
    (with_bad_offsets(), ValueError, "malformed"),
]
BAD_VALUES = [
    (pa.array(["1", "2"]), TypeError, "value must be a real number, not Arrow's string"),
    (pl.Series(["1", "2"], dtype=pl.Categorical), TypeError, "real number"),
    (pa.array([date.min] * 2), TypeError, "date32"),
    (pa.array([1, -1]), ValueError, "not negative"),
    (pa.array([1, float("inf")]), ValueError, "finite"),
]


@pytest.mark.parametrize("case", range(len(BAD_KEYS) + len(BAD_VALUES)))
def test_bad_columns_leave_the_sketch_as_it_was(case):
    bad, error, words = (BAD_KEYS + BAD_VALUES)[case]
    columns = (bad, pa.array([9, 9])) if case < len(BAD_KEYS) else (pa.array(["a", "b"]), bad)
    sketch = sketch_of(["a"], [1])
    with pytest.raises(error, match=words):
        sketch.update(*columns)
    assert sketch == sketch_of(["a"], [1])


def accepts(*keys):
    try:
        sketch_of(pa.array(keys, "binary").view(pa.string()), np.ones(len(keys)))
        return True
    except ValueError:
        return False


def is_text(key):
    return b"\0" not in key and key.decode(errors="ignore").encode() == key


def test_text_is_checked_as_python_decodes_it():
    """A column's text is checked in vectors, so each case takes many places among other keys."""
    edges = bytes.fromhex("00 7f 80 8f 90 9f a0 bf c0 c1 c2 df e0 e1 ec ed ee ef f0 f1 f3 f4 f5 ff")
    cases = [bytes([a, b]) + b"\x80" * more for a in edges for b in edges for more in range(4)]
    for i, key in enumerate(cases):
        assert accepts(b"a" * (i % 67), key, "é".encode() * (i % 3 * 20)) == is_text(key), key
    whole = "🔑".encode()
    for before in (b"a" * length for length in range(70)):
        assert accepts(before + whole, b"")
        for cut in 1, 2, 3:
            assert not accepts(before + whole[:cut])
            assert not accepts(whole[cut:] + before)
            assert not accepts(before + whole[:cut], b"", whole[cut:])


def test_what_lies_under_a_null_is_not_checked():
    buffers = pa.array([b"a", b"\xff", b"b"]).buffers()
    keys = pa.Array.from_buffers(pa.string(), 3, [pa.py_buffer(b"\5"), *buffers[1:]])
    assert sketch_of(keys, [1, 2, 3]).items() == [("b", 3), ("a", 1)]


@pytest.fixture(scope="module")
def long_column():
    return pa.array(np.arange(600_000) % 70_001).cast("string")


def test_rows_make_no_python_objects(long_column, monkeypatch):
    values = pa.array(np.ones(len(long_column)))
    columns = [long_column, pl.Series(long_column), pd.Series(long_column, dtype="string[pyarrow]")]
    expected = sketch_of(long_column.to_pylist(), values)
    monkeypatch.delattr("msketch._columns.add_objects")
    for keys in columns:
        assert sketch_of(keys, values) == expected
        tracemalloc.start()
        sketch_of(keys, values)
        _, most_bytes = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert most_bytes < 200_000


def test_other_threads_run_while_rows_are_read():
    """With no switching by time, the other thread can only run if the binding gives up the GIL."""
    keys = _arrow.read_keys(pa.array(["a"] * 100_000))
    batch, values = MaxSketch()._state.start_batch(0), np.ones(100_000)
    go, ran = threading.Event(), threading.Event()
    thread = threading.Thread(target=lambda: go.wait() and ran.set())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        assert any(batch.add_arrays(keys, values, None, None) or ran.is_set() for _ in range(10**4))
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def test_groups_that_differ_by_a_nanosecond_are_refused_in_every_form():
    def forms(times):
        array = pa.array(times, "time64[ns]")
        runs = pa.RunEndEncodedArray.from_arrays([1, 2], array)
        table = pa.table({"time": runs, "other": [0, 0]})
        series = pd.Series(pd.arrays.ArrowExtensionArray(array))
        return [array, array.dictionary_encode(), runs, table, series]

    for groups in forms([1000, 2000]):
        assert len(by_group(groups, [1, 1], [1, 1])) == 2
    for groups in forms([1, 2]):
        with pytest.raises(ValueError, match="lose data"):
            by_group(groups, [1, 1], [1, 1])
