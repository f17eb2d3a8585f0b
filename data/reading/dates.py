"""A column of dates or periods, read in one way throughout."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from data.reading import periods
from data.reading.periods import RELATIVE, SURE, Meanings, Period
from data.reading.reading import CHOICES, ReadError, Reading, quote
from data.reading.table import Table
from data.reading.words import words
from models.arrays import Dates, Ints
from models.scoreboard.campaign import to_day

EARLIEST, LATEST = periods.EARLIEST, periods.LATEST

Fault = Callable[[str, str, str | None], ReadError]
"""From a cell's text, its problem and the option that would settle it, to a refusal."""

_ORDERS = tuple(CHOICES["date_order"])


@dataclass(frozen=True)
class Periods:
    """The first and last day number of each cell's period, and what most of them are."""

    first: Ints
    last: Ints
    unit: str


def read_dates(table: Table, column: str) -> Dates:
    """A column's dates. A longer period is dated by its last day."""
    texts = table.texts(column)
    found = read_periods(
        texts, table.headers.get(column, ""), table.reading, at(table, column, texts)
    )
    return found.last.astype("datetime64[D]")


def at(table: Table, column: str, texts: Sequence[str]) -> Fault:
    """Refusals that name the row of a column's text."""
    return lambda text, problem, option: table.error(texts.index(text), column, problem, option)


def meanings_of(texts: Iterable[str], reading: Reading) -> dict[str, Meanings]:
    """What each different text may mean. Those that differ only in the time are read once."""
    days = {text: periods.without_time(text) for text in dict.fromkeys(texts)}
    found = {}
    for day in dict.fromkeys(days.values()):
        reading.check_time()
        found[day] = periods.meanings(day, reading.from_1904)
    return {text: found[day] for text, day in days.items()}


def read_periods(texts: Sequence[str], header: str, reading: Reading, fault: Fault) -> Periods:
    """Read texts with one order of day and month throughout, or ask which it is."""
    distinct = {text: number for number, text in enumerate(dict.fromkeys(texts))}
    cells = meanings_of(distinct, reading)
    for text, found in cells.items():
        if not found:
            limits = f"from {EARLIEST.year} to {LATEST.year}"
            raise fault(text, f"is not a date {limits}" if text else "needs a date", None)

    ways = [*_context(cells, header), _order(cells, reading, fault), RELATIVE]
    chosen = []
    for text, found in cells.items():
        if (meaning := next((found[way] for way in ways if way in found), None)) is None:
            if order := reading.decided.get("date_order"):
                problem = f"is not a date when read {CHOICES['date_order'][order].lower()}"
                raise fault(text, problem, "date_order")
            raise fault(text, "is not a date like the others", None)
        chosen.append(meaning if isinstance(meaning, Period) else _dated(text, meaning, reading))

    days = np.array([(to_day(each.first), to_day(each.last)) for each in chosen])
    first, last = days[np.fromiter(map(distinct.__getitem__, texts), np.int64, len(texts))].T
    units = [each.unit for each in chosen]
    return Periods(first, last, max(sorted(set(units)), key=units.count))


def _context(cells: dict[str, Meanings], header: str) -> list[str]:
    """The meanings that the header and the column as a whole allow, best first."""

    def all_have(way: str) -> bool:
        return all(way in found for found in cells.values())

    ways = [SURE, periods.SERIAL]
    if all_have(periods.WEEK_CODE) and (words(header).has("week") or not all_have(SURE)):
        weeks = sum(SURE not in found for found in cells.values())
        if words(header).has("week") or weeks > 1:
            ways.insert(0, periods.WEEK_CODE)
    ways += [way for way in (periods.YEAR, periods.EPOCH) if all_have(way)]
    if all_have(periods.SHORT_YEAR):
        # Jan-24, Feb-24 are months. Dec-17, Dec-18 are days.
        months, numbers = (
            {re.sub(drop, "", text) for text in cells} for drop in (r"[\W\d]", r"\D")
        )
        if len(months) > len(numbers) or words(header).has("month") or not all_have(RELATIVE):
            ways.append(periods.SHORT_YEAR)
    return ways


def _order(cells: dict[str, Meanings], reading: Reading, fault: Fault) -> str:
    open_cells = {text: found for text, found in cells.items() if found.keys() & _ORDERS}

    def work_out() -> str:
        possible = list(_ORDERS)
        for text, found in open_cells.items():
            if not (possible := [order for order in possible if order in found]):
                problem = "has its day and month the other way round from the rows above"
                raise fault(text, problem, None)
        reading.offer("date_order", possible)
        if "dmy" in possible and all(re.match(r"\d+\.\d+\.", text) for text in open_cells):
            return "dmy"  # wherever dates are written with points, the day comes first
        for text, found in open_cells.items():
            days = {each.last for way in possible if isinstance(each := found[way], Period)}
            if len(days) > 1:
                either = " or ".join(f"{day.day} {day:%B %Y}" for day in sorted(days))
                problem = f"may be {either}, and no other date in the column settles it"
                raise ReadError(str(fault(text, problem, None)), "date_order", possible)
        return possible[0]

    return reading.decide("date_order", work_out) if open_cells else SURE


def _dated(text: str, period: periods.Relative, reading: Reading) -> Period:
    if not (first_day := reading.options.get("first_day")):
        question = f"The file has {quote(text)} but no full dates. On which day does it start?"
        raise ReadError(question, "first_day")
    reading.decided["first_day"] = first_day
    try:
        if (found := period(date.fromisoformat(first_day))).last <= LATEST:
            return found
    except ValueError:
        pass
    raise ReadError(f"{quote(text)} is not a date, from a start on {first_day}.", "first_day")
