"""Prints one column of a table file, a number a line, or says why it cannot be sure of them."""

import argparse
import csv
import math
import re
import sys
import zlib
from pathlib import Path

from scripts.tail.table import Cell, Table, Unreadable, is_number, parse_number


def choose_column(table: Table, wanted: str | None) -> int:
    names = [name.casefold() for name in table.header]
    label = "value" if wanted is None else wanted.strip().casefold()
    if names.count(label) == 1:
        return names.index(label)
    if wanted is None:
        numeric = table.numeric_columns()
        if not numeric:
            raise Unreadable("no column holds plain numbers")
        if len(numeric) == 1:
            return numeric[0]
    elif re.fullmatch("[0-9]{1,9}", label) and 1 <= int(label) <= table.width:
        return int(label) - 1
    choices = ", ".join(map(repr, table.header)) + ", or " if table.header else ""
    raise Unreadable(f"choose a column with --column: {choices}a position from 1 to {table.width}")


def parse_all(cells: list[Cell], decimal: str) -> list[float]:
    """Stops short at the first cell that is no number."""
    numbers = []
    for cell in cells:
        number = parse_number(cell.text, decimal)
        if number is None:
            break
        numbers.append(number)
    return numbers


def to_numbers(cells: list[Cell], decimal: str | None, delimiter: str) -> list[float]:
    # 1.234 may be over a thousand if it stands beside 999, or in a file with semicolons.
    surely_points = delimiter != ";" and all("." in c.text and "," not in c.text for c in cells)
    marks = [decimal] if decimal else ["point"] if surely_points else ["point", "comma"]
    readings = [parse_all(cells, mark) for mark in marks]
    numbers = max(readings, key=len)
    if len(numbers) < len(cells):
        cell = cells[len(numbers)]
        fault = "has the wrong decimal mark" if is_number(cell.text) else "is not a plain number"
        raise Unreadable(f"{cell} {fault}")
    for reading in readings:
        if len(reading) == len(cells) and reading != numbers:
            cell = next(cell for cell, a, b in zip(cells, numbers, reading) if a != b)
            raise Unreadable(f"{cell} has two readings; pass --decimal point or --decimal comma")
    for cell, number in zip(cells, numbers):
        if number < 0 or math.isinf(number):
            raise Unreadable(f"{cell} is negative or too large")
    return numbers


def main() -> None:
    parser = argparse.ArgumentParser(prog="plot-tail", usage=argparse.SUPPRESS)
    parser.add_argument("--column")
    parser.add_argument("--decimal", choices=("point", "comma"))
    parser.add_argument("file", type=Path)
    options = parser.parse_args()
    try:
        table = Table(options.file)
        column = choose_column(table, options.column)
        cells, missing = table.cells(column)
        numbers = to_numbers(cells, options.decimal, table.delimiter)
    except (Unreadable, OSError, EOFError, UnicodeError, csv.Error, zlib.error) as error:
        reason = error.strerror if isinstance(error, OSError) and error.strerror else error
        sys.exit(f"plot-tail: cannot read {options.file}: {reason}")
    positive = [number for number in numbers if number > 0]
    name = repr(table.header[column]) if table.header else column + 1
    print(
        f"Column {name}: {len(positive)} positive values; "
        f"left out {len(numbers) - len(positive)} zeros and {missing} empty cells",
        file=sys.stderr,
    )
    if len(positive) < 64:
        sys.exit("plot-tail: a tail index needs at least 64 positive values")
    sys.stdout.writelines(f"{number!r}\n" for number in positive)


if __name__ == "__main__":
    main()
