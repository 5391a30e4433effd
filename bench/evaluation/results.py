"""Reads the lines that `report` in experiments.hpp writes."""

import sys
from typing import NamedTuple


class Result(NamedTuple):
    measure: str
    place: str
    method: str
    size: int
    values: list[float]


def read_results() -> list[Result]:
    lines = (line.decode(errors="replace").split("\t") for line in sys.stdin.buffer)
    return [
        Result(measure, place, method, int(size), [float(value) for value in values])
        for measure, place, method, size, *values in lines
    ]
