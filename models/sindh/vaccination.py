"""A vaccination programme: who is offered a course when, and what it does for them."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from models.arrays import Floats
from models.sindh.setting import BANDS, HORIZON_YEARS, YEAR, Setting

SCALE_UP = ((0, 1), (91, 4), (182, 6), (273, 8))
"""From this campaign day on, courses a day are multiplied by this."""
SECOND_DOSE_DAYS = 30
FIRST_PRIORITY_BAND = 13  # 65 and over
FIRST_ELIGIBLE_BAND = 3  # 15 and over


@dataclass(frozen=True)
class Programme:
    """The vaccine and its rollout. A change to any of these needs a new simulation."""

    efficacy: float
    vaccine_years: float
    """Mean duration of protection; infinite if lifelong."""
    blocks: str
    protection: str
    doses: int
    courses_per_day: float
    scale_up: bool
    campaign_days: int
    priority_days: int
    start: date

    @property
    def take(self) -> float:
        """The share of courses that do anything."""
        return 1.0 if self.protection == "leaky" else self.efficacy

    @property
    def susceptibility(self) -> float:
        """How easily the protected are infected, relative to the unprotected."""
        return self._leak if self.blocks == "infection" else 1.0

    @property
    def severity(self) -> float:
        """How likely their infections are to cause illness, admission or death."""
        return self._leak if self.blocks == "disease" else 1.0

    @property
    def _leak(self) -> float:
        return 1 - self.efficacy if self.protection == "leaky" else 0.0

    @property
    def has_effect(self) -> bool:
        """Whether anyone at all is protected."""
        return min(self.efficacy, self.courses_per_day, self.campaign_days) > 0


def scheduled_courses(programme: Programme) -> Floats:
    """Courses begun on each of the ten years' days, counted from the start."""
    courses = np.full(HORIZON_YEARS * YEAR, float(programme.courses_per_day))
    if programme.scale_up:
        for day, multiple in SCALE_UP:
            courses[day:] = programme.courses_per_day * multiple
    courses[programme.campaign_days :] = 0
    return courses


def completed_courses(setting: Setting, programme: Programme, days: int) -> Floats:
    """Courses that take effect on each model day: [day, band]."""
    scheduled = scheduled_courses(programme)
    by_band = np.outer(scheduled, _shares(setting, FIRST_ELIGIBLE_BAND))
    priority = slice(programme.priority_days)
    by_band[priority] = np.outer(scheduled[priority], _shares(setting, FIRST_PRIORITY_BAND))

    first = setting.day(programme.start) + (SECOND_DOSE_DAYS if programme.doses == 2 else 0)
    completed = np.zeros((max(days, first + len(by_band)), BANDS))
    completed[first : first + len(by_band)] = by_band
    return completed[:days]


def _shares(setting: Setting, first_band: int) -> Floats:
    offered = np.where(np.arange(BANDS) >= first_band, setting.population, 0)
    return offered / offered.sum()


def waning(years: float, days: float) -> float:
    """The share who lose an immunity of this mean duration within so many days."""
    return float(-np.expm1(-days / (years * YEAR)))
