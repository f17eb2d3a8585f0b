"""The district page's main CSV."""

import pandas as pd

from pages.districts.priorities import Priorities

_COLUMNS = [
    "census_code", "state", "district", "population", "immune_share", "hazard", "cfr", "hospitals",
    "risk", "risk_rank", "hospital_rank", "logistics_rank", "flags",
    "state_risk_rank", "state_logistics_rank",
]  # fmt: skip


def ranking(view: Priorities) -> pd.DataFrame:
    """The districts shown, in order of rank."""
    return view.shown[_COLUMNS]
