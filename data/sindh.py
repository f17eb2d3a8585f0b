"""The built-in Sindh setting, and the observations that the model is shown against."""

import tomllib
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from data import BUILTIN
from models.sindh import contacts
from models.sindh.setting import Setting, UnitCosts

FOLDER = BUILTIN / "sindh"
_LAST_DAY = "2033-01-31"  # ten years after the latest start, and a little
DALY_COLUMNS = {
    (0.03, False): "dalys_3",
    (0.0, False): "dalys_0",
    (0.03, True): "comorbid_dalys_3",
    (0.0, True): "comorbid_dalys_0",
}
"""The columns of an age table that hold DALYs a death, by discount rate and comorbidity."""


@cache
def _config() -> dict[str, Any]:
    return tomllib.loads((FOLDER / "setting.toml").read_text(encoding="utf-8"))


def unit_costs() -> dict[str, Any]:
    """The paper's prices and quantities of care, as `setting.toml` names them."""
    return _config()["costs"]


@cache
def setting() -> Setting:
    """Sindh's people, contacts and costs."""
    config = _config()
    table = pd.read_csv(FOLDER / "ages.csv")
    ages = {name: table[name].to_numpy(float, copy=True) for name in table.columns}
    matrices = pd.read_csv(FOLDER / "contacts.csv", index_col=["setting", "age"])

    calendar = pd.date_range(config["first_day"], _LAST_DAY)
    mobility = pd.read_csv(FOLDER / "mobility.csv", index_col="date", parse_dates=True)
    levels = {
        venue: contacts.interpolate(
            calendar, list(zip(mobility.index, mobility[venue], strict=True))
        )
        for venue in mobility.columns
    }
    school = config["school"]
    levels["school"] = contacts.school_level(
        calendar, school["openness"], school["holiday_months"], school["holidays_from"]
    )

    costs = config["costs"]
    return Setting(
        first_day=config["first_day"],
        population=ages["population"],
        birth_rate=config["birth_rate"],
        other_deaths=ages["other_deaths"],
        seed=config["seed"],
        susceptibility=ages["susceptibility"],
        clinical=ages["clinical"],
        death=ages["death"],
        severe=ages["severe"],
        critical=ages["critical"],
        contacts=np.array([matrices.loc[venue] for venue in levels], dtype=float),
        contact_levels=np.column_stack(list(levels.values())),
        dalys_per_death={way: ages[name] for way, name in DALY_COLUMNS.items()},
        care_costs=care_costs(),
        price_markup=(1 + costs["freight"]) * (1 + costs["wastage"]),
        imports_from=(config["imports_from"] - config["first_day"]).days,
    )


def care_costs(prices: float = 1, tracing: bool = True) -> dict[str, UnitCosts]:
    """The paper's unit costs by perspective, where all but tests cost `prices` times as much.

    Without `tracing`, only those admitted are tested, and no contact is followed up.
    """
    costs = unit_costs()
    diagnosis = costs["tests_per_diagnosis"] * costs["test"]
    follow_up = costs["contacts_per_case"] * (costs["tracing"] + costs["quarantine"]) * prices
    health = UnitCosts(
        case=costs["tested_share"] * follow_up * tracing,
        admission=diagnosis,
        home_case=costs["tested_share"] * (diagnosis * tracing + costs["home_care"] * prices),
        ward_day=costs["ward_day"] * prices,
        icu_day=costs["icu_day"] * prices,
        death=costs["death"] * prices,
    )
    households = costs["society"]

    def added(name: str) -> float:
        return sum(households[name]) * prices

    society = UnitCosts(
        case=health.case + added("case"),
        admission=health.admission,
        home_case=health.home_case + households["home_days"] * added("home_day"),
        ward_day=health.ward_day + added("ward_day"),
        icu_day=health.icu_day + added("icu_day"),
        death=health.death + added("death"),
    )
    return {"health-system": health, "societal": society}


def weekly_reports() -> pd.DataFrame:
    """Reported cases and deaths, by the first day of each week."""
    return pd.read_csv(FOLDER / "weekly_reports.csv", parse_dates=["week"])


def serosurveys() -> pd.DataFrame:
    """Antibody surveys in Karachi."""
    return pd.read_csv(FOLDER / "serosurveys.csv", parse_dates=["start", "end"])


@cache
def published_table() -> pd.DataFrame:
    """The paper's Table 2, a line for each row and metric. An empty ICER is cost saving."""
    return pd.read_csv(FOLDER / "table2.csv").fillna({"query": ""})
