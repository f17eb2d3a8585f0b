"""The campaigns in service: the last good download, over the built-in three."""

import logging
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from data import BUILTIN
from data.countries import countries
from data.live import store
from data.names import name_key
from data.reading.campaigns import read_campaign
from data.reading.reading import Reading
from data.storage import StorageError
from models.scoreboard.campaign import Campaign

log = logging.getLogger("vaxboard")

WORLD_BANK = "World Bank, 2019"
BUILTIN_CREDIT = "Our World in Data, from national health ministries (built-in copy)"


@dataclass(frozen=True)
class Place:
    """A campaign, and what a reader should know about where it comes from."""

    name: str
    campaign: Campaign
    credit: str
    population: float | None
    population_credit: str


@dataclass(frozen=True, eq=False)
class Doses:
    """Every place in service, by ISO3 code and in order of name."""

    places: dict[str, Place]
    version: str


def current() -> Doses:
    """The data in service now. This notices a refresh, whichever process made it."""
    path = store.data_path()
    try:
        stat = path.stat()
    except OSError:
        return builtin()
    return _refreshed(path, stat.st_mtime_ns, stat.st_ino)


def _place(code: str, campaign: Campaign, credit: str, implied: float | None = None) -> Place:
    country = countries()[code]
    if country.population is None:
        return Place(
            country.name, campaign, credit, implied, "implied by the source's rate per 100"
        )
    return Place(country.name, campaign, credit, country.population, WORLD_BANK)


def _in_order(places: dict[str, Place], version: str) -> Doses:
    return Doses(dict(sorted(places.items(), key=lambda item: name_key(item[1].name))), version)


@cache
def builtin() -> Doses:
    """The three countries that ship with the app."""
    places = {
        path.stem: _place(path.stem, read_campaign(path.read_bytes(), Reading())[1], BUILTIN_CREDIT)
        for path in sorted((BUILTIN / "doses").glob("*.csv"))
    }
    return _in_order(places, "built-in")


@lru_cache(maxsize=1)
def _refreshed(path: Path, *_stamp: int) -> Doses:
    try:
        stored = store.load(path)
    except StorageError as error:
        log.error("%s Serving the built-in data.", error)
        return builtin()
    places = builtin().places | {
        code: _place(code, campaign, stored.credit, stored.populations.get(code))
        for code, campaign in stored.campaigns.items()
    }
    return _in_order(places, stored.version)
