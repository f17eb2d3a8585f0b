"""Sharing out a supply in whole units. This rule is Vaxboard's own; the note stops at a ranking."""

from bisect import bisect_left

import numpy as np

from models.arrays import Floats, Ints


class AllocationError(Exception):
    """The supply cannot be shared out as asked. The message says why."""


def logistics_shares(risk: Floats, hospitals: Floats, risk_weight: float) -> Floats:
    """Weight × each district's share of risk + (1 − weight) × its share of hospitals."""
    return risk_weight * _shares(risk) + (1 - risk_weight) * _shares(hospitals)


def _shares(values: Floats) -> Floats:
    return values / (values.sum() or 1)


def caps(population: Floats, per_head: float) -> Floats:
    """The most whole units that each district may get."""
    return np.floor(np.round(population * per_head, 6))


def allocate(supply: int, weights: Floats, minimum: int = 0, most: Floats | None = None) -> Ints:
    """Whole units that sum to the supply, in proportion to the weights as far as the limits allow.

    A district whose proportional amount falls outside its limits is held at the limit, and the
    others share the rest in proportion. Fractions go by largest remainder; ties, to earlier rows.
    """
    low = np.full(len(weights), float(minimum))
    high = np.full(len(weights), float(supply)) if most is None else np.minimum(most, supply)
    _check(supply, weights, minimum, high)

    quotas = _quotas(supply, _shares(weights), low, high)
    units = np.floor(quotas).astype(np.int64)
    remainders = np.where(units < high, np.round(quotas - units, 9), -1)
    units[np.argsort(-remainders, kind="stable")[: supply - units.sum()]] += 1
    return units


def _check(supply: int, weights: Floats, minimum: int, high: Floats) -> None:
    if (needed := minimum * len(weights)) > supply:
        raise AllocationError(
            f"A minimum of {minimum:,} for each of {len(weights):,} districts needs {needed:,} "
            f"units, but the supply is {supply:,}."
        )
    if short := int((high < minimum).sum()):
        raise AllocationError(
            f"The cap per head allows less than the minimum of {minimum:,} in {short:,} of the "
            f"districts. The smallest may take {high.min():,.0f}."
        )
    if supply > needed and not weights.any():
        raise AllocationError(
            "No district has any risk, so there is nothing to share the supply by."
        )
    if (room := np.where(weights > 0, high, minimum).sum()) < supply:
        raise AllocationError(
            f"Under the cap per head, the districts that have a share can take {room:,.0f} units, "
            f"but the supply is {supply:,}."
        )


def _quotas(supply: int, shares: Floats, low: Floats, high: Floats) -> Floats:
    """Scale the shares until, held within their limits, they sum to the supply."""
    if supply == low.sum():
        return low
    # The sum is linear between the scales at which a district leaves or meets a limit.
    moving = shares > 0
    corners = np.unique(
        np.concatenate([[0], *(limit[moving] / shares[moving] for limit in (low, high))])
    )

    def total(scale: float) -> float:
        return float(np.clip(scale * shares, low, high).sum())

    above = min(bisect_left(corners, float(supply), key=total), len(corners) - 1)
    ends = corners[above - 1 : above + 1]
    return np.clip(np.interp(supply, [total(end) for end in ends], ends) * shares, low, high)
