"""From rows to named columns: find the header, and set aside titles, totals and notes."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from data.names import name_key
from data.reading import sheets
from data.reading.reading import Cell, ReadError, Reading, quote, some

_HEADER_SEARCH = 60
_TOTAL = re.compile(r"(grand |sub-? ?)?(totals?|sum|all districts|overall)\b", re.IGNORECASE)
_NOTE = re.compile(r"[*#†]|(sources?|notes?|(last )?updated|generated|exported)\b", re.IGNORECASE)
_INVISIBLE = " \t\r\n\xa0\u200b\u200e\u200f\ufeff"


@dataclass(frozen=True)
class Column:
    """A column that a kind of file may have, and what people call it, best name first."""

    name: str
    label: str
    synonyms: str = ""
    required: bool = False

    @property
    def keys(self) -> list[str]:
        """Every name, ready to compare with a header."""
        return [name_key(name) for name in (self.name, *self.synonyms.split(",")) if name]


@dataclass(frozen=True)
class Table:
    """The data rows of the columns that were found."""

    reading: Reading
    headers: dict[str, str]
    cells: dict[str, list[Cell]]
    rows: list[int]
    """Each data row's number in the file."""
    delimiter: str | None
    ends_short: bool
    """Whether the last row has fewer cells than the header."""

    def error(self, index: int, column: str, problem: str, option: str | None = None) -> ReadError:
        """A refusal that names the row, the column and the cause."""
        where = f"Row {self.rows[index]}, column {quote(self.headers[column])}"
        cell = self.cells[column][index]
        return ReadError(f"{where}: {quote(cell) if cell != '' else 'the cell'} {problem}.", option)

    def texts(self, column: str) -> list[str]:
        """A column as text, with runs of white space closed up. It is empty if absent."""
        return [_text(cell) for cell in self.cells.get(column, [""] * len(self.rows))]

    def labels(self, column: str) -> list[str]:
        """A column of names that recur, each in its most common spelling."""
        texts = self.texts(column)
        usual: dict[str, str] = {}
        spelling = {
            text: usual.setdefault(name_key(text) or text, text)
            for text, _ in Counter(texts).most_common()
        }
        return [spelling[text] for text in texts]


def read_table(content: bytes, columns: Sequence[Column], reading: Reading) -> Table:
    """Find these columns in a file."""
    found = sheets.candidates(content, reading)
    tops = _tops(found)
    wanted = {key for column in columns for key in column.keys}
    wanted |= {_key(v) for option, v in reading.options.items() if option.startswith("column_")}
    scores = {
        (name, number): _header_score(row, wanted)
        for name, top in tops.items()
        for number, row in enumerate(top, 1)
    }
    if not scores:
        raise ReadError("The file is empty.")
    name, number = max(scores, key=scores.__getitem__)
    is_workbook = "sheet" in reading.offered
    if is_workbook:
        reading.decided["sheet"] = name

    top = tops[name]
    for above, row in enumerate(top[: number - 1], 1):
        if any(map(_text, row)):
            reading.leave_out(above, "a title")
    header = [_text(cell) for cell in top[number - 1]]
    while header and not header[-1]:
        header.pop()
    positions = _positions(header, columns, reading)
    body = enumerate(chain(top[number:], found[name]), number + 1)
    return _collect(body, header, positions, reading, None if is_workbook else name)


def _tops(found: dict[str, sheets.Rows]) -> dict[str, list[Sequence[Cell]]]:
    """The first rows of each candidate. A fault is kept back until that candidate is chosen."""
    tops: dict[str, list[Sequence[Cell]]] = {name: [] for name in found}
    for name, top in tops.items():
        try:
            top.extend(islice(found[name], _HEADER_SEARCH))
        except ReadError as error:
            if not top:
                raise
            found[name] = _raising(error)
    return tops


def _raising(error: ReadError) -> sheets.Rows:
    yield from ()
    raise error


def _text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split()).strip(_INVISIBLE)


def _key(header: str) -> str:
    """A header without a year or a plain unit in brackets. Any other unit must not be missed."""
    return name_key(re.sub(r"[(\[]\s*([12]\d{3}|n|no\.?|number|count|percent)\s*[)\]]", "", header))


def _header_score(row: Sequence[Cell], wanted: set[str]) -> tuple[int, int]:
    words = [cell for cell in row[:200] if isinstance(cell, str) and re.search(r"[^\W\d]", cell)]
    return len({_key(word[:200]) for word in words} & wanted), len(words)


def _positions(header: list[str], columns: Sequence[Column], reading: Reading) -> dict[str, int]:
    reading.offered["header"] = list(dict.fromkeys(filter(None, header)))[:200]
    keys = [_key(cell[:200]) for cell in header]
    positions, problems = {}, []
    for column in columns:
        option = f"column_{column.name}"
        chosen = reading.options.get(option)
        if chosen == "none" and not column.required:
            continue
        names = [_key(chosen)] if chosen else column.keys
        key = next((name for name in names if name and name in keys), None)
        if key is not None and keys.count(key) == 1:
            positions[column.name] = keys.index(key)
            reading.decided[option] = header[keys.index(key)]
        elif key is not None:
            twice = quote(header[keys.index(key)])
            problems.append(ReadError(f"Two columns are headed {twice}. Rename one of them."))
        elif chosen or column.required:
            missing = f"No column is headed {quote(chosen or column.name)}"
            problems.append(ReadError(f"{missing}. The headers are: {some(header, 12)}.", option))
    if problems:
        raise problems[0]
    return positions


def _collect(
    body: Iterable[tuple[int, Sequence[Cell]]],
    header: list[str],
    positions: dict[str, int],
    reading: Reading,
    delimiter: str | None,
) -> Table:
    cells: dict[str, list[Cell]] = {name: [] for name in positions}
    numbers: list[int] = []
    ends_short = False
    for number, raw in body:
        sheets.check_rows(number, reading)
        row = [cell.strip(_INVISIBLE) if isinstance(cell, str) else cell for cell in raw]
        filled = [cell for cell in row if cell != ""]
        if reason := _not_data(filled, header, bool(numbers) and numbers[-1] < number - 1):
            reading.leave_out(number, reason)
            continue
        if delimiter and any(row[len(header) :]):
            raise ReadError(
                f"Row {number} has {len(row)} cells, but the header has {len(header)}. "
                "A cell that holds the separator must be in quotation marks."
            )
        ends_short = len(row) < len(header)
        numbers.append(number)
        for name, position in positions.items():
            cells[name].append(row[position] if position < len(row) else "")

    if not numbers:
        raise ReadError("The file has a header but no rows of data.")
    sheets.check_rows(len(numbers), reading, allowance=0)
    headers = {name: header[position] for name, position in positions.items()}
    return Table(reading, headers, cells, numbers, delimiter, ends_short)


def _not_data(filled: list[Cell], header: list[str], after_gap: bool) -> str | None:
    """Why a row is no data row, if it is not."""
    if not filled:
        return "empty"
    first = filled[0]
    if not isinstance(first, str) or first[0].isdigit():
        return None
    if any(isinstance(cell, str) and _TOTAL.match(cell) for cell in filled[:2]):
        return "a total"
    if filled == header:
        return "a repeated header"
    figures = sum(isinstance(cell, float) or cell[0].isdigit() for cell in filled)
    # A marked note may hold a comma and a year. An unmarked one is a sentence, or stands apart.
    marked = _NOTE.match(first) and figures < 2
    prose = figures == 0 and (len(first.split()) > 3 or (after_gap and len(filled) == 1))
    return "a note" if marked or prose else None
