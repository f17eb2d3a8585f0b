from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.scoreboard.campaign import to_date, to_day
from models.scoreboard.doubts import Flag, doubts, flags, jumps, tells_on
from models.scoreboard.fading import fading, fading_at_each
from models.scoreboard.pace import Goal, finish_at, halfway, rate_for, score, score_all
from models.scoreboard.rhythm import Rhythm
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
    assert fading_at_each(later)[index] == bool(fading(then))
    assert not np.isinf([later.days_to_target, later.required_rate, later.overall_rate]).any()


@given(st.lists(st.tuples(totals, st.integers(1, 6000)), min_size=2, max_size=4))
def test_campaigns_scored_together_do_not_touch_one_another(cases):
    campaigns = [campaign(dict(sorted(reports.items()))) for reports, _ in cases]
    for together in score_all(campaigns, [target for _, target in cases], DEADLINE, 10):
        alone = score(together.campaign, together.target, DEADLINE, 10)
        for name in vars(alone).keys() - {"campaign"}:
            np.testing.assert_array_equal(getattr(together, name), getattr(alone, name))


def tallied(counts, target=1e9, window=3, deadline=DEADLINE):
    """The pace of a campaign read from daily counts that begin on 1 January."""
    reports = campaign(dict(enumerate(np.cumsum(counts), 1)))
    return score(replace(reports, opened=to_day(date(2020, 12, 31))), target, deadline, window)


def running(totals, window=10):
    return score(campaign(dict(enumerate(totals, 1))), 1e9, DEADLINE, window)


def flagged(pace, flag):
    return np.flatnonzero(flags(pace)[flag]).tolist()


def test_the_first_period_of_counts_counts_in_full():
    pace = tallied([300, 200, 100], window=10)
    assert pace.overall_rate.tolist() == pace.recent_rate.tolist() == [300, 250, 200]
    assert tallied([0, 0, 300, 100]).overall_rate[2:].tolist() == [300, 200]


def test_months_are_the_calendars():
    month = Rhythm("month")
    january, february, march = (to_day(date(2026, n, 1)) - 1 for n in (2, 3, 4))
    assert month.per_period(2800 / 28, january, february) == pytest.approx(2800)
    assert [month.window(n, march) for n in (1, 2, 3)] == [31, 59, 90]
    assert (month.usual_window(march, 365), Rhythm().usual_window(march, 10)) == (90, 3)


@pytest.mark.parametrize(
    ("days", "unit"),
    [
        ((1, 2, 5), "day"),
        ((1, 11, 21), "day"),
        ((1, 8, 15, 29), "week"),
        ((31, 59, 90), "month"),
    ],
)
def test_the_rhythm_of_running_totals(days, unit):
    assert Rhythm.of(campaign({day: day for day in days})).unit == unit


def test_a_falling_pace_is_fading_only_if_it_leads_below_the_need():
    counts, last_day = [1000, 900, 800, 700, 600], date(2021, 1, 10)
    pace = tallied(counts, 7500, 10, last_day)
    assert pace.status[-1] == "on pace"
    assert fading(pace).rates.tolist() == counts
    assert fading(tallied(counts, 5000, 10, last_day)) is None
    assert fading(tallied([800] * 5, 7500, 10, last_day)) is None


def test_a_fade_may_follow_a_slow_start_and_have_a_good_day_in_it():
    fade = fading(tallied([200, 1000, 900, 920, 700, 600], 7000, 10, date(2021, 1, 10)))
    assert (fade.rates[0], fade.unbroken) == (1000, False)


def test_a_weekend_is_no_fade_but_falling_weeks_are():
    week, end = np.array([130, 125, 120, 115, 100, 50, 10]), date(2021, 3, 1)
    assert fading(tallied(np.tile(week, 5), 5500, 14, end)) is None
    slowing = np.concatenate([week * share for share in (1, 1, 0.8, 0.65, 0.5)])
    assert np.diff(fading(tallied(slowing, 3800, 14, end)).edges).tolist() == [7] * 4


def test_an_extra_digit_is_a_jump():
    pace = tallied([2300, 2100, 18_000, 1700, 1500], window=1)
    assert flagged(pace, Flag.JUMP) == [2]
    assert [(doubt.flag, doubt.doses) for doubt in doubts(pace)] == [("jump", 18_000)]
    assert flagged(tallied([1000, 9000, *[1000] * 9, 9900]), Flag.JUMP) == [1, 11]


@pytest.mark.parametrize(
    "counts", [[1, 0, 2, 1, 14], [10, 40, 150, 600, 2000], [0, 0, 0, 0, 0, 0, 700] * 5]
)
def test_small_counts_ramps_and_weekly_batches_are_no_jumps(counts):
    assert flagged(tallied(counts), Flag.JUMP) == []


def test_a_dip_matters_only_where_the_window_opens_on_it():
    totals = [1000 * n * (n != 5) for n in range(1, 17)]
    assert (flagged(running(totals), Flag.JUMP), flagged(running(totals), Flag.FELL)) == ([], [4])
    assert flagged(running(totals), Flag.DOUBTFUL_WINDOW) == [14]
    assert [doubt.opens_window for doubt in doubts(running(totals[:15]))] == [True]
    assert doubts(running(totals)) == doubts(running(totals[:14])) == []


def test_a_spike_that_was_taken_back_leaves_no_doubt():
    assert doubts(running([1000, 2000, 3000, 40_000, 5000, 6000, 7000, 8000])) == []


def test_counts_of_people_that_cannot_be():
    reports = replace(
        campaign({1: 100, 2: 200, 3: 300, 4: 400}),
        people=np.array([90, np.nan, 80, 500]),
        fully=np.array([10, 50, 85, 90.0]),
    )
    pace = score(reports, 1000, DEADLINE, 10)
    assert flagged(pace, Flag.PEOPLE_DOWN) == flagged(pace, Flag.FULLY_OVER_PEOPLE) == [2]
    assert flagged(pace, Flag.PEOPLE_OVER_DOSES) == [3]


def test_an_areas_doubt_tells_on_the_whole_by_its_size():
    (doubt,) = doubts(tallied([100, 100, 100, 100, 1000]))
    assert tells_on(doubt, tallied([5000] * 5))
    assert not tells_on(doubt, tallied([500_000] * 5))


def test_few_real_reports_are_taken_for_jumps(reference):
    rows = pd.read_csv(reference / "doses" / "owid_223_locations.csv.zip")
    rows = rows.dropna(subset="total_vaccinations")
    rows["day"] = (pd.to_datetime(rows["date"]) - pd.Timestamp("2020-12-31")).dt.days
    found = [
        jumps(campaign(dict(zip(each["day"], each["total_vaccinations"], strict=True))))
        for _, each in rows.groupby("country")
    ]
    assert (sum(map(len, found)), sum(map(sum, found))) == (40_805, 15)
