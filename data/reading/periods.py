"""What one cell may mean as a day or a period: 31/07/2021, juillet 2021, 2025W8, Day 3."""

import calendar
import re
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from functools import cache
from typing import NamedTuple

from babel.dates import get_day_names, get_month_names

from data.reading.words import plain

EARLIEST, LATEST = date(1950, 1, 1), date(2099, 12, 31)

SURE = "sure"
"""A meaning that needs no more context. The others are the orders of a date, and those below."""
SERIAL, YEAR, EPOCH, WEEK_CODE = "serial", "year", "epoch", "week code"
"""Bare numbers, which are periods only under a header that says so."""
SHORT_YEAR = "short year"
"""Jan-24, as a month of 2024."""
RELATIVE = "relative"
"""Day 3, or 17 December: it takes the campaign's first day to date them."""

_LANGUAGES = "en fr es pt de it id nl ms tr ro sw pl ru".split()  # noqa: SIM905
_TIME = re.compile(r"(?:t|[ ,]+(?:at |a las |um )?)\d{1,2}[:h]\d\d.*", re.IGNORECASE)
_LINKS = re.compile(r"\b(?:de|del|of|di)\b|(?<=\d)(?:st|nd|rd|th|er|o|°)\b|[日,']")
_WEEK = r"(?:w|wk|week|epi ?week|s|se|sem|semaine|semana|kw|woche|settimana|minggu)"
_DAY = r"(?:d|j|h|day|jour|dia|tag|giorno|hari)"
_MONTH = r"(?:m|month|mois|mes|monat|mese|bulan)"
_QUARTER = r"(?:q|t|qtr|quarter|trim|trimestre|quartal|triwulan)"
_GAP = r"[-/._ ]*"
_WEEK_STARTS = {"wed": 2, "thu": 3, "sat": 5, "sun": 6}


class Period(NamedTuple):
    """A stretch of days, and its name in `PERIODS`."""

    first: date
    last: date
    unit: str


Relative = Callable[[date], Period]
Meanings = dict[str, Period | Relative]


def without_time(text: str) -> str:
    """A cell without its time of day."""
    return _TIME.sub("", text[:80])


def meanings(text: str, from_1904: bool = False) -> Meanings:
    """Each thing that a cell may mean, by what would make it so."""
    text = plain(without_time(text))
    text = " ".join(_LINKS.sub(" ", re.sub("[年月]", "-", text)).split()).strip("-. ")
    if re.fullmatch(r"\d+(\.\d*| \d+)?", text) and not re.fullmatch(r"\d\d?[. ]\d{4}", text):
        return _number(re.split("[. ]", text)[0], from_1904)
    word, _, rest = text.partition(" ")
    if (
        not (found := _written(text))
        and re.search(r"\d\d", rest)
        and word.strip(".") in _weekdays()
    ):
        return _written(rest)
    return found


def _number(digits: str, from_1904: bool) -> Meanings:
    number = int(digits)
    match len(digits):
        case 4:
            return _valid({YEAR: lambda: _months(number, 1, 12, "year")})
        case 5:
            epoch = date(1904, 1, 1) if from_1904 else date(1899, 12, 30)
            return _valid({SERIAL: lambda: _day(epoch + timedelta(number))})
        case 6:
            year, part = divmod(number, 100)
            return _valid({SURE: lambda: _months(year, part), WEEK_CODE: lambda: _week(year, part)})
        case 8:
            return _valid({SURE: lambda: _date(digits[:4], digits[4:6], digits[6:])})
        case 10 | 13:
            return _valid(
                {EPOCH: lambda: _day(datetime.fromtimestamp(int(digits[:10]), UTC).date())}
            )
    return {}


def _written(text: str) -> Meanings:
    if match := re.fullmatch(
        r"(\d{1,4}|[^\W\d_]+)([-/. ]+)(\d\d?|[^\W\d_]+)[-/. ]+(\d{1,4})", text
    ):
        a, separator, b, c = match.groups()
        if a.isalpha() or b.isalpha() or len(a) == 4:
            parts = (c, a, b) if a.isalpha() else (a, b, c) if len(a) == 4 else (c, b, a)
            if found := _valid({SURE: lambda: _date(*parts)}):
                return found
        else:
            orders = {"dmy": lambda: _date(c, b, a), "mdy": lambda: _date(c, a, b)}
            if separator == "-" and len(a) == len(c) == 2:
                orders["ymd"] = lambda: _date(a, b, c)
            return _valid(orders)
    if match := re.fullmatch(r"(\d\d?)([a-z]{3,9})(\d\d|\d{4})", text):
        day, month, year = match.groups()
        return _valid({SURE: lambda: _date(year, month, day)})
    return _longer(text) or _span(text) or _relative(text)


def _longer(text: str) -> Meanings:
    """Weeks, months and quarters, with the year at either end."""
    match = re.fullmatch(rf"(\d{{4}}){_GAP}(.+)", text)
    if match:
        year, part = int(match[1]), match[2]
    elif match := re.fullmatch(rf"(.+?){_GAP}(\d{{4}})", text):
        year, part = int(match[2]), match[1]
    else:
        return {}
    name, digits = re.sub(r"[-/._ \d]", "", part), re.findall(r"\d+", part)
    if len(digits) > 1:
        return {}
    number = int(digits[0]) if digits else 0

    def period() -> Period:
        if not digits:
            first, *more = re.split(r" ?(?:-|–| to | a ) ?", part)
            return _stretch(_months(year, _month(first)), _months(year, _month([first, *more][-1])))
        if name in ("", "m"):
            return _months(year, number)
        if name == "b" or text in (f"{year}s1", f"{year}s2"):  # DHIS2's two and six months
            length = 2 if name == "b" else 6
            return _months(year, length * (number - 1) + 1, length, "quarter")
        if re.fullmatch(_QUARTER, name):
            return _months(year, 3 * number - 2, 3, "quarter")
        if re.fullmatch(_WEEK, name) or (name[3:] == "w" and name[:3] in _WEEK_STARTS):
            return _week(year, number, _WEEK_STARTS.get(name[:3], 0))
        raise ValueError

    weekly = {WEEK_CODE: lambda: _week(year, number)} if not name else {}
    return _valid({SURE: period, **weekly})


def _span(text: str) -> Meanings:
    """From one date to another, as DHIS2 names a week."""
    whole_date = r"\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4}"
    if len(ends := re.findall(whole_date, text)) != 2:
        return {}
    first, last = map(_written, ends)
    return {
        way: _stretch(start, end)
        for way, start in first.items()
        if isinstance(start, Period) and isinstance(end := last.get(way), Period)
        if start.first <= end.last
    }


def _relative(text: str) -> Meanings:
    if match := re.fullmatch(rf"({_DAY}|{_WEEK}|{_MONTH}){_GAP}(?:ke{_GAP})?(\d{{1,3}})", text):
        name, steps = match[1], int(match[2]) - 1
        if re.fullmatch(_DAY, name):
            return {RELATIVE: lambda first: _day(first + timedelta(steps))}
        if re.fullmatch(_WEEK, name):
            return {RELATIVE: lambda first: _seven_days(first + timedelta(weeks=steps))}
        return {RELATIVE: lambda first: _months_on(first, steps)}

    match = re.fullmatch(rf"(\d\d?)?{_GAP}([^\W\d_]+){_GAP}(\d\d?)?", text)
    if not match or not (month := _month_number(match[2])) or (match[1] and match[3]):
        return {}
    day = match[1] or match[3]

    def in_its_year(first: date) -> Period:
        year = first.year + (month < first.month)
        return _day(date(year, month, int(day))) if day else _months(year, month)

    short = {SHORT_YEAR: lambda: _months(_year(day), month)} if len(match[3] or "") == 2 else {}
    return _valid(short) | ({RELATIVE: in_its_year} if int(day or 1) <= 31 else {})


def _valid(ways: dict[str, Callable[[], Period]]) -> Meanings:
    found: Meanings = {}
    for way, make in ways.items():
        try:
            period = make()
        except (ValueError, OverflowError):
            continue
        if EARLIEST <= period.first <= period.last <= LATEST:
            found[way] = period
    return found


def _day(day: date) -> Period:
    return Period(day, day, "day")


def _date(year: str, month: str, day: str) -> Period:
    return _day(date(_year(year), int(month) if month.isdecimal() else _month(month), int(day)))


def _year(digits: str) -> int:
    return int(digits) + (0 if len(digits) != 2 else 2000 if int(digits) < 70 else 1900)


def _seven_days(first: date) -> Period:
    return Period(first, first + timedelta(6), "week")


def _week(year: int, number: int, starts_on: int = 0) -> Period:
    """The first week is the one that holds 4 January, whichever day weeks start on."""
    if not 1 <= number <= 53:
        raise ValueError
    fourth = date(year, 1, 4)
    return _seven_days(fourth + timedelta(7 * (number - 1) - (fourth.weekday() - starts_on) % 7))


def _months(year: int, month: int, length: int = 1, unit: str = "month") -> Period:
    end = month + length - 1
    return Period(date(year, month, 1), date(year, end, calendar.monthrange(year, end)[1]), unit)


def _months_on(first: date, steps: int) -> Period:
    years, month = divmod(first.month - 1 + steps, 12)
    return _months(first.year + years, month + 1)


def _stretch(start: Period, end: Period) -> Period:
    days = (end.last - start.first).days + 1
    unit = next(name for name, least in LEAST_DAYS.items() if days >= least or name == "day")
    return Period(start.first, end.last, unit)


LEAST_DAYS = {"year": 350, "quarter": 80, "month": 27, "week": 6, "day": 1}
"""The fewest days that make each kind of period."""


def _month(name: str) -> int:
    if number := _month_number(name.strip(". ")):
        return number
    raise ValueError


def _month_number(name: str) -> int | None:
    return next((number for each in _LANGUAGES if (number := _month_names(each).get(name))), None)


@cache
def _month_names(language: str) -> dict[str, int]:
    """Whole names, and the beginnings that only one month has."""
    spellings: dict[str, set[int]] = {}
    for width in ("wide", "abbreviated"):
        for context in ("format", "stand-alone"):
            for number, name in get_month_names(width, context, language).items():
                name = plain(name).strip(".")
                for length in (3, 4, len(name)):
                    spellings.setdefault(name[:length], set()).add(number)
    return {name: min(numbers) for name, numbers in spellings.items() if len(numbers) == 1}


@cache
def _weekdays() -> frozenset[str]:
    names = (
        plain(name).strip(".")
        for language in _LANGUAGES[:7]
        for width in ("wide", "abbreviated")
        for name in get_day_names(width, locale=language).values()
    )
    return frozenset(name[:length] for name in names for length in (3, 4, len(name)))
