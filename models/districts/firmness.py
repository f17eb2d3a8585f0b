"""How firm each rank is, when the uncertain inputs are drawn again and again."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from models.arrays import Floats, Ints
from models.districts import ranking
from models.districts.ranking import Method

DRAWS = 500
TOP = 50
SERO_SPREAD = 0.05
"""Each antibody share is uniform within this of its setting."""
CAP_FACTOR = 10
"""The gap between the cap and 1 is log-uniform within this factor of its setting."""
WEIGHT_SPREAD = 0.15
"""The weight on risk is uniform within this of its setting."""


@dataclass(frozen=True)
class Firmness:
    """By district: the 90% interval of its rank, and its chance of being in the TOP."""

    low: Ints
    high: Ints
    top_chance: Floats


def draw_ranks(
    table: pd.DataFrame, method: Method, seed: int, draws: int = DRAWS
) -> dict[str, Ints]:
    """Both rankings under each draw: [draw, district]."""
    rng = np.random.default_rng(seed)

    def near(value: float, spread: float) -> Floats:
        return rng.uniform(max(value - spread, 0), min(value + spread, 1), (draws, 1))

    rural, urban = near(method.rural_sero, SERO_SPREAD), near(method.urban_sero, SERO_SPREAD)
    weight = near(method.risk_weight, WEIGHT_SPREAD)
    gap = (1 - method.immune_cap) * CAP_FACTOR ** rng.uniform(-1, 1, (draws, 1))
    cap = 1 - np.minimum(gap, 0.5)

    # Case fatality follows from each district's counts, with Jeffreys' prior. Districts take their
    # draws in order of name, so that the order of the rows changes nothing.
    order = np.lexsort([table[name].to_numpy() for name in ("population", "state", "district")])
    cases, deaths = (table[name].to_numpy(float)[order] for name in ("cases", "deaths"))
    cfr = np.empty((draws, len(table)))
    cfr[:, order] = rng.beta(deaths + 0.5, cases - deaths + 0.5, cfr.shape) * (cases > 0)

    immune = ranking.immune_share(table, rural, urban)
    population = table["population"].to_numpy(float)
    risk_rank = ranking.ranks(ranking.future_risk(population, immune, cfr, cap, method.at_risk))
    hospital_rank = ranking.rank(table, method)["hospital_rank"].to_numpy()
    return {
        "risk": risk_rank,
        "logistics": ranking.logistics_ranks(risk_rank, hospital_rank, weight),
    }


def summarise(ranks: Ints) -> Firmness:
    """Sum up one ranking's draws."""
    low, high = np.quantile(ranks, [0.05, 0.95], axis=0, method="inverted_cdf")
    return Firmness(low, high, (ranks <= TOP).mean(axis=0))
