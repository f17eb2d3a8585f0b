"""What a programme changes: each draw with vaccine, against the same draw without."""

import math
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

_PERIODS = 1 + HORIZON_YEARS * YEAR // PERIOD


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
class Unvaccinated:
    """The whole epidemic without vaccine. It serves every start date of one `phase`."""

    epidemic: engine.Epidemic
    curves: Floats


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


def _eve(setting: Setting, start: date) -> int:
    # Year 1 opens the day after the start, so the period before it holds the first courses.
    return setting.day(start) + 1 - PERIOD


def phase(setting: Setting, start: date) -> int:
    """Which days the periods must begin on, to fit the years of a programme with this start."""
    return _eve(setting, start) % PERIOD


def unvaccinated(setting: Setting, draws: Draws, natural_years: float, phase: int) -> Unvaccinated:
    """Simulate without vaccine, for as long as the setting allows."""
    days = len(setting.contact_levels)
    epidemic = engine.begin(setting, draws, natural_years, PERIOD, days - (days - phase) % PERIOD)
    return Unvaccinated(epidemic, outcomes.curves(setting, epidemic.infections))


def baseline(whole: Unvaccinated, start: date) -> Baseline:
    """Cut out the ten years from a start date."""
    run = whole.epidemic
    eve = engine.begin(run.setting, run.draws, run.natural_years, PERIOD, _eve(run.setting, start))
    periods = len(eve.history) + _PERIODS
    if (run.day - eve.day) % PERIOD or periods > len(run.history):
        raise ValueError(f"The run without vaccine does not serve a start on {start}.")
    yearly = outcomes.yearly(run.setting, run.infections[:periods])
    return Baseline(eve, _burden(eve, yearly, whole.curves[:, : math.ceil(periods / CURVE_STRIDE)]))


def impact(without: Baseline, programme: Programme) -> Impact:
    """Simulate a programme from the baseline that has its start date."""
    eve, before = without.eve, without.burden
    if eve.day != _eve(eve.setting, programme.start):
        raise ValueError("The baseline was run for another start date.")
    # A programme that protects nobody must avert exactly nothing, not a rounding error.
    after = _with_programme(eve, programme) if programme.has_effect else before
    first_day = eve.day - PERIOD * len(eve.history) + (PERIOD - 1) / 2
    return Impact(
        averted=before.yearly - after.yearly,
        unvaccinated=before.yearly.sum(axis=2),
        days=first_day + PERIOD * CURVE_STRIDE * np.arange(before.curves.shape[-1], dtype=float),
        curves_without=before.curves,
        curves_with=after.curves,
        troughs=np.minimum(before.troughs, after.troughs),
    )


def _with_programme(eve: engine.Epidemic, programme: Programme) -> Burden:
    infections = engine.advance(eve, _PERIODS, programme).infections
    with ThreadPoolExecutor(1) as helper:
        yearly = helper.submit(outcomes.yearly, eve.setting, infections)
        curves = outcomes.curves(eve.setting, infections)
    return _burden(eve, yearly.result(), curves)


def _burden(eve: engine.Epidemic, yearly: Floats, curves: Floats) -> Burden:
    yearly, curves = (each[..., : len(eve.draws)] for each in (yearly, curves))
    cases = curves[outcomes.CURVES.index("cases"), len(eve.history) // CURVE_STRIDE :]
    later_peak = np.maximum.accumulate(cases[::-1])[::-1]
    return Burden(
        yearly=yearly,
        curves=np.moveaxis(bands(curves), 0, 1),
        troughs=np.where(later_peak > 1, cases, np.inf).min(axis=0),
    )
