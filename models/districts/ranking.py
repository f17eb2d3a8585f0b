"""Future risk, hospital capacity, and the two rankings made from them."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from models.arrays import Floats, Ints

EPIDEMIC_DAYS = 440
"""From 31 January 2020 to 15 April 2021."""


@dataclass(frozen=True)
class Method:
    """The choices that move the ranking."""

    risk_weight: float
    immune_cap: float
    at_risk: str
    hospital_priority: str
    hospitals: Collection[str]
    rural_sero: float
    urban_sero: float


def immune_share(table: pd.DataFrame, rural: Floats | float, urban: Floats | float) -> Floats:
    """The share infected or vaccinated, before any cap. A table may bring its own."""
    if "immune_share" in table:
        return table["immune_share"].to_numpy(float)
    population = table["population"].to_numpy(float)
    antibodies = rural + (urban - rural) * table["urban_population"].to_numpy(float) / population
    growth = (table["confirmed_april"] / table["confirmed_survey"]).to_numpy(float)
    return antibodies * growth + table["first_doses"].to_numpy(float) / population


def hazard(immune: Floats, cap: Floats | float) -> Floats:
    """The constant daily chance of a first infection that leads to this immune share."""
    return -np.log1p(-np.minimum(immune, cap)) / EPIDEMIC_DAYS


def future_risk(
    population: Floats, immune: Floats, cfr: Floats, cap: Floats | float, at_risk: str
) -> Floats:
    """Hazard × case fatality × people at risk."""
    people = population if at_risk == "all" else population * (1 - np.minimum(immune, cap))
    return hazard(immune, cap) * cfr * people


def ranks(values: Floats) -> Ints:
    """Rank 1 is the highest along the last axis. Ties share the best rank."""
    return rankdata(-values, method="min", axis=-1).astype(np.int64)


def logistics_ranks(risk_rank: Ints, hospital_rank: Ints, weight: Floats | float) -> Ints:
    """The rank of the weighted mean of two ranks, rounded so that equal means are tied."""
    return ranks(-np.round(weight * risk_rank + (1 - weight) * hospital_rank, 8))


def rank(table: pd.DataFrame, method: Method) -> pd.DataFrame:
    """Add the four factors and the ranks to a table of districts, keeping its order."""
    population, cases = table["population"].to_numpy(float), table["cases"].to_numpy(float)
    immune = immune_share(table, method.rural_sero, method.urban_sero)
    cfr = table["deaths"].to_numpy(float) / np.where(cases > 0, cases, np.nan)
    risk = future_risk(population, immune, np.nan_to_num(cfr), method.immune_cap, method.at_risk)

    kinds = ["hospitals"] if "hospitals" in table else list(method.hospitals)
    hospitals = table[kinds].to_numpy(float).sum(axis=1)
    capacity = hospitals / population
    risk_rank = ranks(risk)
    hospital_rank = ranks(capacity if method.hospital_priority == "more" else -capacity)

    capped = np.where(immune > method.immune_cap, "capped;", "")
    ranked = table.assign(
        immune_share=immune,
        hazard=hazard(immune, method.immune_cap),
        cfr=cfr,
        hospitals=hospitals,
        capacity=capacity,
        risk=risk,
        risk_rank=risk_rank,
        hospital_rank=hospital_rank,
        logistics_rank=logistics_ranks(risk_rank, hospital_rank, method.risk_weight),
        flags=(capped + table["flags"]).str.rstrip(";"),
    )
    within = ranked.groupby("state")[["risk_rank", "logistics_rank"]].rank(method="min")
    return ranked.join(within.astype(int).add_prefix("state_"))
