"""What a programme changes: each draw with vaccine, against the same draw without."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import date

import numpy as np

from models.arrays import Floats
from models.sindh import engine, outcomes
from models.sindh.intervals import bands
from models.sindh.outcomes import CURVE_STRIDE, PERIOD
from models.sindh.setting import HORIZON_YEARS, YEAR, Draws, Setting
from models.sindh.vaccination import Programme


@dataclass(frozen=True)
class Burden:
    """The illness in one set of runs."""

    yearly: Floats
    """[outcome, programme year, band, draw]."""
    curves: Floats
    """Values a day, from the epidemic's beginning: [curve, quantile, time]."""
    troughs: Floats
    """The fewest cases in a day from which a wave then grows, by draw."""


@dataclass(frozen=True)
class Baseline:
    """Ten years without vaccine, and the state from which a programme sets out."""

    eve: engine.Epidemic
    burden: Burden


@dataclass(frozen=True)
class Impact:
    """A programme's effect on health and hospitals, before any price is put on it."""

    averted: Floats
    """[outcome, programme year, band, draw]."""
    unvaccinated: Floats
    """What happens without vaccine: [outcome, programme year, draw]."""
    days: Floats
    """The model day of each point of the curves."""
    curves_without: Floats
    curves_with: Floats
    troughs: Floats


def baseline(setting: Setting, draws: Draws, natural_years: float, start: date) -> Baseline:
    """Simulate without vaccine."""
    # Year 1 opens the day after the start, so the period before it holds the first courses.
    eve = engine.begin(setting, draws, natural_years, PERIOD, setting.day(start) + 1 - PERIOD)
    return Baseline(eve, _burden(eve, None))


def impact(without: Baseline, programme: Programme) -> Impact:
    """Simulate a programme from the baseline that has its start date."""
    eve, before = without.eve, without.burden
    if eve.day != eve.setting.day(programme.start) + 1 - PERIOD:
        raise ValueError("The baseline was run for another start date.")
    # A programme that protects nobody must avert exactly nothing, not a rounding error.
    after = _burden(eve, programme) if programme.has_effect else before
    first_day = eve.day - PERIOD * len(eve.history) + (PERIOD - 1) / 2
    return Impact(
        averted=before.yearly - after.yearly,
        unvaccinated=before.yearly.sum(axis=2),
        days=first_day + PERIOD * CURVE_STRIDE * np.arange(before.curves.shape[-1], dtype=float),
        curves_without=before.curves,
        curves_with=after.curves,
        troughs=np.minimum(before.troughs, after.troughs),
    )


def _burden(eve: engine.Epidemic, programme: Programme | None) -> Burden:
    infections = engine.advance(eve, 1 + HORIZON_YEARS * YEAR // PERIOD, programme).infections
    real = len(eve.draws)
    with ThreadPoolExecutor(1) as helper:
        yearly = helper.submit(outcomes.yearly, eve.setting, infections)
        curves = outcomes.curves(eve.setting, infections)[..., :real]

    cases = curves[outcomes.CURVES.index("cases"), len(eve.history) // CURVE_STRIDE :]
    later_peak = np.maximum.accumulate(cases[::-1])[::-1]
    return Burden(
        yearly=yearly.result()[..., :real],
        curves=np.moveaxis(bands(curves), 0, 1),
        troughs=np.where(later_peak > 1, cases, np.inf).min(axis=0),
    )
