"""A user's own table of districts."""

import numpy as np
import pandas as pd

from data.reading.numbers import Numbers
from data.reading.reading import Reading
from data.reading.table import Column, Table, read_table

COLUMNS = (
    Column(
        "district",
        "District",
        "district name,name,area,county,municipality,region,division,state,gen",
        True,
    ),
    Column("population", "Population", "total population,pop,people,inhabitants,ewz", True),
    Column(
        "immune_share",
        "Immune share",
        "immune,immunity,share immune,percent immune,immune percent,immune pct,seroprevalence",
    ),
    Column("cases", "Cases", "confirmed,confirmed cases,total cases,cumulative cases"),
    Column("deaths", "Deaths", "deceased,total deaths,cumulative deaths,fatalities"),
    Column(
        "hospitals",
        "Hospitals",
        "number of hospitals,no of hospitals,hospital count,facilities",
    ),
    Column("state", "State", "state name,state/ut,state or territory,province"),
    Column("census_code", "Census 2011 code", "census 2011 code"),
    Column("coverage", "Coverage"),
    Column("vaccinated", "People vaccinated"),
    Column("target", "People to reach"),
    Column("code", "Code", "pcode"),
)
_COUNTS = ("population", "cases", "deaths", "hospitals", "census_code", "vaccinated", "target")


def read_districts(content: bytes, reading: Reading) -> pd.DataFrame:
    """The table, with a column for each of COLUMNS and `flags`."""
    table = read_table(content, COLUMNS, reading)
    _drop_total(table)
    numbers = Numbers(table, _COUNTS, shares=["immune_share", "coverage"])
    frame = pd.DataFrame(
        {
            "census_code": numbers.counts("census_code"),
            "state": table.labels("state"),
            "district": table.texts("district"),
            "population": numbers.counts("population", required=True),
            "immune_share": numbers.shares("immune_share")
            if "immune_share" in table.cells
            else np.nan,
            "cases": numbers.counts("cases"),
            "deaths": numbers.counts("deaths"),
            "hospitals": numbers.counts("hospitals"),
            "coverage": numbers.shares("coverage") if "coverage" in table.cells else np.nan,
            "vaccinated": numbers.counts("vaccinated"),
            "target": numbers.counts("target"),
            "code": table.texts("code"),
        }
    )
    for column, wrong, problem in (
        ("district", frame["district"] == "", "needs a name"),
        ("population", frame["population"] < 1, "must be at least 1"),
        ("deaths", frame["deaths"] > frame["cases"], "is more than the row's cases"),
        ("census_code", frame["census_code"] % 1 > 0, "is not a whole number"),
    ):
        if wrong.any():
            raise table.error(int(wrong.argmax()), column, problem)

    needed = [name for name in ("cases", "hospitals", "vaccinated") if name in table.cells]
    has_deaths = "deaths" in table.cells
    if table.headers.get("state") == table.headers["district"]:
        frame["state"] = ""
    frame["flags"] = np.select(
        [
            frame[needed].isna().any(axis=1),
            frame["cases"] == 0,
            frame["deaths"].isna() & has_deaths,
        ],
        ["incomplete", "no_cases", "blank_deaths"],
        "",
    )
    frame = frame.fillna({"deaths": 0} if has_deaths else {}).astype({"census_code": "Int64"})
    return _without_repeats(table, frame)


def _drop_total(table: Table) -> None:
    """Drop a first or last row that adds up the others, whatever it is called."""
    if len(table.rows) < 4:
        return
    numbers = Numbers(table, _COUNTS, shares=["immune_share", "coverage"])
    counts = np.array([numbers.counts(name) for name in ("population", "cases")])
    for index in (len(table.rows) - 1, 0):
        if (2 * counts[:, index] == counts.sum(axis=1)).all():
            table.reading.leave_out(table.rows.pop(index), "a total")
            for cells in table.cells.values():
                del cells[index]
            return


def _without_repeats(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """Drop a row that is given twice. Refuse one name with two sets of figures."""
    copies = frame.duplicated()
    for index in np.flatnonzero(copies):
        table.reading.leave_out(table.rows[index], "a copy of another row")
    frame = frame[~copies]

    identity = frame[["census_code", "state"]].assign(district=frame["district"].str.casefold())
    if (again := identity.duplicated()).any():
        problem = (
            "is also in an earlier row, with other figures. Merge the rows, or give their states"
        )
        raise table.error(frame.index[again][0], "district", problem)
    return frame.reset_index(drop=True)
