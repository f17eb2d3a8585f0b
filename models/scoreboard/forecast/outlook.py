"""The forecast for one campaign, within the limits in which it is known to hold."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

import numpy as np

from models.arrays import Floats, Ints
from models.scoreboard.campaign import PERIODS, to_day
from models.scoreboard.forecast.fitted import WEIGHTS
from models.scoreboard.forecast.law import Fan
from models.scoreboard.forecast.state import State, opening
from models.scoreboard.pace import Pace

DAYS = 120
"""How far ahead the forecast is shown."""
RANGE = (0.1, 0.9)
FEWEST_DAYS = 14
SHORTEST_CAMPAIGN = 30


class Limit(Enum):
    """Why there is no forecast. The first that applies is the one."""

    NO_DOSES = auto()
    SHORT_CAMPAIGN = auto()
    SELDOM_REPORTED = auto()
    FEW_DAYS = auto()
    OLD_REPORT = auto()


@dataclass(frozen=True)
class Outlook:
    """Total doses on each of the coming days, and the chance that the target is met by then."""

    days: Ints
    low: Floats
    median: Floats
    high: Floats
    chance: Floats


def outlook(pace: Pace, saturation: float, today: date) -> Outlook | Limit:
    """The days after a date that is on or after the last report, or else why nothing is said."""
    campaign = pace.campaign
    for limit, applies in _limits(pace).items():
        if applies[-1]:
            return limit
    silent = (today - campaign.last_report).days
    if silent > DAYS:
        return Limit.OLD_REPORT

    fan = Fan.of(State.of(campaign, saturation, np.array([-1])), silent + DAYS, WEIGHTS)
    rows = (fan.total(RANGE[0]), fan.total(0.5), fan.total(RANGE[1]), fan.chance(pace.target))
    return Outlook(to_day(today) + np.arange(1, DAYS + 1), *(row[0, silent:] for row in rows))


def replayed(pace: Pace, saturation: float, reports: Ints) -> tuple[Ints, Fan]:
    """Which of these reports had a forecast on their day, and their fans."""
    allowed = reports[~np.any(list(_limits(pace).values()), axis=0)[reports]]
    return allowed, Fan.of(State.of(pace.campaign, saturation, allowed), DAYS, WEIGHTS)


def _limits(pace: Pace) -> dict[Limit, np.ndarray]:
    """The reports at which each limit applies."""
    campaign = pace.campaign
    days = campaign.days
    # A round that runs on past its deadline is as long as it has lasted.
    length = np.maximum(days, to_day(pace.deadline)) - first_day(pace) + 1
    return {
        Limit.NO_DOSES: campaign.doses <= 0,
        Limit.SHORT_CAMPAIGN: length < SHORTEST_CAMPAIGN,
        Limit.SELDOM_REPORTED: np.full(len(days), PERIODS[campaign.period] > PERIODS["month"]),
        Limit.FEW_DAYS: days - opening(campaign) < FEWEST_DAYS,
    }


def first_day(pace: Pace) -> int:
    """The first day on which doses may have been given."""
    campaign = pace.campaign
    return campaign.first_vaccination if campaign.opened is None else opening(campaign) + 1
