"""Numbers as people write them: 1,234,567 and 12,34,567; 1.234,5; 45%."""

import math
import re
from collections.abc import Sequence

import numpy as np

from data.reading.reading import Cell
from data.reading.table import Table
from models.arrays import Floats

LARGEST = 1e15
_MISSING = {"", "-", "–", "—", "..", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"}
_PLAIN = str.maketrans(
    dict.fromkeys("\xa0\u202f\u2009\u066c'’", " ")
    | dict.fromkeys("\u066b\uff0e", ".")  # the Arabic and the full-width decimal point
    | {"−": "-"}
)


def _pattern(group: str, decimal: str) -> re.Pattern[str]:
    grouped = rf"(?!0)\d{{1,3}}(?:[{group} ]\d{{2,3}})*[{group} ]\d{{3}}"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{decimal}]?\d)(?P<whole>{grouped}|\d*)(?:[{decimal}](?P<part>\d*))?"
        r"(?P<power>[eE][+-]?\d{1,3})? ?(?P<percent>%?)"
    )


_PATTERNS = {"point": _pattern(",", "."), "comma": _pattern(".", ",")}


def _parse(cell: str, decimal: str) -> float | None:
    text = cell if cell.isascii() and "'" not in cell else cell.translate(_PLAIN)
    if len(text) > 50 or not (match := _PATTERNS[decimal].fullmatch(text)):
        return None
    sign, whole, part, power, percent = match.groups("")
    digits = whole.replace(",", "").replace(".", "").replace(" ", "")
    return float(f"{sign}0{digits}.{part}e{int(power[1:] or 0) - 2 * len(percent)}")


class Numbers:
    """Reads a table's numeric columns, all with one decimal mark."""

    def __init__(self, table: Table, counts: Sequence[str], shares: Sequence[str] = ()) -> None:
        self._table = table
        marked = [
            (column, index, cell)
            for column in (*shares, *counts)
            for index, cell in enumerate(table.cells.get(column, ()))
            if isinstance(cell, str) and ("." in cell or "," in cell)
        ]
        self._decimal = "point"
        if marked:
            self._decimal = table.reading.decide("decimal", lambda: self._mark(marked, shares))

    def _mark(self, marked: list[tuple[str, int, str]], shares: Sequence[str]) -> str:
        """Take the decimal mark from the first cell that can be read only one way."""
        doubtful = []
        for column, index, cell in marked:
            readable = [mark for mark in _PATTERNS if _parse(cell, mark) is not None]
            if len(readable) == 1:
                return readable[0]
            if readable:
                doubtful.append((column, index, cell))
        if not doubtful:
            return "point"

        # Only the likes of 1,234 and 1.234 are left. A share is small, and a count is whole.
        column, index, cell = doubtful[0]
        if column in shares:
            return "comma" if "," in cell else "point"
        if "," in cell:
            return "point"
        if self._table.delimiter == ";":
            return "comma"
        raise self._table.error(
            index, column, "may have a decimal point or mark thousands", "decimal"
        )

    def counts(self, column: str, required: bool = False, signed: bool = False) -> Floats:
        """A column of counts, NaN where empty or absent."""
        for index, cell in enumerate(self._table.cells.get(column, ())):
            if isinstance(cell, str) and cell.endswith("%"):
                raise self._table.error(index, column, "is a percentage, where a count belongs")
        return self._column(column, required, signed)

    def shares(self, column: str) -> Floats:
        """A required column of shares, as fractions. An estimated share may exceed 1."""
        values = self._column(column, required=True, signed=False)
        bare = np.array([not str(cell).endswith("%") for cell in self._table.cells[column]])
        if not bare.any():
            return values

        def unit() -> str:
            largest, middle = values[bare].max(), np.median(values[bare])
            headed = re.search("%|percent|pct", self._table.headers[column], re.IGNORECASE)
            if largest <= 2 or (middle <= 1 and largest < 10 and not headed):
                return "fraction"
            if headed or values[bare & (values > 0)].min() > 1:
                return "percent"
            index = int(np.argmax(values * bare))
            raise self._table.error(
                index, column, "looks like a percentage, among fractions", "shares"
            )

        percent = self._table.reading.decide("shares", unit) == "percent"
        return np.where(bare & percent, np.round(values / 100, 15), values)

    def _column(self, column: str, required: bool, signed: bool) -> Floats:
        cells = self._table.cells.get(column, [""] * len(self._table.rows))
        values = np.array([self._value(column, *each) for each in enumerate(cells)])
        for wrong, problem in (
            (np.isnan(values) & required, "needs a number"),
            ((values < 0) & (not signed), "is negative"),
            (np.abs(values) > LARGEST, "is too large"),
        ):
            if wrong.any():
                raise self._table.error(int(wrong.argmax()), column, problem)
        return values

    def _value(self, column: str, index: int, cell: Cell) -> float:
        if isinstance(cell, float) or cell.isdecimal():
            return float(cell)
        if cell.lower() in _MISSING:
            return math.nan
        if (value := _parse(cell, self._decimal)) is not None:
            return value
        if any(_parse(cell, mark) is not None for mark in _PATTERNS):
            problem = f"does not fit the decimal {self._decimal} that is used elsewhere"
            raise self._table.error(index, column, problem)
        raise self._table.error(index, column, "is not a number")
