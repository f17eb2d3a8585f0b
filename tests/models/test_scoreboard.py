import math
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.scoreboard.campaign import to_date
from models.scoreboard.pace import Goal, finish_at, halfway, rate_for, score
from models.scoreboard.record import finish_range, track_record
from tests.helpers import campaign

DEADLINE = date(2021, 1, 31)


def test_sri_lankas_target():
    goal = Goal(21_803_000, 0.0061, 3, 2 / 3, 2, 5300)
    assert goal.grown_population == pytest.approx(22_204_433.7, abs=0.05)
    assert goal.doses == pytest.approx(29_611_211.6, abs=0.05)


def test_the_window_is_in_calendar_days_across_a_gap():
    pace = score(campaign({1: 0, 21: 2000, 26: 3000}), 6000, DEADLINE, 10)
    assert pace.recent_rate[-1] == (3000 - 1500) / 10
    assert pace.overall_rate[-1] == 3000 / 24
    assert pace.days_to_target[-1] == 20
    assert pace.required_rate[-1] == 3000 / 5
    assert to_date(pace.finish[-1]) == date(2021, 2, 15)


def test_the_first_days_use_the_days_there_are():
    pace = score(campaign({1: 0, 2: 100, 4: 600}), 6000, DEADLINE, 10)
    assert pace.window.tolist() == [0, 1, 3]
    np.testing.assert_array_equal(pace.recent_rate, [np.nan, 100, 200])
    np.testing.assert_array_equal(pace.overall_rate, [np.nan, np.nan, 300])


def test_boosters_are_carried_over_blanks_and_taken_out():
    reports = campaign({1: 100, 2: np.nan, 3: 1300, 4: 1400}, [np.nan, 1000, np.nan, 1050])
    assert reports.doses.tolist() == [100, 300, 350]


@pytest.mark.parametrize(
    ("totals", "status"),
    [
        ({1: 0, 2: 0}, "not started"),
        ({1: 50}, "too early"),
        ({1: 0, 11: 500}, "on pace"),
        ({1: 0, 11: 100}, "behind"),
        ({1: 0, 31: 100}, "behind"),
        ({1: 0, 5: 500, 20: 500}, "stalled"),
        ({1: 0, 5: 500, 20: 400}, "stalled"),
        ({1: 0, 40: 500}, "deadline passed"),
        ({1: 0, 40: 1000}, "target met"),
    ],
)
def test_status(totals, status):
    assert score(campaign(totals), 1000, DEADLINE, 10).status[-1] == status


def test_a_fall_is_kept_but_is_no_progress():
    pace = score(campaign({1: 0, 5: 500, 20: 400}), 1000, DEADLINE, 10)
    assert pace.recent_rate[-1] < 0
    assert np.isnan([pace.days_to_target[-1], pace.finish[-1]]).all()


def test_a_revision_can_undo_the_target():
    pace = score(campaign({1: 0, 2: 1000, 3: 900, 4: 1100, 5: 1200}), 1000, DEADLINE, 10)
    assert pace.status[2] != "target met"
    assert to_date(pace.finish[-1]) == date(2021, 1, 4)


def test_what_if():
    pace = score(campaign({1: 0, 11: 400}), 1000, DEADLINE, 10)
    assert finish_at(pace, 60) == date(2021, 1, 21)
    assert finish_at(pace, 59) == date(2021, 1, 22)
    assert rate_for(pace, date(2021, 1, 21)) == 60
    assert (
        finish_at(pace, 0) is finish_at(pace, 1e-320) is rate_for(pace, date(2021, 1, 11)) is None
    )


def test_halfway_is_the_last_report_before_half():
    assert halfway(campaign({1: 0, 2: 499, 3: 500, 4: 1000}), 1000) == date(2021, 1, 2)


totals = st.dictionaries(st.integers(1, 90), st.integers(0, 5000), min_size=2, max_size=50)


@given(totals, st.integers(0, 100))
def test_a_day_uses_only_what_was_known_then(reports, pick):
    whole = campaign(dict(sorted(reports.items())))
    index = pick % len(reports)
    later, then = (
        score(each, 4000, DEADLINE, 10) for each in (whole, whole.until(to_date(whole.days[index])))
    )
    for name in (
        "overall_rate",
        "recent_rate",
        "days_to_target",
        "finish",
        "required_rate",
        "status",
    ):
        np.testing.assert_array_equal(getattr(later, name)[index], getattr(then, name)[-1])
    np.testing.assert_array_equal(finish_range(later, index), finish_range(then, -1))
    assert not np.isinf([later.days_to_target, later.required_rate, later.overall_rate]).any()


def test_a_steady_campaign_has_a_perfect_record():
    record = track_record(
        score(campaign({day: 100 * (day - 1) for day in range(1, 102)}), 10_000, DEADLINE, 10)
    )
    assert to_date(record.actual) == date(2021, 4, 11)
    assert (record.table["error"].dropna() == 0).all()
    assert record.by_lead_time()["held"].dropna().tolist() == [1] * 4


def test_the_range_against_brute_force():
    daily = np.random.default_rng(3).integers(20, 200, 80)
    doses = np.cumsum(daily)
    pace = score(
        campaign(dict(enumerate(doses, 1))), doses[-1] + 20 * daily[-10:].mean(), DEADLINE, 10
    )
    changes = [
        (doses[n + 20] - doses[n]) / 20 / daily[max(n - 9, 1) : n + 1].mean() for n in range(1, 60)
    ]
    slow, fast = np.quantile(changes, [0.1, 0.9])
    today = pace.campaign.days[-1]
    assert finish_range(pace, -1) == (today + math.ceil(20 / fast), today + math.ceil(20 / slow))


def test_the_record_of_a_campaign_that_halves_its_pace():
    record = track_record(score(campaign({1: 0, 11: 1000, 21: 1500, 31: 2000}), 2000, DEADLINE, 10))
    np.testing.assert_array_equal(
        record.table[["lead", "error"]], [[30, np.nan], [20, -10], [10, 0]]
    )
    assert record.by_lead_time()["typical_error"].tolist() == [0, 10]
