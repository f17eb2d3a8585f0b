"""The scoreboard's main CSV."""

from itertools import compress

import pandas as pd

from models.scoreboard.campaign import to_dates
from pages.scoreboard.board import Board


def reports(board: Board) -> pd.DataFrame:
    """A row for each report up to the date."""
    pace, known = board.pace, board.known
    flags = {
        "fell": known.change < 0,
        "unchanged": known.change == 0,
        "short_window": pace.window < board.query["window"],
    }
    return pd.DataFrame(
        {
            "date": to_dates(known.days),
            "doses": known.doses,
            "days_elapsed": pace.days_elapsed,
            "overall_rate": pace.overall_rate,
            "recent_rate": pace.recent_rate,
            "target_doses": pace.target,
            "days_to_target": pace.days_to_target,
            "projected_date": to_dates(pace.finish),
            "required_rate": pace.required_rate,
            "status": pace.status,
            "days_at_overall_rate": pace.days_at_overall_rate,
            "people_vaccinated": known.people[known.reported],
            "people_fully_vaccinated": known.fully[known.reported],
            "flags": [";".join(compress(flags, row)) for row in zip(*flags.values(), strict=True)],
        }
    )
