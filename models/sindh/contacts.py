"""How much of normal contact takes place each day, in each kind of venue."""

from collections.abc import Collection, Sequence
from datetime import date

import numpy as np
import pandas as pd

from models.arrays import Floats

Knots = Sequence[tuple[date, float]]


def interpolate(calendar: pd.DatetimeIndex, knots: Knots) -> Floats:
    """A level that is linear between dated values, and flat before and after them."""
    days = [(pd.Timestamp(when) - calendar[0]).days for when, _ in knots]
    return np.interp(np.arange(len(calendar)), days, [level for _, level in knots])


def school_level(
    calendar: pd.DatetimeIndex, knots: Knots, holiday_months: Collection[int], holidays_from: int
) -> Floats:
    """School contact: closures and yearly holidays, as a centred seven-day mean."""
    level = interpolate(calendar, knots)
    level[calendar.month.isin(holiday_months) & (calendar.year >= holidays_from)] = 0
    return np.convolve(np.pad(level, 3, mode="edge"), np.full(7, 1 / 7), mode="valid")
