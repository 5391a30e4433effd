"""Weighted sets to search: generated families, and two ways to cut real rows into sets."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]


class WeightedSet(NamedTuple):
    keys: Integers  # distinct, and not negative
    values: Floats


def _log_uniform(random: np.random.Generator, least: float, most: float) -> float:
    return math.exp(random.uniform(math.log(least), math.log(most)))


def _with_new_keys(random: np.random.Generator, old: WeightedSet, size: int) -> WeightedSet:
    """Low keys are popular, so that sets of different families have a little in common too."""
    keys, values = old
    while (lacking := size - len(keys)) > 0:
        drawn = (1e6 * random.random(lacking) ** 3).astype(np.int64)
        keys, first = np.unique(np.concatenate([keys, drawn]), return_index=True)
        values = np.concatenate([values, random.lognormal(0, 1.5, lacking)])[first]
    return WeightedSet(keys, values)


def _child_of(random: np.random.Generator, parent: WeightedSet) -> WeightedSet:
    """Replaces 1% to 50% of the keys. Half of all children also have every value changed."""
    kept = random.random(len(parent.keys)) > _log_uniform(random, 0.01, 0.5)
    values = parent.values[kept]
    if random.random() < 0.5:
        values = values * random.lognormal(0, _log_uniform(random, 0.02, 0.5), len(values))
    return _with_new_keys(random, WeightedSet(parent.keys[kept], values), len(parent.keys))


def families(least_keys: int, most_keys: int) -> Iterator[WeightedSet]:
    """Endless families of 5 to 500 sets, each but the first a changed copy of an earlier one.

    Most sets have more relatives than a search has candidates, so finding the family is not enough.
    """
    random = np.random.default_rng(least_keys)
    empty = WeightedSet(np.empty(0, np.int64), np.empty(0))
    while True:
        family = [_with_new_keys(random, empty, round(_log_uniform(random, least_keys, most_keys)))]
        for _ in range(round(_log_uniform(random, 5, 500)) - 1):
            family.append(_child_of(random, family[random.integers(len(family))]))
        yield from family


def _read_rows(path: Path) -> tuple[Integers, Integers, Floats]:
    periods, keys, values = np.loadtxt(path, ndmin=2, unpack=True)
    return periods.astype(np.int64), keys.astype(np.int64), values


def histories(path: Path) -> Iterator[WeightedSet]:
    """A set for each of the file's keys, in random order: its value in each period."""
    periods, keys, values = _read_rows(path)
    rows_by_key = np.split(np.argsort(keys, kind="stable"), np.cumsum(np.bincount(keys))[:-1])
    for key in np.random.default_rng(1).permutation(len(rows_by_key)):
        yield WeightedSet(periods[rows_by_key[key]], values[rows_by_key[key]])


def windows(path: Path) -> Iterator[WeightedSet]:
    """For each 1,500 random keys, their peaks in every run of the first 100 periods."""
    periods, keys, values = _read_rows(path)
    keys = np.random.default_rng(1).permutation(keys.max() + 1)[keys]
    for part in range(keys.max() // 1500 + 1):
        rows = (keys // 1500 == part) & (periods < 100)
        table = np.zeros((min(periods.max() + 1, 100), 1500))
        table[periods[rows], keys[rows] % 1500] = values[rows]
        for start in range(len(table)):
            for peaks in np.maximum.accumulate(table[start:]):
                if peaks.any():
                    yield WeightedSet(np.flatnonzero(peaks) + 1500 * part, peaks[peaks > 0])


class Truth:
    """The exact weighted Jaccard index of a query and each set, from a list of each key's sets."""

    def __init__(self, sets: list[WeightedSet]) -> None:
        keys = np.concatenate([each.keys for each in sets])
        order = np.argsort(keys)
        self._keys = keys[order]
        self._values = np.concatenate([each.values for each in sets])[order]
        self._owners = np.repeat(np.arange(len(sets)), [len(each.keys) for each in sets])[order]
        self._sums = np.array([each.values.sum() for each in sets])

    def similarities(self, query: WeightedSet) -> Floats:
        starts = np.searchsorted(self._keys, query.keys, "left")
        counts = np.searchsorted(self._keys, query.keys, "right") - starts
        rows = np.arange(counts.sum()) + np.repeat(starts - np.cumsum(counts) + counts, counts)
        shared = np.minimum(self._values[rows], np.repeat(query.values, counts))
        overlaps = np.bincount(self._owners[rows], shared, len(self._sums))
        unions: Floats = self._sums + query.values.sum() - overlaps
        return overlaps / unions
