"""A pace that keeps falling, which an average over a window hides."""

from dataclasses import dataclass

import numpy as np

from models.arrays import Floats, Ints
from models.scoreboard.campaign import to_day
from models.scoreboard.pace import Pace, Status, path

_WEEK = 7
_LOOK_BACK = 10
_FEWEST = 4
_MOSTLY = 0.85
"""The share of pairs of periods in which the later must be the lower, unless all are."""
_LEAST_DROP = 0.1


@dataclass(frozen=True)
class Fade:
    """The periods since the pace last peaked."""

    edges: Ints
    """The day before the first of them, and the last day of each."""
    rates: Floats
    """Doses a day in each."""

    @property
    def unbroken(self) -> bool:
        """Whether each is lower than the one before."""
        return bool((np.diff(self.rates) < 0).all())

    def doses_in(self, days: int) -> float:
        """The doses to come, if it falls for as long again as it has fallen, and then holds."""
        periods = len(self.rates) - 1
        length = (self.edges[-1] - self.edges[1]) / periods
        ratio = min(float(np.median(self.rates[1:] / np.maximum(self.rates[:-1], 1e-9))), 1)
        falls = np.minimum(np.ceil(np.arange(1, days + 1) / length), periods)
        return float(self.rates[-1] * (ratio**falls).sum())


def fading(pace: Pace, report: int = -1) -> Fade | None:
    """The fall in pace as known at a report, if it leads below what the deadline needs."""
    if pace.status[report] not in (Status.ON_PACE, Status.BEHIND):
        return None
    today, done = int(pace.campaign.days[report]), pace.campaign.doses[report]
    days, doses = path(pace.campaign)
    known = np.searchsorted(days, today, side="right")
    days, doses = days[:known], doses[:known]

    # Daily counts sag toward every weekend. After two weeks, only a longer fall than that counts,
    # or one from week to week.
    daily = len(days) > 2 * _WEEK + 1 and today - days[-_WEEK - 1] <= 2 * _WEEK
    tries = [(days[-_LOOK_BACK - 1 :], _WEEK + 1 if daily else _FEWEST)]
    if daily:
        weeks = min((today - days[0]) // _WEEK, _LOOK_BACK)
        tries.append((today - _WEEK * np.arange(weeks, -1, -1), _FEWEST))
    for edges, fewest in tries:
        fade = _since_peak(edges, np.diff(np.interp(edges, days, doses)) / np.diff(edges), fewest)
        if fade and done + fade.doses_in(to_day(pace.deadline) - today) < pace.target:
            return fade
    return None


def _since_peak(edges: Ints, rates: Floats, fewest: int) -> Fade | None:
    """The longest fall that ends with the last period. Three make one, if they are all there is."""
    for first in range(len(rates) - max(min(fewest, len(rates)), 3) + 1):
        run = rates[first:]
        if run[0] <= run[1:].max() or run.min() < 0:
            continue
        pairs = len(run) * (len(run) - 1) / 2
        falling = np.triu(run[:, None] > run * (1 + 1e-9), 1).sum() / pairs
        if falling == 1 or (falling >= _MOSTLY and run[-1] <= (1 - _LEAST_DROP) * run[0]):
            return Fade(edges[first:], run)
    return None
