"""Checks what a caller passes as a column, and finds the array that holds its data."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, Protocol, Union

from . import _arrays, _arrow
from ._arrays import is_array_of
from ._types import is_of, is_pandas, loaded, reject_type

PIECE_ROWS = 1 << 18
QUERY_HINT = (
    "Each run of a query may order the rows differently. Run it once, with pyarrow.table(query) "
    "for DuckDB or query.collect() for Polars, and take all columns from that result."
)


class ArrowArray(Protocol):
    def __arrow_c_array__(self) -> object:
        """The export of Arrow's PyCapsule interface."""


class ArrowStream(Protocol):
    def __arrow_c_stream__(self) -> object:
        """The same, for a column in chunks."""


Column = Union[Iterable[Any], ArrowArray, ArrowStream]


def key_column(keys: Any) -> Any:
    column = single_column("keys", keys)
    reject_lost_zeros("keys", column)
    return column


def value_column(values: Any, name: str = "values") -> Any:
    if isinstance(values, Mapping):
        reject_type(name, f"an iterable of {name}", values, "Pass its .values().")
    return single_column(name, values)


def group_column(groups: Any) -> Any:
    """A table of several columns gives tuples."""
    # pandas names its own groups, as with Timestamp, but it misreads Arrow's dictionaries, and
    # drops the nanoseconds of Arrow's times.
    arrow_type = getattr(groups.dtype, "pyarrow_dtype", None) if is_pandas(groups) else None
    if arrow_type is not None and (
        _arrow.is_encoded(arrow_type) or _arrow.has_nanosecond_times(arrow_type)
    ):
        groups = unwrapped(groups)
    columns = columns_in("groups", groups)
    if len(columns) != 1:
        return zip(*map(objects_in, columns))
    reject_lost_zeros("groups", columns[0])
    return columns[0]


def single_column(name: str, given: Any) -> Any:
    if type(given) is list:
        return given
    columns = columns_in(name, unwrapped(given) if is_pandas(given) else given)
    if len(columns) != 1:
        raise TypeError(f"{name} must be one column, not {len(columns)}. Select one of them.")
    return columns[0]


def columns_in(name: str, given: Any) -> list[Any]:
    """The columns of a table, or else the one given. Refuses what would be read as not meant."""
    if getattr(given, "ndim", 1) != 1:
        raise ValueError(f"{name} must have one dimension, not {given.ndim}")
    if is_of(given, "duckdb", "DuckDBPyRelation") or is_of(given, "polars", "LazyFrame"):
        reject_type(name, "a column", given, QUERY_HINT)
    # Polars' columns are taken one by one, because Arrow cannot carry all of their types.
    if is_of(given, "polars", "Series") and given.dtype == loaded("polars").Struct:
        given = given.struct.unnest()
    if is_of(given, "polars", "DataFrame"):
        return [column for series in given for column in columns_in(name, series)]
    if _arrow.speaks_arrow(given) and not is_pandas(given):
        return from_arrow(name, given)
    iterable = hasattr(given, "__iter__") or hasattr(given, "__getitem__")
    if not iterable or isinstance(given, (str, bytes, bytearray)):
        reject_type(name, f"an iterable of {name}", given, "For one row, call add().")
    return [given]


def from_arrow(name: str, given: Any) -> list[Any]:
    if not _arrow.is_available():
        # Many columns, such as those of Polars, can also be read row by row.
        if hasattr(given, "__iter__") and not type(given).__module__.startswith("pyarrow"):
            return [given]
        reject_type(name, "an iterable", given, "To read Arrow's columns, install msketch[arrow].")
    whole = _arrow.imported(given)
    # Arrow passes a table, such as a query's result, as a column of structs.
    columns = whole.flatten() if loaded("pyarrow").types.is_struct(whole.type) else [whole]
    return [objects_in(each) if _arrow.needs_objects(each.type) else each for each in columns]


def objects_in(column: Any) -> Iterator[Any]:
    if _arrow.is_column(column):
        return chain.from_iterable(map(_arrow.to_objects, pieces(column)))
    return iter(column)


def reject_lost_zeros(name: str, column: Any) -> None:
    """NumPy pads the items of an S dtype with zeros, and strips all zeros when it reads one."""
    array = column.to_numpy() if is_pandas(column) and column.dtype.kind == "S" else column
    if not is_array_of(array, "S"):
        return
    data, missing = _arrays.unmasked(array)
    width = data.itemsize
    short = loaded("numpy").char.str_len(data) < width
    if (short if missing is None else short[~missing]).any():
        raise ValueError(
            f"some {name} are shorter than their dtype S{width}, which drops any zero bytes that "
            f'ended them. For digests, use a void dtype, as .view("V{width}") does. If they do '
            "vary in length, pass .tolist()."
        )


def unwrapped(column: Any) -> Any:
    """What holds the data of a pandas column."""
    numpy, arrays = loaded("numpy"), loaded("pandas").arrays
    if isinstance(column.dtype, numpy.dtype):
        return column.to_numpy()
    array = getattr(column, "array", column)
    if isinstance(array, (arrays.IntegerArray, arrays.FloatingArray, arrays.BooleanArray)):
        # These types, such as Int64, hold their data as masked arrays do, so it needs no copy.
        return numpy.ma.MaskedArray(numpy.ma.getdata(array), array.isna())
    if isinstance(array, getattr(arrays, "ArrowExtensionArray", ())) and _arrow.is_available():
        return loaded("pyarrow").array(array)
    plain = getattr(array.dtype, "numpy_dtype", None)
    if plain is not None and plain.kind in "iufb":
        filled = array.to_numpy(dtype=plain, na_value=plain.type(0))
        return numpy.ma.MaskedArray(filled, array.isna())
    return array


def pieces(column: Any, rows: int = PIECE_ROWS) -> Iterator[Any]:
    for chunk in column.chunks if _arrow.is_column(column) else [column]:
        for start in range(0, len(chunk), rows):
            yield chunk[start : start + rows]
