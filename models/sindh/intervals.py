"""Medians and intervals over draws. The draws are always an array's last axis."""

from typing import NamedTuple

import numpy as np

from models.arrays import Floats

QUANTILES = np.array([0.025, 0.25, 0.5, 0.75, 0.975])
LOW, MEDIAN, HIGH = 0, 2, 4


class Interval(NamedTuple):
    """A median and its 95% interval."""

    median: float
    low: float
    high: float


def bands(values: Floats) -> Floats:
    """The five QUANTILES, on a new first axis.

    They are interpolated as numpy's are, except next to an infinite value, which stands for a
    category and not a size: there the nearer draw is taken.
    """
    position = QUANTILES * (values.shape[-1] - 1)
    ordered = np.sort(values, axis=-1)
    below = ordered[..., np.floor(position).astype(int)]
    above = ordered[..., np.ceil(position).astype(int)]
    share = position % 1
    with np.errstate(invalid="ignore"):
        between = below + share * (above - below)
    nearer = np.where(share < 0.5, below, above)
    return np.moveaxis(np.where(np.isfinite(between), between, nearer), -1, 0)


def interval(values: Floats) -> Interval:
    """The median and 95% interval of one number's draws."""
    return Interval(*bands(values)[[MEDIAN, LOW, HIGH]].tolist())
