"""Cross-validate the scoreboard's forecast, and say whether it meets its marks."""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from data.prepare.forecast import add_sources, read_waves, read_world
from models.arrays import Ints
from models.scoreboard.campaign import Campaign
from models.scoreboard.forecast.fit import Example
from models.scoreboard.forecast.fitted import WEIGHTS
from models.scoreboard.forecast.law import Weights
from models.scoreboard.forecast.scoring import held_out, scores
from models.scoreboard.forecast.state import USUAL_UPTAKE


def marks(table: pd.DataFrame) -> dict[str, bool]:
    """What the forecast must reach on whole countries, with its figures, and whether it does."""
    mean, by_days = table.mean(), table.groupby("days")["held"].mean()
    interval, brier = 1 - mean["interval"] / mean["line"], 1 - mean["brier"] / mean["line_brier"]
    each = ", ".join(f"{held:.1%} at {days} days" for days, held in by_days.items())
    return {
        f"The range held {mean['held']:.1%} (78% to 86%)": bool(0.78 <= mean["held"] <= 0.86),
        f"It held {each} (75% to 88%)": bool(by_days.between(0.75, 0.88).all()),
        f"Its interval score is {interval:.1%} better than the line's (30%)": bool(interval >= 0.3),
        f"Its Brier score is {mean['brier']:.4f} against {mean['line_brier']:.4f}:"
        f" {brier:.1%} lower (20%)": bool(brier >= 0.2),
    }


def _summary(table: pd.DataFrame) -> dict[str, str]:
    mean = table.mean()
    return {
        "places": str(table.index.get_level_values("place").nunique()),
        "forecasts": f"{table['forecasts'].sum():,}",
        "held": f"{mean['held']:.0%}",
        "under": f"{mean['under']:.0%}",
        "over": f"{1 - mean['held'] - mean['under']:.0%}",
        "interval gain": f"{1 - mean['interval'] / mean['line']:.0%}",
        "median gain": f"{1 - mean['error'] / mean['line']:.0%}",
    }


def _thinned(example: Example, days: int) -> Example:
    """As if it had reported every so many days."""
    campaign = example.campaign
    kept = np.arange(campaign.days[0], campaign.days[-1] + 1, days)
    total, unknown = np.interp(kept, campaign.days, campaign.doses), np.full(len(kept), np.nan)
    thin = Campaign(kept.astype("datetime64[D]"), total, unknown, unknown, unknown)
    return replace(example, campaign=thin)


def _joined_late(example: Example, days: int) -> Example:
    """As if its reports had begun so many days in."""
    campaign = example.campaign
    late = campaign.dates >= min(campaign.dates[0] + days, campaign.dates[-1])
    return replace(
        example, campaign=replace(campaign, total=np.where(late, campaign.total, np.nan))
    )


class _Saturated(Example):
    """A campaign from its saturation on, which the fit never sees."""

    @cached_property
    def origins(self) -> Ints:
        every = Example(self.name, self.campaign, np.inf).origins
        return every[self.campaign.doses[every] >= self.saturation]


def _other_uses(
    world: Sequence[Example], weights: Callable[[str], Weights]
) -> dict[str, pd.DataFrame]:
    """Scores with sparser or later reports, after a silence, and past saturation."""
    daily = [each for each in world if each.campaign.days.size > np.ptp(each.campaign.days) / 3]
    rhythms = {
        "weekly": (7, (14, 28, 63, 119)),
        "monthly": (30, (30, 60, 120)),
        "quarterly": (91, (91,)),
    }
    saturated = [_Saturated(each.name, each.campaign, each.saturation) for each in world]
    return {
        "Places that report most days": scores(daily, weights),
        **{
            f"The same, made {name}": scores([_thinned(each, days) for each in daily], weights, at)
            for name, (days, at) in rhythms.items()
        },
        "Reports begun 120 days in": scores([_joined_late(each, 120) for each in world], weights),
        "180 and 240 days ahead": scores(world, weights, (180, 240)),
        "Past saturation": scores(saturated, weights),
    }


def _monthly(path: Path, last: str) -> list[Example]:
    """WHO's monthly reports up to a date, less boosters, and less the repeats of a last report."""
    doses, boosters, per_hundred = (
        f"COVID_VACCINE_ADM_TOT_{each}" for each in ("DOSES", "BOOST", "DOSES_PER100")
    )
    table = pd.read_csv(path, encoding="utf-8-sig").dropna(subset=doses).sort_values("DATE")
    examples = []
    for name, rows in table[table["DATE"] <= last].groupby("COUNTRY"):
        new = rows[rows[doses].diff() != 0]
        if new[per_hundred].max() > 0:
            dates, unknown = new["DATE"].to_numpy("datetime64[D]"), np.full(len(new), np.nan)
            total = new[doses].to_numpy()
            campaign = Campaign(dates, total, unknown, unknown, new[boosters].to_numpy())
            population = 100 * total.max() / new[per_hundred].max()
            examples.append(Example(str(name), campaign, 2 * USUAL_UPTAKE * population))
    return examples


def main() -> int:
    """Print the marks, then the scores on other kinds of campaign. Fails if a mark is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    add_sources(parser)
    parser.add_argument("--who", type=Path, help="WHO's monthly file, to score but not to fit")
    parser.add_argument("--seed", type=int, default=0, help="of the folds (default: %(default)s)")
    arguments = parser.parse_args()
    try:
        world = read_world(arguments.world)
        waves = {path.name: read_waves([path]) for path in arguments.waves}
        weights = held_out(world, [one for each in waves.values() for one in each], arguments.seed)
    except ValueError as error:
        parser.exit(1, f"{error}\n")

    table = scores(world, weights)
    reached = marks(table)
    for words, met in reached.items():
        print("met   " if met else "MISSED", words)
    tables = {arguments.world.name: table} | _other_uses(world, weights)
    tables |= {name: scores(examples, weights) for name, examples in waves.items()}
    for year in (2021, 2023) if arguments.who else ():
        monthly = _monthly(arguments.who, f"{year}-12-31")
        tables[f"WHO's months, to {year}"] = scores(monthly, lambda name: WEIGHTS, (30, 60, 120))
    rows = {name: _summary(each) for name, each in tables.items() if len(each)}
    print("\n" + pd.DataFrame(rows).T.to_string())
    return 0 if all(reached.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
