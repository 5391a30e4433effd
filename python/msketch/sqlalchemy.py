"""A SQLAlchemy column type for MaxSketch objects.

Importing it patches SQLAlchemy for the whole process. That teaches it to reflect the type, to pass
a sketch as an argument, to convert domains and arrays of sketches, which functions return one, and
to save one that was changed in place.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from inspect import isfunction
from typing import Any

from sqlalchemy import Float, cast
from sqlalchemy.dialects import postgresql
from sqlalchemy.dialects.postgresql.base import ischema_names
from sqlalchemy.sql import sqltypes
from sqlalchemy.sql.functions import GenericFunction
from sqlalchemy.types import TypeDecorator, UserDefinedType

from ._orm import watch_columns
from ._sketch import MaxSketch
from ._wire import from_text, split_array, to_binary, to_text

__all__ = ["MAXSKETCH"]

_RETURN_A_SKETCH = "add agg agg_array convert empty merge params remove resize union".split()
_OF_THE_BASE_TYPE = (
    "bind_processor literal_processor result_processor comparator_factory operator_classes".split()
)


class MAXSKETCH(UserDefinedType):  # type: ignore[misc]
    """PostgreSQL's maxsketch."""

    cache_ok = True
    hashable = False

    class comparator_factory(UserDefinedType.Comparator):  # type: ignore[misc]
        def distance(self, other: Any) -> Any:
            """The operator <->."""
            return self.op("<->")(other)

        def operate(self, op: Any, *others: Any, **options: Any) -> Any:
            # SQLAlchemy would take the result for another sketch.
            if getattr(op, "opstring", None) == "<->" and op.return_type is None:
                op = copy(op)
                op.return_type = Float()
            return super().operate(op, *others, **options)

    @property
    def python_type(self) -> type[MaxSketch]:
        return MaxSketch

    def get_col_spec(self, **options: Any) -> str:
        return "maxsketch"

    def bind_expression(self, value: Any) -> Any:
        # The server cannot always tell a parameter's type, as in ARRAY[...].
        return cast(value, self)

    def bind_processor(self, dialect: Any) -> Callable[[Any], str | None]:
        return lambda sketch: None if sketch is None else to_text(sketch)

    def literal_processor(self, dialect: Any) -> Callable[[Any], str]:
        # Without a backslash, it reads the same under any setting.
        return lambda sketch: f"decode('{to_binary(sketch).hex()}', 'hex')::maxsketch"

    def result_processor(self, dialect: Any, coltype: Any) -> Callable[[Any], MaxSketch | None]:
        # On a connection that msketch.psycopg has registered, the value is a sketch already.
        return lambda value: from_text(value) if isinstance(value, str) else value


# SQLAlchemy asks a type neither how to split an array of it that the driver left as text, nor how
# to treat a domain over it. So we wrap its classes' attributes, and change them only for sketches.


def _is_sketch(data_type: Any) -> bool:
    base = getattr(data_type, "data_type", None)
    return isinstance(data_type, MAXSKETCH) if base is None else _is_sketch(base)


def _holds_sketches(data_type: Any) -> bool:
    if isinstance(data_type, TypeDecorator):
        return _holds_sketches(data_type.impl)
    item_type = getattr(data_type, "item_type", None)
    return _is_sketch(data_type) if item_type is None else _holds_sketches(item_type)


def _split_arrays() -> None:
    usual = postgresql.ARRAY.result_processor

    def result_processor(self: Any, dialect: Any, coltype: Any) -> Any:
        convert = usual(self, dialect, coltype)
        if not _is_sketch(self.item_type):
            return convert
        return lambda value: convert(split_array(value) if isinstance(value, str) else value)

    postgresql.ARRAY.result_processor = result_processor


class _AsTheBaseType:
    """An attribute of DOMAIN that a domain over sketches takes from its base type."""

    def __init__(self, name: str) -> None:
        self.name, self.usual = name, getattr(postgresql.DOMAIN, name)

    def __get__(self, domain: Any, owner: type) -> Any:
        if _is_sketch(domain):
            return getattr(domain.data_type, self.name)
        return self.usual.__get__(domain, owner) if isfunction(self.usual) else self.usual


def _register() -> None:
    ischema_names["maxsketch"] = MAXSKETCH
    # The table of the types of Python's values has no public way in.
    sqltypes._type_map[MaxSketch] = MAXSKETCH()
    for name in _RETURN_A_SKETCH:
        # To define such a class is to register it.
        type(f"maxsketch_{name}", (GenericFunction,), {"type": MAXSKETCH(), "inherit_cache": True})
    _split_arrays()
    watch_columns(_holds_sketches)
    for name in _OF_THE_BASE_TYPE:
        # SQLAlchemy 1.4 has no DOMAIN, and reflects one as its base type. The last name is 2.1's.
        if hasattr(getattr(postgresql, "DOMAIN", None), name):
            setattr(postgresql.DOMAIN, name, _AsTheBaseType(name))


_register()
