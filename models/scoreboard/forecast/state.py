"""What the forecast needs to know about a campaign, at each of its reports."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from models.arrays import Floats, Ints
from models.scoreboard.campaign import Campaign
from models.scoreboard.pace import Goal, path, start

USUAL_UPTAKE = 2 / 3
"""Campaigns fade as they near this share of the eligible, whatever their target."""
_FULLEST = 1.5
_WEEKS = 8
_LONGEST_UNSEEN = 365


def saturation(goal: Goal) -> float:
    """The doses by which a campaign of this size has usually slowed."""
    return goal.doses_per_person * USUAL_UPTAKE * goal.grown_population


@dataclass(frozen=True)
class State:
    """A campaign at some reports, each from what was known by then. Paces are doses a day."""

    doses: Floats
    saturation: Floats
    age: Floats
    """Days since the first vaccination."""
    last_week: Floats
    last_fortnight: Floats
    unsteadiness: Floats
    """The mean change in the logarithm of the weekly pace, over the last eight weeks."""

    @classmethod
    def of(cls, campaign: Campaign, saturation: float, reports: Ints) -> "State":
        """The state at reports that have some doses, and a day or more behind them."""
        days, doses = path(campaign)
        today, done = campaign.days[reports], campaign.doses[reports]
        age = _age(campaign, today, done)

        week_ends = today[:, None] - 7 * np.arange(_WEEKS + 1)
        totals = np.interp(week_ends, days, doses)
        weekly = np.maximum(-np.diff(totals), 0) / 7
        changes = np.abs(np.diff(np.log(weekly + _trickle(done, age)[:, None])))
        whole = week_ends[:, 2:] >= opening(campaign)
        return cls(
            doses=done,
            saturation=np.full(len(done), saturation),
            age=age,
            last_week=weekly[:, 0],
            last_fortnight=np.maximum(done - totals[:, 2], 0) / 14,
            unsteadiness=(changes * whole).sum(axis=1) / np.maximum(whole.sum(axis=1), 1),
        )

    @classmethod
    def joined(cls, states: "list[State]") -> "State":
        """Several states, end to end."""
        names = [each.name for each in fields(cls)]
        return cls(*(np.concatenate([getattr(each, name) for each in states]) for name in names))

    def at(self, index: Any) -> "State":
        """Every field, indexed as numpy would."""
        return State(*(getattr(self, each.name)[index] for each in fields(self)))

    @property
    def trickle(self) -> Floats:
        """A small pace that is added to others, so that a stalled campaign has a logarithm."""
        return _trickle(self.doses, self.age)

    @property
    def pace(self) -> Floats:
        """The pace that the future is measured against."""
        return self.last_fortnight + self.trickle

    @property
    def filled(self) -> Floats:
        """How far toward saturation the campaign is."""
        return np.minimum(self.doses / self.saturation, _FULLEST)


def _age(campaign: Campaign, today: Ints, done: Floats) -> Floats:
    """Days since the first vaccination, whether or not it was reported.

    Reports that begin in mid-campaign would pass for a young campaign, about to speed up. So the
    doses of the first report are given the days that they would have taken at the pace since.
    """
    seen, before = (today - start(campaign)).astype(float), path(campaign)[1][0]
    if not before:
        return seen
    return seen + before / np.maximum((done - before) / seen, before / _LONGEST_UNSEEN)


def _trickle(doses: Floats, age: Floats) -> Floats:
    return 0.01 * doses / age


def opening(campaign: Campaign) -> int:
    """The day from which there is a pace to measure: the last zero, or else the first report."""
    days, doses = path(campaign)
    return int(days[max(int(np.argmax(np.append(doses, 1) > 0)) - 1, 0)])
