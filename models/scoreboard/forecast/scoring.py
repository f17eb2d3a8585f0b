"""Score the forecast on campaigns that it was not fitted to, against the note's straight line."""

from collections.abc import Callable, Sequence
from datetime import date

import numpy as np
import pandas as pd

from models.arrays import Floats
from models.scoreboard.forecast.fit import Example, fit
from models.scoreboard.forecast.law import LEVELS, Fan, Weights
from models.scoreboard.forecast.outlook import HORIZONS
from models.scoreboard.pace import score

FOLDS = 5
_WINDOW = 10


def held_out(
    world: Sequence[Example], waves: Sequence[Example], seed: int = 0
) -> Callable[[str], Weights]:
    """For a place's name, weights that were fitted without that place and its fold."""
    rng = np.random.default_rng(seed)
    folds = {
        each.name: int(position % FOLDS)
        for examples in (world, waves)
        for each, position in zip(examples, rng.permutation(len(examples)), strict=True)
    }
    fits = [
        fit(*([each for each in kind if folds[each.name] != fold] for kind in (world, waves)))
        for fold in range(FOLDS)
    ]
    return lambda name: fits[folds[name]]


def scores(
    examples: Sequence[Example],
    weights: Callable[[str], Weights],
    horizons: Sequence[int] = HORIZONS,
) -> pd.DataFrame:
    """Mean scores by place and horizon, so that their own mean weighs places equally.

    `held` is the share of ranges that held, and `under` the share that the doses fell short of. The
    weighted `interval` score and the median's `error` are over the place's highest total. `brier`
    is for reaching saturation, the default target. `line` is the straight line's error, which is
    also its interval score, and `line_brier` its Brier score.
    """
    tables = {each.name: _scores(each, weights(each.name), horizons) for each in examples}
    return pd.concat(tables, names=["place"]).dropna()


def _scores(example: Example, weights: Weights, horizons: Sequence[int]) -> pd.DataFrame:
    campaign, target = example.campaign, example.saturation
    fan, ahead = Fan.of(example.state, max(horizons), weights), np.array(horizons)
    done = example.state.doses[:, None]
    actual = done + example.given(horizons)
    low, median, high = quantiles = fan.range(ahead)
    recent = score(campaign, target, date.max, _WINDOW).recent_rate[example.origins, None]
    line = done + np.maximum(recent, 0) * ahead

    size, reached = campaign.doses.max(), actual >= target
    pinball = [
        (actual - quantile) * (level - (actual < quantile))
        for level, quantile in zip(LEVELS, quantiles, strict=True)
    ]
    measures = {
        "held": (low <= actual) & (actual <= high),
        "under": actual < low,
        "interval": 2 * np.mean(pinball, axis=0) / size,
        "error": np.abs(actual - median) / size,
        "line": np.abs(actual - line) / size,
        "brier": (fan.chance(target)[:, ahead - 1] - reached) ** 2,
        "line_brier": (line >= target) != reached,
    }
    known = ~np.isnan(actual)
    count = known.sum(axis=0)

    def mean(values: Floats) -> Floats:
        return np.where(known, values, 0).sum(axis=0) / np.where(count, count, np.nan)

    means = {name: mean(values) for name, values in measures.items()}
    return pd.DataFrame(means | {"forecasts": count}, index=pd.Index(horizons, name="days"))
