"""The published sources, and reading every country out of one."""

import io
import zipfile
import zlib
from dataclasses import dataclass, replace
from urllib.parse import urlsplit

import numpy as np

from data.countries import country_code
from data.live.download import is_url
from data.reading import campaigns
from data.reading.dates import read_dates
from data.reading.numbers import Numbers
from data.reading.reading import MEGABYTE, ReadError, Reading, quote, some
from data.reading.series import rows_by_place
from data.reading.table import Column, Table, read_table
from models.arrays import Bools, Floats, Ints
from models.scoreboard.campaign import Campaign


@dataclass(frozen=True)
class Source:
    """Where data is fetched from, and how the page names it."""

    address: str
    credit: str


NAMED = {
    "owid": Source(
        "https://catalog.ourworldindata.org/garden/covid/latest/vaccinations_global/vaccinations_global.csv",
        "Our World in Data",
    ),
    "owid-archive": Source(
        "https://raw.githubusercontent.com/owid/covid-19-data/master/public/data/vaccinations/vaccinations.csv",
        "Our World in Data (archive)",
    ),
    "who": Source(
        "https://srhdpeuwpubsa.blob.core.windows.net/whdh/COVID/COV_VAC_UPTAKE_2021_2023.csv",
        "World Health Organization",
    ),
}

_COLUMNS = (
    *campaigns.COLUMNS,
    Column("iso_code", "ISO code", "iso3,country code"),
    Column(
        "per_hundred",
        "Doses per 100",
        "total_vaccinations_per_hundred,covid_vaccine_adm_tot_doses_per100",
    ),
    Column("last_report", "Last report", "covid_vaccine_date_report_tot_last"),
)


def resolve(source: str) -> Source:
    """A named source, a URL or a path. The credit is public, so it never shows a whole address."""
    if source in NAMED:
        return NAMED[source]
    if is_url(source):
        return Source(source, f"a file at {urlsplit(source).hostname}")
    return Source(source, "a file kept by this site's operator")


@dataclass(frozen=True)
class Contents:
    """What a source holds, by ISO3 code."""

    campaigns: dict[str, Campaign]
    populations: dict[str, float]
    """As its doses per 100 people imply."""
    columns: list[str]
    not_countries: list[str]


def read_source(content: bytes, reading: Reading, country: str | None) -> Contents:
    """Read any of the published layouts, or one `country`'s own sheet."""
    table = read_table(_unzipped(content, reading), _COLUMNS, reading)
    if table.ends_short and "place" in table.cells:
        raise ReadError(f"The file is cut off in row {table.rows[-1]}.")
    doses = campaigns.dose_table(table)
    per_hundred = Numbers(table, (), shares=["per_hundred"]).counts("per_hundred")
    repeats = _redate_repeats(table, doses)

    found, populations, skipped = {}, {}, []
    iso_codes = table.texts("iso_code")
    places = rows_by_place(table)
    for name, rows in places.items():
        code = country_code(iso_codes[rows[0]]) or country_code(name)
        if country and len(places) == 1:
            code = country
        if code is None:
            skipped.append(name)
        elif code in found:
            raise ReadError(
                f"{quote(name)} is a second name for {code}, which the file already has."
            )
        elif campaign := doses.campaign(rows[~repeats[rows]]):
            found[code] = campaign
            if people := _implied_population(doses.counts["total_vaccinations"], per_hundred, rows):
                populations[code] = people
    if not found:
        named = (
            f"no doses for any country (it names {some(skipped)})" if any(skipped) else "no country"
        )
        raise ReadError(
            f"The file has {named}. For one country's own sheet, set country to its ISO3 code."
        )
    return Contents(
        found, populations, [name for name in campaigns.COUNTS if name in table.cells], skipped
    )


def _unzipped(content: bytes, reading: Reading) -> bytes:
    """The CSV in a zip archive that holds one. Anything else passes through."""
    if not content.startswith(b"PK"):
        return content
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        tables = [each for each in archive.infolist() if each.filename.lower().endswith(".csv")]
        if len(tables) != 1:
            return content
        if tables[0].file_size > reading.limits.size:
            raise ReadError(
                f"The archive unpacks to more than {reading.limits.size // MEGABYTE} MB."
            )
        return archive.read(tables[0])
    except (zipfile.BadZipFile, zlib.error, RuntimeError) as error:
        raise ReadError("The zip archive is damaged or cut off.") from error


def _redate_repeats(table: Table, doses: campaigns.DoseTable) -> Bools:
    """WHO repeats a country's last report every month. Give it its own date, and mark the rest."""
    repeats = np.zeros(len(table.rows), dtype=bool)
    if "last_report" not in table.cells:
        return repeats
    cells = table.cells["last_report"]
    filled = [own or date for own, date in zip(cells, table.cells["date"], strict=True)]
    last = read_dates(replace(table, cells={"last_report": filled}), "last_report")
    for rows in rows_by_place(table).values():
        late = rows[(doses.dates[rows] >= last[rows]) & [cells[row] != "" for row in rows]]
        late = late[np.argsort(doses.dates[late], kind="stable")]
        doses.dates[late] = last[late]
        repeats[late] = np.append(last[late][1:] == last[late][:-1], False)[: len(late)]
    return repeats


def _implied_population(total: Floats, per_hundred: Floats, rows: Ints) -> float | None:
    usable = rows[(per_hundred[rows] > 0) & (total[rows] > 0)]
    if not len(usable):
        return None
    best = usable[per_hundred[usable].argmax()]  # the least affected by rounding
    return max(float(f"{100 * total[best] / per_hundred[best]:.3g}"), 1)
