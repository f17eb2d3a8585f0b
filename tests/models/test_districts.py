from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from data import india
from models.districts import firmness
from models.districts.allocation import AllocationError, allocate, logistics_shares
from models.districts.ranking import Method, logistics_ranks, rank, ranks

METHOD = Method(0.75, 0.99, "all", "more", ("chc", "sdh", "dh"), 0.269, 0.369)


def test_ties_share_the_best_rank():
    assert ranks(np.array([5.0, 9, 5, 1])).tolist() == [2, 1, 2, 4]
    # 0.7 × 1 + 0.3 × 8 and 0.7 × 4 + 0.3 × 1 are equal, though not as floats.
    assert logistics_ranks(np.array([1, 4, 9]), np.array([8, 1, 9]), 0.7).tolist() == [1, 1, 3]


@given(st.integers(0, 1000))
def test_ranks_ignore_row_order(seed):
    shuffled = india.districts().sample(frac=1, random_state=seed)
    pd.testing.assert_frame_equal(
        rank(shuffled, METHOD).sort_index(), rank(india.districts(), METHOD)
    )


def test_counting_only_the_susceptible():
    everyone, left = (
        rank(india.districts(), replace(METHOD, at_risk=who)) for who in ("all", "susceptible")
    )
    np.testing.assert_allclose(
        left["risk"], everyone["risk"] * (1 - everyone["immune_share"].clip(upper=0.99))
    )


def test_fewer_hospitals_first():
    assert (
        rank(india.districts(), replace(METHOD, hospital_priority="fewer"))["hospital_rank"][342]
        == 1
    )  # Kolkata


def test_allocation_by_hand():
    weights = np.array([6.0, 3, 1])
    assert allocate(7, weights).tolist() == [4, 2, 1]
    assert allocate(100, weights, minimum=19).tolist() == [54, 27, 19]
    assert allocate(100, weights, most=np.array([40, 100, 100])).tolist() == [40, 45, 15]
    assert allocate(100, weights, 25, np.array([40, 100, 100])).tolist() == [40, 35, 25]
    assert logistics_shares(np.array([3.0, 1]), np.array([0.0, 8]), 0.75).tolist() == [
        0.5625,
        0.4375,
    ]


@given(st.lists(st.integers(1, 50), min_size=1, max_size=9), st.integers(0, 10**6))
def test_allocation_is_by_largest_remainder(weights, supply):
    quotas = [Fraction(supply * weight, sum(weights)) for weight in weights]
    units = allocate(supply, np.array(weights, dtype=float))
    up, down = (
        [quota % 1 for quota, n in zip(quotas, units, strict=True) if n == quota // 1 + extra]
        for extra in (1, 0)
    )
    assert units.sum() == supply
    assert len(up) + len(down) == len(weights)
    assert min(up, default=1) >= max(down, default=0)


@given(
    st.lists(st.tuples(st.integers(0, 99), st.integers(0, 60)), min_size=1, max_size=9),
    st.integers(0, 5),
    st.floats(0, 1),
)
def test_allocation_keeps_to_its_limits(districts, minimum, fullness):
    weights, room = np.array(districts, dtype=float).T
    supply = minimum * len(weights) + int(fullness * room[weights > 0].sum())
    units = allocate(supply, weights, minimum, minimum + room)
    assert units.sum() == supply
    assert ((units >= minimum) & (units <= minimum + room)).all()


@pytest.mark.parametrize(
    ("weights", "minimum", "most", "reason"),
    [
        ([1, 1], 6, [9, 9], "needs 12 units, but the supply is 10"),
        ([1, 1], 0, [4, 5], "can take 9 units"),
        ([1, 1], 3, [2, 20], "less than the minimum of 3"),
        ([0, 0], 0, [9, 9], "No district has any risk"),
    ],
)
def test_limits_that_cannot_be_met(weights, minimum, most, reason):
    with pytest.raises(AllocationError, match=reason):
        allocate(10, np.array(weights, dtype=float), minimum, np.array(most, dtype=float))


def test_firmness_against_the_exact_chance():
    two = pd.DataFrame(
        {
            "district": ["A", "B"],
            "state": "",
            "population": 1e5,
            "immune_share": 0.3,
            "cases": 200,
            "deaths": [10, 7],
            "hospitals": 1,
            "flags": "",
        }
    )
    grid = np.linspace(0, 0.3, 30_001)
    exact = np.trapezoid(stats.beta.pdf(grid, 10.5, 190.5) * stats.beta.cdf(grid, 7.5, 193.5), grid)
    drawn = firmness.draw_ranks(two, METHOD, seed=1, draws=20_000)["risk"]
    assert (drawn[:, 0] == 1).mean() == pytest.approx(exact, abs=0.01)


def test_firmness_is_seeded_and_ignores_row_order():
    table = india.districts()
    forward, backward = (
        firmness.draw_ranks(each, METHOD, 1, 40)["logistics"] for each in (table, table[::-1])
    )
    np.testing.assert_array_equal(forward, backward[:, ::-1])


def test_firmness_summary():
    firm = firmness.summarise(np.arange(1, 101)[:, None])
    assert (firm.low[0], firm.high[0], firm.top_chance[0]) == (5, 95, 0.5)
