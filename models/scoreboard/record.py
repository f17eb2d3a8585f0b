"""How far to trust a projected date: a range around it, and the method's track record."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from models.arrays import Floats
from models.scoreboard.pace import LAST_DAY, Pace, whole_days

RANGE = (0.1, 0.9)
FEWEST_CHANGES = 10
LEAD_TIMES = (0, 14, 30, 60, 120, 240, np.inf)
_MOST_CHANGES = 1000


def finish_range(pace: Pace, report: int) -> tuple[float, float]:
    """The earliest and latest finish, as day numbers, from what was known at a report.

    Each earlier report gives one change of pace: the pace over the days that followed, against the
    recent pace then. Those days number as many as are now projected, up to half of the history.
    The 10th and 90th percentiles of the changes scale today's pace. The latest finish is infinite
    if the campaign has stalled that often, and both are NaN if there are too few changes.
    """
    report %= len(pace.finish)
    days, doses = pace.campaign.days[: report + 1], pace.campaign.doses[: report + 1]
    to_target = pace.days_to_target[report]
    if not to_target > 0:
        return np.nan, np.nan

    ahead = np.clip(to_target, 1, max((days[-1] - days[0]) / 2, 1))
    past = np.flatnonzero((days + ahead <= days[-1]) & (pace.recent_rate[: report + 1] > 0))
    past = past[-_MOST_CHANGES:]
    if len(past) < FEWEST_CHANGES:
        return np.nan, np.nan
    followed = (np.interp(days[past] + ahead, days, doses) - doses[past]) / ahead
    slow, fast = np.quantile(np.maximum(followed, 0) / pace.recent_rate[past], RANGE)
    # The range always holds the projection itself, in which the pace does not change.
    with np.errstate(divide="ignore"):
        ends = days[-1] + whole_days(to_target / np.array([max(fast, 1), min(slow, 1)]))
    earliest, latest = np.where(ends <= LAST_DAY, ends, np.inf)
    return float(earliest), float(latest)


@dataclass(frozen=True)
class Record:
    """Each report's projection against what happened. Days are day numbers."""

    actual: float
    """When the target was first met; NaN if it has not been."""
    table: pd.DataFrame
    """day, finish, earliest, latest, lead, error (positive if too late), held (1, 0 or NaN)."""

    def by_lead_time(self) -> pd.DataFrame:
        """The typical error, by how long before the real finish the projection was made."""
        scored = self.table.dropna(subset="error").assign(miss=self.table["error"].abs())
        return scored.groupby(pd.cut(scored["lead"], LEAD_TIMES), observed=True).agg(
            projections=("error", "size"),
            typical_error=("miss", "median"),
            bias=("error", "median"),
            held=("held", "mean"),
        )


def track_record(pace: Pace) -> Record:
    """Score the reports made before the target was met: the last thousand, at most."""
    days = pace.campaign.days
    met = np.flatnonzero(pace.campaign.doses >= pace.target)
    end = met[0] if len(met) else len(days)
    actual = float(days[end]) if len(met) else np.nan
    reports = np.arange(end)[-_MOST_CHANGES:]
    ranges: Floats = np.array([finish_range(pace, each) for each in reports]).reshape(-1, 2)
    earliest, latest = ranges.T

    if len(met):
        held = np.where(np.isnan(earliest), np.nan, (earliest <= actual) & (actual <= latest))
    else:  # Only a range that has already run out is known to have failed.
        held = np.where(latest <= days[-1], 0.0, np.nan)
    table = pd.DataFrame(
        {
            "day": days[reports],
            "finish": pace.finish[reports],
            "earliest": earliest,
            "latest": latest,
            "lead": actual - days[reports],
            "error": pace.finish[reports] - actual,
            "held": held,
        }
    )
    return Record(actual, table)
