"""A table in a text file, as databases, spreadsheets and people write them."""

import codecs
import csv
import gzip
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

# A file's layout is judged from so many rows.
SAMPLE_ROWS = 200
MISSING = {"", "na", "n/a", "#n/a", "null", "\\n"}
TOTALS = {"total", "totals", "subtotal", "grand total"}


class Unreadable(Exception):
    pass


class Row(NamedTuple):
    line: int
    cells: list[str]


class Cell(NamedTuple):
    line: int
    text: str

    def __str__(self) -> str:
        return f"{self.text[:40]!r} on line {self.line}"


def _number_pattern(mark: str, thousands: str) -> re.Pattern[str]:
    whole = f"[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands}'’ \u00a0\u202f][0-9]{{3}})+"
    fraction = f"(?:[{mark}]([0-9]*))?"
    return re.compile(f"([+-]?)(?=[{mark}]?[0-9])({whole})?{fraction}([eE][+-]?[0-9]+)?")


NUMBER = {"point": _number_pattern(".", ","), "comma": _number_pattern(",", ".")}


def is_number(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in NUMBER.values())


def parse_number(text: str, decimal: str) -> float | None:
    match = NUMBER[decimal].fullmatch(text)
    if not match:
        return None
    sign, whole, fraction, exponent = match.groups("")
    digits = whole if whole.isdigit() else re.sub("[^0-9]", "", whole)
    return float(f"{sign}{digits}.{fraction}{exponent}")


def _read_text(path: Path) -> str:
    data = path.read_bytes()
    if data.startswith(b"\x1f\x8b"):
        data = gzip.decompress(data)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if b"\0" in data:
        raise Unreadable("it is not text; save it as CSV")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _split(text: str, delimiter: str, strict: bool = False) -> Iterator[Row]:
    """Leaves out empty rows. Unless it is strict, an open quote swallows the rest of the text."""
    lines = (line.rstrip(" \n") + "\n" for line in io.StringIO(text, newline=None))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)
    start = 1
    try:
        for cells in reader:
            row = Row(start, [cell.strip() for cell in cells])
            start = reader.line_num + 1
            if any(row.cells):
                yield row
    except csv.Error as error:
        if strict:
            raise Unreadable(f"check the quotation marks from line {start}: {error}") from error


def _head(text: str, delimiter: str) -> list[Row]:
    return list(itertools.islice(_split(text, delimiter), SAMPLE_ROWS))


def _usual_width(rows: list[Row]) -> int:
    return Counter(len(row.cells) for row in rows).most_common(1)[0][0] if rows else 0


def _is_data(row: Row) -> bool:
    return any(is_number(cell) or re.match(r"\W?[0-9]", cell) for cell in row.cells)


def _is_one_column(head: list[Row]) -> bool:
    """Whether there is a header of one name, and every comma under it lies inside a number."""
    if not head or len(head[0].cells) > 1 or _is_data(head[0]):
        return False
    return all(len(row.cells) == 1 or is_number(",".join(row.cells)) for row in head)


class Table:
    def __init__(self, path: Path) -> None:
        self._text = _read_text(path)
        # Commas come last, since they also occur in numbers.
        self.delimiter = next((d for d in "\t;|" if _usual_width(_head(self._text, d)) > 1), ",")
        head = _head(self._text, self.delimiter)
        if self.delimiter == "," and _is_one_column(head):
            self.delimiter = "\t"
            head = _head(self._text, self.delimiter)
        self.width = _usual_width(head)

        # Titles may stand above the header, which is the first of the fullest rows before the data.
        uncommented = itertools.dropwhile(lambda row: row.cells[0].startswith("# "), head)
        full = [row for row in uncommented if len(row.cells) == self.width]
        above = list(itertools.takewhile(lambda row: not _is_data(row), full))
        if len(above) == len(full):
            raise Unreadable("no column holds plain numbers")
        header = max(above, key=lambda row: sum(map(bool, row.cells)), default=Row(0, []))
        self.header = header.cells
        self._header_line = header.line
        self._sample = [row.cells for row in full if row.line > header.line]

    def numeric_columns(self) -> list[int]:
        return [i for i, cells in enumerate(zip(*self._sample)) if any(map(is_number, cells))]

    def cells(self, column: int) -> tuple[list[Cell], int]:
        """The column's cells that are filled in, and the number of the others."""
        cells = []
        missing = 0
        for line, row in _split(self._text, self.delimiter, strict=True):
            if line <= self._header_line or row == self.header:
                continue
            if len(row) < self.width or any(row[self.width :]):
                raise Unreadable(f"line {line} does not have {self.width} cells, as most do")
            # A total would pass for by far the largest value.
            if any(cell.casefold().rstrip(":") in TOTALS for cell in row):
                raise Unreadable(f"line {line} looks like a total; remove it")
            if row[column].casefold() in MISSING:
                missing += 1
            else:
                cells.append(Cell(line, row[column]))
        return cells, missing
