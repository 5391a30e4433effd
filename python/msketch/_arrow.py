"""Reads the columns that speak Arrow. pyarrow imports and converts them, and NumPy views them."""

import importlib
from functools import cache
from typing import Any, NoReturn

from . import _arrays
from ._arrays import Keys, masked
from ._keys import BYTES, INTEGER, KEY_TYPES, TEXT, TIME_HINT, UUID_KEY
from ._types import is_of, loaded

OLDEST_PYARROW = 18

# For each type of varying length, the type of key and the dtype of its offsets or views.
LAYOUTS = {
    "string": (TEXT, "int32"),
    "large_string": (TEXT, "int64"),
    "string_view": (TEXT, "V16"),
    "binary": (BYTES, "int32"),
    "large_binary": (BYTES, "int64"),
    "binary_view": (BYTES, "V16"),
}


@cache
def is_available() -> bool:
    try:
        importlib.import_module("numpy")
        return int(importlib.import_module("pyarrow").__version__.split(".")[0]) >= OLDEST_PYARROW
    except ImportError:
        return False


def speaks_arrow(column: Any) -> bool:
    # Polars exports objects as their addresses, and these integers in a format of its own.
    if is_of(column, "polars", "Series") and str(column.dtype) in ("Object", "Int128", "UInt128"):
        return False
    return hasattr(type(column), "__arrow_c_stream__") or hasattr(type(column), "__arrow_c_array__")


def is_column(column: Any) -> bool:
    return is_of(column, "pyarrow", "ChunkedArray") and is_available()


def imported(column: Any) -> Any:
    """A ChunkedArray on the same buffers. It reads a stream to its end, as that may come once."""
    pyarrow = loaded("pyarrow")
    if is_column(column):
        return column
    if hasattr(type(column), "__arrow_c_stream__"):
        return pyarrow.chunked_array(column)
    array = column if isinstance(column, pyarrow.Array) else pyarrow.array(column)
    return pyarrow.chunked_array([array])


def needs_objects(data_type: Any) -> bool:
    """Whether it is an extension, whose meaning only its objects tell, or cannot be decoded."""
    types = loaded("pyarrow").types
    if not is_encoded(data_type):
        return hasattr(data_type, "extension_name") and not is_uuid(data_type)
    inner = data_type.value_type
    if types.is_run_end_encoded(data_type) and (is_uuid(inner) or str(inner).endswith("_view")):
        return True
    return any(test(inner) for test in (is_encoded, types.is_nested, types.is_null, needs_objects))


def is_encoded(data_type: Any) -> bool:
    types = loaded("pyarrow").types
    return bool(types.is_dictionary(data_type) or types.is_run_end_encoded(data_type))


def has_nanosecond_times(data_type: Any) -> bool:
    return str(data_type.value_type if is_encoded(data_type) else data_type) == "time64[ns]"


def is_uuid(data_type: Any) -> bool:
    return getattr(data_type, "extension_name", None) == "arrow.uuid"


def decoded(array: Any) -> Any:
    types = loaded("pyarrow").types
    if types.is_run_end_encoded(array.type):
        return importlib.import_module("pyarrow.compute").run_end_decode(array)
    if types.is_dictionary(array.type):
        checked_codes(array)
        return array.dictionary_decode()
    return array


def to_objects(array: Any) -> list[Any]:
    if loaded("pyarrow").types.is_dictionary(array.type):
        checked_codes(array)
    if has_nanosecond_times(array.type):
        # Python's times end at microseconds. This cast refuses to drop the rest, unlike to_pylist.
        array = decoded(array).cast("time64[us]")
    objects: list[Any] = array.to_pylist()
    return objects


def checked_codes(array: Any) -> tuple[Any, Any]:
    """A dictionary array's codes, and which are missing. pyarrow does not check them on import."""
    codes, missing = numbers(array.indices), nulls(array.indices)
    if len(codes) and not 0 <= codes.min() <= codes.max() < len(array.dictionary):
        outside = (codes < 0) | (codes >= len(array.dictionary))
        if (outside if missing is None else outside & ~missing).any():
            raise ValueError("the column is malformed: it points outside its dictionary")
    return codes, missing


def items(array: Any, dtype: str, extra: int = 0) -> Any:
    """A view of the array's main buffer, for its own rows."""
    numpy = loaded("numpy")
    start = array.offset * numpy.dtype(dtype).itemsize
    return numpy.frombuffer(array.buffers()[1], dtype, len(array) + extra, start)


def nulls(array: Any) -> Any:
    if array.null_count == 0:
        return None
    numpy = loaded("numpy")
    first, skipped = divmod(array.offset, 8)
    bitmap = numpy.frombuffer(array.buffers()[0], "uint8", (skipped + len(array) + 7) // 8, first)
    return numpy.unpackbits(~bitmap, bitorder="little")[skipped:][: len(array)].view("bool")


def is_number(data_type: Any) -> bool:
    types = loaded("pyarrow").types
    return bool(types.is_integer(data_type) or types.is_floating(data_type))


def numbers(array: Any) -> Any:
    types = loaded("pyarrow").types
    kind = "f" if types.is_floating(array.type) else "iu"[types.is_unsigned_integer(array.type)]
    return items(array, f"{kind}{array.type.bit_width // 8}")


def reject(name: str, expected: str, data_type: Any, hint: str = "") -> NoReturn:
    raise TypeError(f"{name} must be {expected}, not Arrow's {data_type}. {hint}".rstrip())


def read_values(array: Any) -> tuple[Any, Any]:
    numpy, types = loaded("numpy"), loaded("pyarrow").types
    if array.null_count == len(array):
        return numpy.zeros(len(array)), None
    if types.is_dictionary(array.type) and str(array.type.value_type) in LAYOUTS:
        reject("value", "a real number", array.type)
    array = decoded(array)
    if types.is_decimal(array.type):
        # Arrow's direct cast can miss the nearest float, which Python and the server both take.
        array = array.cast("string").cast("float64")
    elif types.is_boolean(array.type):
        array = array.cast("float64")
    if not is_number(array.type):
        reject("value", "a real number", array.type)
    return _arrays.native(numbers(array), "float64"), nulls(array)


def read_keys(array: Any) -> Keys:
    numpy, types = loaded("numpy"), loaded("pyarrow").types
    if array.null_count == len(array):
        return Keys(INTEGER, None, [], numpy.ones(len(array), "bool"))
    if types.is_dictionary(array.type) and is_read_in_place(array.type.value_type):
        return _arrays.look_up(read_keys(array.dictionary), *checked_codes(array))
    array = decoded(array)
    data_type = array.type
    if str(data_type) in LAYOUTS:
        key_type, dtype = LAYOUTS[str(data_type)]
        places = _arrays.native(items(array, dtype, extra=0 if dtype == "V16" else 1), dtype)
        return Keys(key_type, places, [each or b"" for each in array.buffers()[2:]], nulls(array))
    if is_uuid(data_type):
        return read_keys(array.storage)._replace(key_type=UUID_KEY)
    if types.is_fixed_size_binary(data_type):
        offsets = numpy.arange(array.offset, array.offset + len(array) + 1) * data_type.byte_width
        return Keys(BYTES, offsets, [array.buffers()[1] or b""], nulls(array))
    if types.is_date(data_type):
        days = array.cast("date32")
        return _arrays.read_keys(masked(items(days, "int32").astype("datetime64[D]"), nulls(days)))
    if is_number(data_type):
        return _arrays.read_keys(masked(numbers(array), nulls(array)))
    if types.is_decimal(data_type):
        reject("key", KEY_TYPES, data_type, 'If they are whole numbers, cast them to "int64".')
    reject("key", KEY_TYPES, data_type, TIME_HINT if types.is_timestamp(data_type) else "")


def is_read_in_place(data_type: Any) -> bool:
    """Only such a dictionary is kept: each piece would convert any other again, used or not."""
    return str(data_type) in LAYOUTS or str(data_type) == "int64"
