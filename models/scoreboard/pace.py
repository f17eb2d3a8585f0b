"""The target, the pace toward it, and the date it will be met."""

import math
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from models.arrays import Floats
from models.scoreboard.campaign import Campaign, to_date, to_day

LAST_DAY = to_day(date(2200, 1, 1))
"""A finish later than this is too far off to be given a date."""


class Status(StrEnum):
    """Where a campaign stands. The first that applies is the one."""

    MET = "target met"
    NOT_STARTED = "not started"
    DEADLINE_PASSED = "deadline passed"
    TOO_EARLY = "too early"
    STALLED = "stalled"
    ON_PACE = "on pace"
    BEHIND = "behind"


@dataclass(frozen=True)
class Goal:
    """The assumptions that set the target."""

    population: float
    growth: float
    growth_years: float
    target_share: float
    doses_per_person: float
    extra_doses: float

    @property
    def grown_population(self) -> float:
        """The population in the campaign's year."""
        return self.population * math.pow(1 + self.growth, self.growth_years)

    @property
    def people(self) -> float:
        """People to vaccinate."""
        return self.target_share * self.grown_population

    @property
    def doses(self) -> float:
        """Doses to give."""
        return self.doses_per_person * self.people + self.extra_doses


@dataclass(frozen=True)
class Pace:
    """The scoreboard at each report, from what was known by then. NaN is undefined."""

    campaign: Campaign
    target: float
    deadline: date
    days_elapsed: Floats
    overall_rate: Floats
    window: Floats
    """The days behind each recent rate: fewer than were asked for, early on."""
    recent_rate: Floats
    days_to_target: Floats
    days_at_overall_rate: Floats
    finish: Floats
    """The day number on which the target will be met, or was."""
    required_rate: Floats
    status: NDArray[np.str_]

    @property
    def remaining(self) -> float:
        """Doses still to give at the last report."""
        return max(self.target - float(self.campaign.doses[-1]), 0)


def score(campaign: Campaign, target: float, deadline: date, window: int) -> Pace:
    """Work the method through for every report."""
    days, doses = campaign.days, campaign.doses
    elapsed = (days - campaign.first_vaccination).astype(float)
    started = np.maximum.accumulate(doses) > 0
    span = np.minimum(days - days[0], window).astype(float)
    recent = _per(doses - np.interp(days - span, days, doses), span)
    overall = _per(doses, elapsed)

    met = doses >= target
    remaining = target - doses
    to_target = np.where(met, 0, _per(remaining, recent))
    # A revision can undo the target, so it dates from the start of the latest run above it.
    met_since = np.maximum.accumulate(np.where(met & ~np.append(False, met[:-1]), days, days[0]))
    finish = np.where(met, met_since, days + whole_days(to_target))

    days_left = to_day(deadline) - days.astype(float)
    conditions = [met, ~started, days_left < 0, span == 0, recent <= 0, finish <= to_day(deadline)]
    return Pace(
        campaign=campaign,
        target=target,
        deadline=deadline,
        days_elapsed=np.where(started, elapsed, np.nan),
        overall_rate=overall,
        window=span,
        recent_rate=recent,
        days_to_target=to_target,
        days_at_overall_rate=np.where(met, 0, _per(remaining, overall)),
        finish=np.where(finish <= LAST_DAY, finish, np.nan),
        required_rate=np.where(met, 0, _per(remaining, days_left)),
        status=np.select(conditions, [each.value for each in Status][:-1], Status.BEHIND.value),
    )


def _per(amount: Floats, divisor: Floats) -> Floats:
    return amount / np.where(divisor > 0, divisor, np.nan)


def whole_days(days: Floats) -> Floats:
    """Round up to whole days, without letting a rounding error add one."""
    return np.ceil(np.round(np.minimum(days, 1e9), 9))  # the bound keeps rounding from overflowing


def finish_at(pace: Pace, rate: float) -> date | None:
    """When the target is met at so many doses a day from the last report, if ever."""
    if rate <= 0:
        return None
    day = pace.campaign.days[-1] + float(whole_days(np.array(pace.remaining / rate)))
    return to_date(day) if day <= LAST_DAY else None


def rate_for(pace: Pace, finish: date) -> float | None:
    """The doses a day that meet the target on a date, if that is after the last report."""
    days = (finish - pace.campaign.last_report).days
    return pace.remaining / days if days > 0 else None


def halfway(campaign: Campaign, target: float) -> date:
    """The last report before half of the target was reached."""
    return to_date(campaign.days[max(int(np.argmax(campaign.doses >= target / 2)) - 1, 0)])
