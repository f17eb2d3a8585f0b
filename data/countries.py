"""Countries and territories: their codes, names and populations."""

import csv
from dataclasses import dataclass
from functools import cache

from data import BUILTIN
from data.names import name_key


@dataclass(frozen=True)
class Country:
    """A country or territory. The population is the World Bank's for 2019, where it has one."""

    code: str
    name: str
    population: float | None
    other_names: tuple[str, ...]

    @property
    def names(self) -> tuple[str, ...]:
        """Everything that a file may call it."""
        return (self.code, self.name, *self.other_names)


@cache
def countries() -> dict[str, Country]:
    """Every country, by ISO3 code. Kosovo is XKX."""
    with (BUILTIN / "countries.csv").open(encoding="utf-8", newline="") as file:
        return {
            row["code"]: Country(
                row["code"],
                row["name"],
                float(row["population"]) if row["population"] else None,
                tuple(filter(None, row["other_names"].split("|"))),
            )
            for row in csv.DictReader(file)
        }


@cache
def _codes() -> dict[str, str]:
    return {name_key(name): each.code for each in countries().values() for name in each.names}


def country_code(name: str) -> str | None:
    """The code for a name or a code. Regions and income groups have none."""
    return _codes().get(name_key(name))
