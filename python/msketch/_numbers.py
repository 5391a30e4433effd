"""Reads the numbers in rows and arguments, and knows what marks a missing one."""

import numbers
import operator
import sys
from decimal import Decimal
from typing import Any, NoReturn, Optional


def loaded(module: str) -> Any:
    """The module, or None. A program that has not imported NumPy or pandas needs neither."""
    return sys.modules.get(module)


def is_numpy(value: object, type_name: str) -> bool:
    return isinstance(value, getattr(loaded("numpy"), type_name, ()))


def is_pandas(column: object) -> bool:
    pandas = loaded("pandas")
    return pandas is not None and isinstance(
        column, (pandas.Series, pandas.Index, pandas.api.extensions.ExtensionArray)
    )


def is_missing(value: object) -> bool:
    """Whether it is None, pandas' NA or NaT, or a masked element of an array."""
    return (
        value is None
        or value is getattr(loaded("pandas"), "NA", None)
        or value is getattr(loaded("pandas"), "NaT", None)
        or value is getattr(loaded("numpy.ma"), "masked", None)
    )


def reject_type(name: str, expected: str, value: object, hint: str = "") -> NoReturn:
    actual = "None" if value is None else type(value).__name__
    raise TypeError(f"{name} must be {expected}, not {actual}" + (f". {hint}" if hint else ""))


def is_integer(value: object) -> bool:
    # NumPy counts a duration as an integer.
    excluded = isinstance(value, bool) or is_numpy(value, "timedelta64")
    return isinstance(value, numbers.Integral) and not excluded


def int64(name: str, value: Any, hint: str = "") -> int:
    if not is_integer(value):
        reject_type(name, "an int", value)
    number = operator.index(value)
    if not -(2**63) <= number < 2**63:
        # Python refuses to print a very long int.
        actual = number if number.bit_length() <= 128 else f"an int of {number.bit_length()} bits"
        raise ValueError(
            f"{name} must be between -2**63 and 2**63 - 1, not {actual}"
            + (f". {hint}" if hint else "")
        )
    return number


def real(name: str, value: Any) -> float:
    if not isinstance(value, (numbers.Real, Decimal)) or is_numpy(value, "timedelta64"):
        reject_type(name, "a real number", value)
    try:
        return float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a float") from None


def convert_value(value: Any, name: str = "value") -> float:
    """A row's value. A missing one is 0, which has no effect either."""
    if is_missing(value):
        return 0.0
    return float(value) if is_numpy(value, "bool_") else real(name, value)


def row_limit(n: Optional[int]) -> int:
    limit = sys.maxsize if n is None else int64("n", n)
    if limit < 0:
        raise ValueError(f"n must be at least 0, not {limit}")
    return limit
