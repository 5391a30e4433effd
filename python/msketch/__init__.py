"""Mergeable sketches of each key's largest value, byte for byte those of the PostgreSQL extension.

>>> sketch = MaxSketch()
>>> sketch.update(["ann", "ann", "bob"], [4, 10, 7])
>>> sketch.sum()
17.0

`msketch.psycopg` and `msketch.sqlalchemy` store and load them.
"""

from ._keys import DistantDate, Key
from ._records import Bounds, Change, HillEstimate, Info, Item, Sampled
from ._sketch import MaxSketch, by_group, common, common_bounds, k_for, merge

__all__ = [
    "Bounds",
    "Change",
    "DistantDate",
    "HillEstimate",
    "Info",
    "Item",
    "Key",
    "MaxSketch",
    "Sampled",
    "by_group",
    "common",
    "common_bounds",
    "k_for",
    "merge",
]

# A pickle names its class's module. The private ones may move, but this one stays.
for _class in (Bounds, Change, DistantDate, HillEstimate, Info, Item, MaxSketch, Sampled):
    _class.__module__ = __name__
