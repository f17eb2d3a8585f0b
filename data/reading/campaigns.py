"""Files of doses by date: one campaign from a user, or many from a publisher."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from data.names import name_key
from data.reading import tallies
from data.reading.dates import read_dates
from data.reading.numbers import Numbers
from data.reading.reading import ReadError, Reading, quote
from data.reading.series import DATE, PLACE, one_place, one_row_a_date, rows_by_place
from data.reading.table import Column, Table, read_table
from data.reading.tallies import Area, Tallies
from models.arrays import Dates, Floats, Ints
from models.scoreboard.campaign import Campaign, together

_CUMULATIVE = (
    "total_vaccinations,covid_vaccine_adm_tot_doses,cumulative doses,cumulative vaccinations,"
    "total doses,total doses administered,cumulative total,cumulative,doses to date,running total"
)
_DAILY = (
    "daily_vaccinations_raw,daily vaccinations,daily doses,new doses,new vaccinations,doses"
    " today,daily,children vaccinated"
)
_EITHER = "children vaccinated,doses,doses administered,doses given,vaccinations,total,count"

COLUMNS = (
    DATE,
    Column("total_vaccinations", "Doses", f"{_CUMULATIVE},{_DAILY},{_EITHER}", required=True),
    Column(
        "people_vaccinated",
        "People with a dose",
        "covid_vaccine_adm_tot_a1d,at least one dose,first doses,first dose",
    ),
    Column(
        "people_fully_vaccinated",
        "People fully vaccinated",
        "covid_vaccine_adm_tot_cps,fully vaccinated,second doses,second dose",
    ),
    Column(
        "total_boosters",
        "Boosters within the doses",
        "covid_vaccine_adm_tot_boost,boosters,booster doses",
    ),
    PLACE,
)
COUNTS = tuple(column.name for column in COLUMNS[1:5])
_DOSES = COUNTS[0]


@dataclass(frozen=True)
class DoseTable:
    """A file's dates and counts, row by row, before they are split by place."""

    table: Table
    dates: Dates
    counts: dict[str, Floats]

    def campaign(self, rows: Ints) -> Campaign | None:
        """One place's campaign, unless it reports no doses at all."""
        if np.isnan(self.counts[_DOSES][rows]).all():
            return None
        dates, counts = one_row_a_date(self.table, rows, self.dates, self.counts)
        if self.table.reading.decide("counts", lambda: self._kind(counts[_DOSES])) == "daily":
            counts = {name: self._running(name, values) for name, values in counts.items()}
        elif (negative := self.counts[_DOSES][rows] < 0).any():
            raise self.table.error(int(rows[negative.argmax()]), _DOSES, "is negative")
        known = ~np.isnan(list(counts.values())).all(axis=0)
        return Campaign(dates[known], *(counts[name][known] for name in COUNTS))

    def _kind(self, doses: Floats) -> str:
        header = self.table.headers[_DOSES]
        for kind, names in (("cumulative", _CUMULATIVE), ("daily", _DAILY)):
            if name_key(header) in map(name_key, names.split(",")):
                return kind
        steps = np.diff(doses[~np.isnan(doses)])
        if len(steps) >= 10 and (steps < 0).mean() <= 0.02:
            return "cumulative"
        if len(steps) >= 10 and (steps < 0).mean() >= 0.25:
            return "daily"
        raise ReadError(
            f"Column {quote(header)} may hold running totals or each day's doses.", "counts"
        )

    def _running(self, name: str, values: Floats) -> Floats:
        """Add up a column of a daily file, unless its header says that it is a total already."""
        header = name_key(self.table.headers.get(name, ""))
        if name != _DOSES and header.startswith(("people", "total", "cumulative")):
            return values
        return np.where(np.isnan(values), np.nan, np.nancumsum(values))


def dose_table(table: Table) -> DoseTable:
    """Read the cells of a table that has COLUMNS."""
    numbers = Numbers(table, COUNTS)
    counts = {name: numbers.counts(name, signed=name == _DOSES) for name in COUNTS}
    return DoseTable(table, read_dates(table, "date"), counts)


def read_campaign(
    content: bytes, reading: Reading, likely: Sequence[str] = ()
) -> tuple[str, Campaign]:
    """One campaign, and the name of its place if the file gives one."""
    table = read_table(content, COLUMNS, reading)
    place, rows = one_place(table, likely)
    doses = dose_table(table)
    if (campaign := doses.campaign(rows)) is None:
        raise ReadError(f"Column {quote(table.headers[_DOSES])} holds no numbers.")
    for index in rows[np.isnan(doses.counts[_DOSES][rows])]:
        reading.leave_out(table.rows[index], "having no count of doses")
    return place, campaign


def read_tallies(content: bytes, reading: Reading) -> Tallies:
    """Every area of a campaign, and all of them together."""
    if kept := tallies.unpacked(content):
        return kept
    table = read_table(
        content, (*COLUMNS, Column("target", "Target", "target population")), reading
    )
    doses, targets = dose_table(table), Numbers(table, ["target"]).counts("target")
    areas = []
    for name, rows in rows_by_place(table).items():
        campaign = doses.campaign(rows)
        if campaign and reading.decided["counts"] == "daily":
            campaign = replace(campaign, opened=int(doses.dates.min().astype(int)) - 1)
        areas.append(
            Area(name, campaign, float(targets[rows[0]]) if targets[rows[0]] > 0 else None)
        )
    if not (campaigns := [area.campaign for area in areas if area.campaign]):
        raise ReadError(f"Column {quote(table.headers[_DOSES])} holds no numbers.")
    basis = "target" if "target" in table.cells else ""
    if len(areas) == 1:
        return Tallies(areas[0], (), basis)
    whole = Area("", together(campaigns), sum(area.population or 0 for area in areas) or None)
    return Tallies(whole, tuple(areas), basis)
