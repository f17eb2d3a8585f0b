"""Columns of numbers, read with one decimal mark throughout."""

import math
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from data.reading.cells import MARKS, is_blank, is_hidden, is_number, parse_number
from data.reading.reading import Cell, ReadError, quote
from data.reading.table import Table
from data.reading.workbook_process import UNCALCULATED
from models.arrays import Floats

LARGEST = 1e15
_SCALES = {"thousands": 1e3, "millions": 1e6}
_BLANK = "Taken as blank:"
_EITHER_MARK = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_USUAL = {
    "point": (re.compile(r"(?:(?:[1-9]\d{0,2}+(?:,\d{3})++|\d{1,15}+)(?:\.\d++)?\n)*+"), ",", "."),
    "comma": (re.compile(r"(?:(?:[1-9]\d{0,2}+(?:\.\d{3})++|\d{1,15}+)(?:,\d++)?\n)*+"), ".", ","),
}
"""Lines of the commonest numbers, which are converted together, and their two marks."""


class Numbers:
    """Reads a table's numeric columns, all with one decimal mark."""

    def __init__(self, table: Table, counts: Sequence[str], shares: Sequence[str] = ()) -> None:
        self._table = table
        self._decimal = "point"
        self._hidden: dict[str, int] = {}
        self._parsed: dict[str, tuple[Floats, ReadError | None]] = {}
        marked = {
            column: [
                cell
                for cell in dict.fromkeys(table.cells.get(column, ()))
                if type(cell) is str and ("." in cell or "," in cell)
            ]
            for column in (*shares, *counts)
        }
        if any(marked.values()):
            self._decimal = table.reading.decide("decimal", lambda: self._mark(marked, shares))

    def _mark(self, marked: dict[str, list[str]], shares: Sequence[str]) -> str:
        """Take the decimal mark from the first cell that can be read only one way."""
        doubtful: list[tuple[str, str]] = []
        for column, cells in marked.items():
            for cell in cells:
                if doubtful and _EITHER_MARK.fullmatch(cell):
                    continue
                readable = [mark for mark in MARKS if parse_number(cell, mark) is not None]
                if len(readable) == 1:
                    return readable[0]
                if readable:
                    doubtful.append((column, cell))
        if not doubtful:
            return "point"

        # Only the likes of 1,234 and 1.234 are left. A share is small, and a count is whole.
        column, cell = doubtful[0]
        if column in shares:
            return "comma" if "," in cell else "point"
        if "," in cell:
            return "point"
        if self._table.delimiter == ";" or self._has_decimal_commas():
            return "comma"
        index = self._table.cells[column].index(cell)
        raise self._table.error(
            index, column, "may have a decimal point or mark thousands", "decimal"
        )

    def _has_decimal_commas(self) -> bool:
        """Whether any other column shows that the point marks thousands."""
        cells = (
            cell for name in list(self._table.cells)[:100] for cell in self._table.sampled(name)
        )
        return any(
            isinstance(cell, str) and is_number(cell) and parse_number(cell, "point") is None
            for cell in cells
        )

    def counts(self, column: str, required: bool = False, signed: bool = False) -> Floats:
        """A column of counts, NaN where empty, hidden or absent."""
        table = self._table
        if column not in table.cells:
            return np.full(len(table.rows), np.nan)
        for cell in dict.fromkeys(table.cells[column]):
            if type(cell) is str and cell[-1:] == "%" and is_number(cell):
                index = table.cells[column].index(cell)
                raise table.error(index, column, "is a percentage, where a count belongs")
        values = self._checked(column, required, signed)
        if scale := self._scale(column):
            header = quote(table.headers[column])
            table.reading.notes.append(f"Column {header} was read as {scale}.")
        return np.round(values * _SCALES[scale], 6) if scale else values

    def loosely(self, column: str) -> Floats:
        """A column that may not be needed: NaN for whatever is no number."""
        values = self._parse(column)[0] * _SCALES.get(self._scale(column) or "", 1)
        return np.where(np.abs(values) > LARGEST, np.nan, values)

    def _scale(self, column: str) -> str | None:
        said = self._table.said(column)
        return next((scale for scale in _SCALES if said.has(scale)), None)

    def shares(self, column: str, required: bool = True) -> Floats:
        """A column of shares, as fractions. An estimated share may exceed 1."""
        values = self._checked(column, required, signed=False)
        signed = {cell for cell in set(self._table.cells[column]) if str(cell).endswith("%")}
        bare = np.array([cell not in signed for cell in self._table.cells[column]])
        bare &= ~np.isnan(values)
        if not bare.any():
            return values
        unit = self._table.reading.options.get("shares") or self._unit(column, values * bare, bare)
        self._table.reading.decided["shares"] = unit
        return np.where(bare & (unit == "percent"), np.round(values / 100, 15), values)

    def _unit(self, column: str, values: Floats, bare: np.ndarray) -> str:
        table = self._table
        largest, middle, top = (
            values[bare].max(),
            np.median(values[bare]),
            int(np.nanargmax(values)),
        )
        if table.said(column).has("percent"):
            # A spreadsheet stores 45% as 0.45, whatever the header says.
            if largest <= 1:
                header = quote(table.headers[column])
                table.reading.notes.append(
                    f"No value under {header} is over 1, so they were read as fractions:"
                    " 0.45 is 45%."
                )
                return "fraction"
            if largest > 1.3 or values[bare].min() < 0.3:
                return "percent"
            raise table.error(top, column, f"may be {largest:g}% or {100 * largest:g}%", "shares")
        if largest <= 2 or (middle <= 1 and largest < 10):
            return "fraction"
        if middle > 2 or values[bare & (values > 0)].min() > 1:
            return "percent"
        raise table.error(top, column, "looks like a percentage, among fractions", "shares")

    def _checked(self, column: str, required: bool, signed: bool) -> Floats:
        values, fault = self._parse(column)
        if fault:
            raise fault
        for wrong, problem in (
            (np.isnan(values) & required, "needs a number"),
            ((values < 0) & (not signed), "is negative"),
            (np.abs(values) > LARGEST, "is too large"),
        ):
            if wrong.any():
                raise self._table.error(int(wrong.argmax()), column, problem)
        self._note_hidden(column, values)
        return values

    def _note_hidden(self, column: str, values: Floats) -> None:
        cells = self._table.cells[column]
        blanks = (cells[index] for index in np.flatnonzero(np.isnan(values)))
        if hidden := [cell for cell in blanks if cell != "" and is_hidden(cell)]:
            self._hidden[column] = len(hidden)
            count, cautions = sum(self._hidden.values()), self._table.reading.cautions
            many = f"{count:,} hidden cells" if count > 1 else "1 hidden cell"
            cautions[:] = [each for each in cautions if not each.startswith(_BLANK)]
            cautions.append(f"{_BLANK} {many}, such as {quote(hidden[0])}.")

    def _parse(self, column: str) -> tuple[Floats, ReadError | None]:
        """A column's numbers, and the refusal of its first cell that is none."""
        if column not in self._parsed:
            self._table.reading.check_time()
            cells = self._table.cells[column]
            codes, distinct = pd.factorize(np.array(cells, dtype=object))
            values, unread = self._convert(distinct.tolist())
            fault = unread and self._table.error(cells.index(unread), column, self._problem(unread))
            self._parsed[column] = values[codes], fault or None
        return self._parsed[column]

    def _convert(self, cells: list[Cell]) -> tuple[Floats, str]:
        texts = [cell for cell in cells if type(cell) is str and cell]
        usual, group, point = _USUAL[self._decimal]
        numbers: dict[Cell, float | None] = {"": math.nan}
        lines = "\n".join([*texts, ""])
        if lines.count("\n") == len(texts) and usual.fullmatch(lines):
            plain = lines.replace(group, "").replace(point, ".").split()
            numbers.update(zip(texts, map(float, plain), strict=True))
        else:
            numbers.update((text, self._value(text)) for text in texts)
        unread = next((text for text in texts if numbers[text] is None), "")
        return np.array([numbers.get(cell, cell) for cell in cells], dtype=float), unread

    def _value(self, text: str) -> float | None:
        if (value := parse_number(text.rstrip("*†") or text, self._decimal)) is not None:
            return value
        return math.nan if is_blank(text) else None

    def _problem(self, text: str) -> str:
        if text == UNCALCULATED:
            return (
                "is a formula that was never calculated. Open the file in a spreadsheet, and save"
                " it again"
            )
        if is_number(text):
            return f"does not fit the decimal {self._decimal} that is used elsewhere"
        return "is not a number"
