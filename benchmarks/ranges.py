"""How often the scoreboard's range of dates held, across a file of many campaigns."""

import argparse
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from models.scoreboard.campaign import Campaign
from models.scoreboard.pace import score
from models.scoreboard.record import Record, track_record


def records(path: Path, doses_per_hundred: float | None) -> dict[str, Record]:
    """Each place's record against a target, or with None against its own highest total.

    The file is Our World in Data's, with `country` and `total_vaccinations_per_hundred`, which
    gives a population even for the places that are not countries.
    """
    table = pd.read_csv(path, parse_dates=["date"]).dropna(subset="total_vaccinations")
    found = {}
    for place, rows in table.sort_values("date").groupby("country"):
        total = rows["total_vaccinations"].to_numpy()
        unknown = np.full(len(total), np.nan)
        campaign = Campaign(
            rows["date"].to_numpy("datetime64[D]"), total, unknown, unknown, unknown
        )
        target = total.max()
        if doses_per_hundred:
            target *= doses_per_hundred / rows["total_vaccinations_per_hundred"].max()
        found[str(place)] = track_record(score(campaign, target, date.max, window=10))
    return found


def main() -> None:
    """Print the share that held, and the error by lead time."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    path = parser.parse_args().file
    for label, target in (
        ("The default target", 100 * 2 * 2 / 3),
        ("Each place's last total", None),
    ):
        found = records(path, target)
        table = pd.concat({place: each.table for place, each in found.items()})
        judged, met = table.dropna(subset="held"), table["lead"].notna()
        print(
            f"\n{label}: {len(found)} places, of which"
            f" {sum(np.isfinite(each.actual) for each in found.values())} reached it"
        )
        print(
            f"Held in {judged['held'].mean():.1%} of {len(judged):,} ranges that can be judged,"
            f" from {judged.index.get_level_values(0).nunique()} places"
        )
        print(
            f"Where it was reached: {table['held'][met].mean():.1%} of"
            f" {table['held'][met].count():,}"
        )
        print(
            "Still open when the data ends:"
            f" {(table['earliest'].notna() & table['held'].isna()).sum():,}"
        )
        too_early = judged["held"].eq(0) & ~(judged["earliest"] > judged["day"] + judged["lead"])
        print(
            "Misses in which the real date came later:"
            f" {too_early.sum() / judged['held'].eq(0).sum():.0%}"
        )
        print(Record(np.nan, table).by_lead_time().round(2).to_string())


if __name__ == "__main__":
    main()
