"""Dates as people write them: 2021-07-31, 31/07/2021, 31-Jul-21, 31.07.2021, Excel serials."""

import re
from datetime import date, timedelta

import numpy as np

from data.reading.reading import CHOICES
from data.reading.table import Table
from models.arrays import Dates

EARLIEST, LATEST = date(1950, 1, 1), date(2099, 12, 31)
_EXCEL_EPOCH = date(1899, 12, 30)
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_MONTHS.split(), 1)
    for length in (3, 4, len(name))
}
_TIME = re.compile(r"[t ,]+\d{1,2}:\d\d.*")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* ")
_PARTS = re.compile(
    r"(\d{1,4}|[a-z]+)(?:st|nd|rd|th)?([-/., ]+)(\d{1,2}|[a-z]+)(?:st|nd|rd|th)?[-/.,"
    r" ]+(\d{1,4})\.?"
)
_ANY_ORDER = "any"


def read_dates(table: Table, column: str) -> Dates:
    """Read a column with one order of day and month throughout, or ask which it is."""
    texts = table.texts(column)
    readings = {text: _readings(text) for text in dict.fromkeys(texts)}
    for text, options in readings.items():
        if not options:
            problem = (
                f"is not a date from {EARLIEST.year} to {LATEST.year}" if text else "needs a date"
            )
            raise table.error(texts.index(text), column, problem)

    open_to_order = {text: each for text, each in readings.items() if _ANY_ORDER not in each}
    order = _ANY_ORDER
    if open_to_order:
        order = table.reading.decide(
            "date_order", lambda: _order(table, column, texts, open_to_order)
        )
    for text, options in open_to_order.items():
        if order not in options:
            problem = f"is not a date when read {CHOICES['date_order'][order].lower()}"
            raise table.error(texts.index(text), column, problem, "date_order")

    days = {
        text: ((options.get(_ANY_ORDER) or options[order]) - date(1970, 1, 1)).days
        for text, options in readings.items()
    }
    return np.array([days[text] for text in texts]).astype("datetime64[D]")


def _order(
    table: Table, column: str, texts: list[str], readings: dict[str, dict[str, date]]
) -> str:
    possible = list(CHOICES["date_order"])
    for text, options in readings.items():
        if not (possible := [order for order in possible if order in options]):
            problem = "has its day and month the other way round from the rows above"
            raise table.error(texts.index(text), column, problem)
    for text, options in readings.items():
        if len(days := sorted({options[order] for order in possible})) > 1:
            either = " or ".join(f"{day.day} {day:%B %Y}" for day in days)
            problem = f"may be {either}, and no other date in the column settles it"
            raise table.error(texts.index(text), column, problem, "date_order")
    return possible[0]


def _readings(text: str) -> dict[str, date]:
    """The dates that a cell may mean, by the order that would give each."""
    text = _WEEKDAY.sub("", _TIME.sub("", text[:60].lower()))
    if re.fullmatch(r"\d{5}([.,]\d*)?", text):
        serial = _EXCEL_EPOCH + timedelta(int(text[:5]))
        candidates = {_ANY_ORDER: (str(serial.year), str(serial.month), str(serial.day))}
    elif re.fullmatch(r"\d{8}", text):
        candidates = {_ANY_ORDER: (text[:4], text[4:6], text[6:])}
    elif match := _PARTS.fullmatch(text):
        a, separator, b, c = match.groups()
        if a.isalpha():
            candidates = {_ANY_ORDER: (c, a, b)}
        elif len(a) == 4:
            candidates = {_ANY_ORDER: (a, b, c)}
        elif b.isalpha():
            candidates = {_ANY_ORDER: (c, b, a)}
        else:
            candidates = {"dmy": (c, b, a), "mdy": (c, a, b)}
            if separator == "-" and len(a) == len(c) == 2:
                candidates["ymd"] = (a, b, c)
    else:
        return {}
    return {order: day for order, parts in candidates.items() if (day := _date(*parts))}


def _date(year: str, month: str, day: str) -> date | None:
    century = 0 if len(year) != 2 else 2000 if int(year) < 70 else 1900
    try:
        found = date(century + int(year), _MONTH_NUMBERS.get(month) or int(month), int(day))
    except ValueError:
        return None
    return found if EARLIEST <= found <= LATEST else None
