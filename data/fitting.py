"""Fitting the Sindh model to a file or URL of daily reports."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np
import pandas as pd

from data import parallel, sindh
from data.live.download import DownloadError, Patience, fetch
from data.posteriors import DURATIONS, Fit
from data.reading.reading import ReadError, Reading
from data.reading.reports import read_reports
from models.sindh.fit import fit
from models.sindh.reporting import SERIES, Reports

PINNED_URL = (
    "https://raw.githubusercontent.com/cmmid/vaxco/8a88e7c0a5c41131fd163dcb6153836b52c2c18b"
    "/data_fitting/sindh_cases_deaths_2020-01-20.csv"
)
PINNED_SHA256 = "0d07dcd1f9894d2ed9e85f5f3a480cb64bae2e40005e503a7dd747c857b2ac8d"
_FEWEST_DAYS = 28


@dataclass(frozen=True)
class Observations:
    """A file of daily reports, and the part of it to fit."""

    sha256: str
    daily: pd.DataFrame
    fitted: pd.DataFrame


def observations(source: str | None, reading: Reading, first: date, last: date) -> Observations:
    """Read the reports from a source, or from the pinned address after checking their hash."""
    content = fetch(source or PINNED_URL, Patience(size=reading.limits.size)).content
    sha256 = hashlib.sha256(content).hexdigest()
    if source is None and sha256 != PINNED_SHA256:
        raise DownloadError(f"The pinned file has changed: its SHA-256 is {sha256}.")

    setting = sindh.setting()
    if first < setting.first_day or setting.day(last) >= len(setting.contact_levels):
        raise ReadError(
            f"The model does not run from {first} to {last}. It begins on {setting.first_day}."
        )
    daily = read_reports(content, reading)
    fitted = daily.loc[pd.Timestamp(first) : pd.Timestamp(last)]
    for series in SERIES:
        if (days := fitted[series].count()) < _FEWEST_DAYS or fitted[series].sum() <= 0:
            raise ReadError(
                f"From {first} to {last} the file has {fitted[series].sum():,.0f} {series} on"
                f" {days} days. A fit needs some, and at least {_FEWEST_DAYS} days."
            )
    return Observations(sha256, daily, fitted)


def fit_all(
    observed: Observations,
    seed: int,
    steps: int,
    on_progress: Callable[[float, float], None],
    workers: int = 1,
) -> Fit:
    """Fit for each duration of natural immunity. Progress gets the duration and the share done.

    Each duration draws its own random numbers, so any number of workers gives the same fit.
    """
    setting, fitted = sindh.setting(), observed.fitted
    days = np.array([setting.day(day.date()) for day in fitted.index])
    reports = Reports(days, {series: fitted[series].to_numpy() for series in SERIES})
    jobs = [partial(fit, setting, years, reports, seed, steps) for years in DURATIONS]
    posteriors = parallel.run(jobs, workers, lambda job, share: on_progress(DURATIONS[job], share))
    return Fit(
        dict(zip(DURATIONS, posteriors, strict=True)),
        reports_sha256=observed.sha256,
        first_day=f"{fitted.index[0]:%Y-%m-%d}",
        last_day=f"{fitted.index[-1]:%Y-%m-%d}",
        seed=seed,
        # The pinned file's weekly totals are built in.
        weekly=None if observed.sha256 == PINNED_SHA256 else list(_weeks(observed)),
    )


def _weeks(observed: Observations) -> Iterator[tuple[str, float, float]]:
    """Whole weeks, from the first day fitted to a year after the last."""
    first, last = observed.fitted.index[[0, -1]]
    daily = observed.daily.loc[first : last + pd.Timedelta(days=365)]
    for week, (cases, deaths) in daily.resample("7D").sum(min_count=7).dropna().iterrows():
        yield f"{week:%Y-%m-%d}", float(cases), float(deaths)
