"""Which input's uncertainty matters most, and what it would be worth to have none."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.stats import rankdata

from models.arrays import Floats


class Influence(NamedTuple):
    """How one input bears on a result."""

    name: str
    share: float
    """The part of the result's spread that it accounts for."""
    raises: bool
    """Whether more of it gives more of the result."""


def influences(inputs: Mapping[str, Floats], result: Floats) -> list[Influence]:
    """Each input that varies, the one that matters most coming first.

    The result's ranks are regressed on the inputs' ranks, so that a few wild draws do not decide
    the order. What the regression explains is shared out by the squares of its standardised
    coefficients. The rest is down to inputs acting together, and to any that are not given.
    """
    varying = {name: values for name, values in inputs.items() if np.ptp(values) > 0}
    if not varying or np.ptp(result) == 0:
        return []
    ranks = rankdata([*varying.values(), result], axis=1)
    scores = (ranks - ranks.mean(axis=1, keepdims=True)) / ranks.std(axis=1, keepdims=True)
    causes, effect = scores[:-1].T, scores[-1]
    slopes = np.linalg.lstsq(causes, effect)[0]
    shares = (causes @ slopes).var() * slopes**2 / (slopes**2).sum()
    found = map(Influence, varying, shares.tolist(), (slopes > 0).tolist())
    return sorted(found, key=lambda each: -each.share)


def value_of_certainty(net_benefit: Floats) -> float:
    """The expected value of perfect information: the mean loss from choosing before knowing."""
    return float(np.maximum(net_benefit, 0).mean() - max(net_benefit.mean(), 0))
