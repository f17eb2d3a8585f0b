"""Daily reported cases and deaths, for the fit."""

import pandas as pd

from data.reading.dates import read_dates
from data.reading.numbers import Numbers
from data.reading.reading import Reading
from data.reading.series import DATE, PLACE, one_place, one_row_a_date
from data.reading.table import Column, read_table

COLUMNS = (
    DATE,
    Column("cases", "Cases", "new cases,daily cases,reported cases,confirmed", required=True),
    Column("deaths", "Deaths", "new deaths,daily deaths,reported deaths,deceased", required=True),
    PLACE,
)


def read_reports(content: bytes, reading: Reading) -> pd.DataFrame:
    """Cases and deaths by date. A correction may make a day's count negative."""
    table = read_table(content, COLUMNS, reading)
    _, rows = one_place(table, likely=["Sindh"])
    numbers = Numbers(table, ["cases", "deaths"])
    counts = {name: numbers.counts(name, signed=True) for name in ("cases", "deaths")}
    dates, counts = one_row_a_date(table, rows, read_dates(table, "date"), counts)
    return pd.DataFrame(counts, index=pd.DatetimeIndex(dates)).dropna(how="all")
