"""From appraisals to decisions: which option, and at what price."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

import numpy as np

from models.arrays import Floats
from models.sindh.economics import LEAST_GAIN, Appraisal


class Standing(StrEnum):
    """Where an option lies against the efficient frontier."""

    EFFICIENT = "on the frontier"
    DOMINATED = "dominated"
    EXTENDEDLY_DOMINATED = "extendedly dominated"


@dataclass(frozen=True)
class Placing:
    """An option's standing. On the frontier, it has an ICER against the next cheaper one."""

    standing: Standing
    against: int | None = None
    icer: float | None = None


def frontier(costs: Sequence[float], dalys: Sequence[float]) -> list[Placing]:
    """Place each option. Options that are exactly alike share a placing.

    An option is dominated if another costs no more and averts no less, and extendedly dominated if
    a mix of two others would do better.
    """
    points = list(zip(costs, dalys, strict=True))

    def slope(cheaper: tuple[float, float], dearer: tuple[float, float]) -> float:
        return (dearer[0] - cheaper[0]) / (dearer[1] - cheaper[1])

    placings: dict[tuple[float, float], Placing] = {}
    hull: list[tuple[float, float]] = []
    for point in sorted(set(points), key=lambda point: (point[0], -point[1])):
        if hull and point[1] <= hull[-1][1]:
            placings[point] = Placing(Standing.DOMINATED)
            continue
        while len(hull) > 1 and slope(hull[-2], hull[-1]) > slope(hull[-1], point):
            placings[hull.pop()] = Placing(Standing.EXTENDEDLY_DOMINATED)
        hull.append(point)

    placings[hull[0]] = Placing(Standing.EFFICIENT)
    for cheaper, dearer in pairwise(hull):
        placings[dearer] = Placing(
            Standing.EFFICIENT, points.index(cheaper), slope(cheaper, dearer)
        )
    return [placings[point] for point in points]


def break_even_price(appraisal: Appraisal, threshold: float) -> Floats:
    """The price a dose at which net benefit is zero, by draw. At a threshold of 0, net cost is.

    It is negative where even a free vaccine would not pay, and minus infinity where no health is
    gained, as when no dose is bought.
    """
    per_dollar = appraisal.doses.sum() * appraisal.price_markup or np.nan
    price = appraisal.valuation.price + appraisal.net_benefit(threshold) / per_dollar
    return np.where(appraisal.total("dalys_averted") > LEAST_GAIN, price, -np.inf)


def chance_cost_effective(appraisal: Appraisal, threshold: float) -> float:
    """The share of draws that gain health at no more than the threshold a DALY."""
    return float((appraisal.total("icer") <= threshold).mean())
