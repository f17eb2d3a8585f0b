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
_LEAST_DROP = 0.2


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

    def over(edges: Ints) -> Fade | None:
        return _since_peak(edges, np.diff(np.interp(edges, days, doses)) / np.diff(edges))

    fades = [over(days[-_LOOK_BACK - 1 :])]
    # Daily counts sag toward every weekend. After two weeks, a fall counts only if it is unbroken
    # for longer than that, or shows from week to week.
    if len(days) > 2 * _WEEK + 1 and today - days[-_WEEK - 1] <= 2 * _WEEK:
        fades = [each for each in fades if each and each.unbroken and len(each.rates) > _WEEK]
        weeks = min((today - days[0]) // _WEEK, _LOOK_BACK)
        fades.append(over(today - _WEEK * np.arange(weeks, -1, -1)))
    left = to_day(pace.deadline) - today
    return next((each for each in fades if each and done + each.doses_in(left) < pace.target), None)


def _since_peak(edges: Ints, rates: Floats) -> Fade | None:
    """The longest fall that ends with the last period. Three make one, if they are all there is."""
    for first in range(len(rates) - max(min(_FEWEST, len(rates)), 3) + 1):
        run = rates[first:]
        if run[0] <= run[1:].max() or run.min() < 0:
            continue
        pairs = len(run) * (len(run) - 1) / 2
        falling = np.triu(run[:, None] > run * (1 + 1e-9), 1).sum() / pairs
        if falling == 1 or (falling >= _MOSTLY and run[-1] <= (1 - _LEAST_DROP) * run[0]):
            return Fade(edges[first:], run)
    return None
