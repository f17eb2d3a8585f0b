import math
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.scoreboard.campaign import to_date, to_day
from models.scoreboard.forecast.fitted import WEIGHTS
from models.scoreboard.forecast.law import Fan
from models.scoreboard.forecast.outlook import Limit, Outlook, outlook
from models.scoreboard.forecast.state import State, saturation
from models.scoreboard.pace import Goal, score
from models.scoreboard.record import finish_range, track_record
from tests.helpers import campaign

DEADLINE = date(2021, 12, 31)
NEW_YEAR = to_day(date(2020, 12, 31))
LAST = np.array([-1])


def steady(days, every=1, opened=None):
    """100 doses a day from 1 January, as tallies if `opened`, and else as running totals."""
    first = every if opened else 0
    reports = campaign({day: 100 * day for day in range(first, days + 1, every)})
    return replace(reports, opened=NEW_YEAR) if opened else reports


def ahead(reports, target=50_000, deadline=DEADLINE, silent=0):
    today = reports.last_report + timedelta(silent)
    return outlook(score(reports, target, deadline, 10), 50_000, today)


def by_hand(doses, full, h, level):
    """The documented formulas, for daily totals that begin with a zero."""
    t = len(doses) - 1
    age = t - 1
    o = doses[t] / age
    e = 0.01 * o
    r7, r14 = (max(doses[t] - doses[t - w], 0) / w for w in (7, 14))
    p, c, k = r14 + e, min(doses[t] / full, 1.5), math.log(1 + h / 30)
    weeks = [max(doses[t - 7 * n] - doses[t - 7 * n - 7], 0) / 7 for n in range(min(8, t // 7))]
    v = np.mean(np.abs(np.diff(np.log(np.array(weeks) + e))))
    centre = np.dot(
        WEIGHTS.centre,
        [
            1,
            k,
            math.log(1 + h / age),
            k * math.log(p / (o + e)),
            math.log((r7 + e) / p),
            k * c,
            math.log(1 + r14 * h / full),
        ],
    )
    y = centre + math.exp(np.dot(WEIGHTS.scale, [1, k, v])) * math.log(level / (1 - level))
    return h * max(p * math.exp(y) - e, 0)


@pytest.mark.parametrize(("days", "full"), [(14, 9000), (25, 3000), (90, 20_000), (90, 2000)])
def test_the_fan_against_the_formulas(days, full):
    doses = np.append(0, np.random.default_rng(days).integers(20, 200, days).cumsum())
    reports = campaign(dict(enumerate(doses)))
    found = outlook(score(reports, 1e6, DEADLINE, 10), full, reports.last_report)
    for level, totals in ((0.1, found.low), (0.5, found.median), (0.9, found.high)):
        coming = np.maximum.accumulate([by_hand(doses, full, h, level) for h in range(1, 121)])
        assert totals == pytest.approx(doses[-1] + coming)
    assert found.days.tolist() == [NEW_YEAR + days + h for h in range(1, 121)]


@pytest.mark.parametrize("level", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("full", [7000, 50_000])
def test_the_chance_of_reaching_a_quantile_is_its_complement(level, full):
    fan = Fan.of(State.of(steady(60), full, LAST), 120, WEIGHTS)
    for day in (0, 29, 119):
        assert fan.chance(fan.total(level)[0, day])[0, day] == pytest.approx(1 - level)


def test_saturation_ignores_the_target():
    assert (
        saturation(Goal(900, 0, 3, 0.95, 2, 50)) == saturation(Goal(900, 0, 3, 0.1, 2, 0)) == 1200
    )


@pytest.mark.parametrize("every", [1, 7, 30])
def test_tallies_count_their_first_period_in_full_at_any_rhythm(every):
    state = State.of(steady(210, every, opened=True), 50_000, LAST)
    assert [state.age, state.last_week, state.last_fortnight] == [210, 100, pytest.approx(100)]
    assert state.unsteadiness == pytest.approx(0)


def test_reports_that_begin_in_mid_campaign_are_not_taken_for_its_start():
    late = campaign({day: 100 * day for day in range(200, 221)})
    assert ahead(late).median == pytest.approx(ahead(steady(220, opened=True)).median)
    stalled = campaign({1: 5000, 21: 5000})
    assert State.of(stalled, 50_000, LAST).age == pytest.approx(20 + 365)


def test_opening_reports_of_zero_are_not_part_of_the_campaign():
    late = campaign({-60: 0, -30: 0} | {day: 100 * day for day in range(21)})
    assert ahead(late).high == pytest.approx(ahead(steady(20)).high)


@pytest.mark.parametrize(
    ("reports", "deadline", "silent", "reason"),
    [
        (campaign({1: 0, 60: 0}), DEADLINE, 0, Limit.NO_DOSES),
        (campaign({1: 0, 30: 50, 60: 0}), DEADLINE, 0, Limit.NO_DOSES),
        (campaign({1: 500}), DEADLINE, 0, Limit.FEW_DAYS),
        (campaign({1: 0, 60: 0, 65: 500}), DEADLINE, 0, Limit.FEW_DAYS),
        (steady(13), DEADLINE, 0, Limit.FEW_DAYS),
        (steady(14), DEADLINE, 0, None),
        (steady(13, opened=True), DEADLINE, 0, Limit.FEW_DAYS),
        (steady(14, opened=True), DEADLINE, 0, None),
        (steady(7, 7, opened=True), DEADLINE, 0, Limit.FEW_DAYS),
        (steady(14, 7, opened=True), DEADLINE, 0, None),
        (steady(5, opened=True), date(2021, 1, 10), 0, Limit.SHORT_CAMPAIGN),
        (steady(20), date(2021, 1, 29), 0, Limit.SHORT_CAMPAIGN),
        (steady(20), date(2021, 1, 30), 0, None),
        (steady(20, opened=True), date(2021, 1, 29), 0, Limit.SHORT_CAMPAIGN),
        (steady(20, opened=True), date(2021, 1, 30), 0, None),
        (steady(40), date(2021, 1, 10), 0, None),
        (steady(182, 91, opened=True), DEADLINE, 0, None),
        (steady(365, 365, opened=True), DEADLINE, 0, Limit.LONG_GAP),
        (campaign({1: 0, 20: 500, 141: 900}), DEADLINE, 0, Limit.LONG_GAP),
        (steady(40), DEADLINE, 120, None),
        (steady(40), DEADLINE, 121, Limit.OLD_REPORT),
    ],
)
def test_limits(reports, deadline, silent, reason):
    found = ahead(reports, deadline=deadline, silent=silent)
    assert found == reason if reason else isinstance(found, Outlook)


def test_days_without_a_report_are_forecast_too():
    fresh, later = ahead(steady(40)), ahead(steady(40), silent=20)
    assert later.days[0] == fresh.days[20]
    assert later.low[:100] == pytest.approx(fresh.low[20:])


totals = st.dictionaries(st.integers(1, 200), st.integers(0, 5000), min_size=2, max_size=50)


@given(totals, st.integers(1, 10**9))
def test_any_reports_give_a_fan_in_order(reports, target):
    reports = campaign(dict(sorted(reports.items())))
    if isinstance(found := ahead(reports, target), Outlook):
        done = np.full(120, reports.doses[-1])
        assert (np.diff([done, found.low, found.median, found.high], axis=0) >= 0).all()
        assert (np.diff([found.low, found.median, found.high, found.chance]) >= 0).all()
        assert 0 <= found.chance[0] <= found.chance[-1] <= 1
        assert found.chance[0] == 1 or done[0] < target


@given(totals, st.integers(0, 100))
def test_a_range_uses_only_what_was_known_then(reports, pick):
    whole = campaign(dict(sorted(reports.items())))
    index = pick % len(reports)
    later, then = (
        score(each, 4000, DEADLINE, 10) for each in (whole, whole.until(to_date(whole.days[index])))
    )
    np.testing.assert_array_equal(finish_range(later, index), finish_range(then, -1))


def test_the_range_of_dates_is_where_the_fan_meets_the_target():
    reports = steady(60)
    found = ahead(reports)
    earliest, latest = finish_range(score(reports, 7000, DEADLINE, 10), -1, 50_000)
    assert (earliest, latest) == (
        found.days[found.high >= 7000][0],
        found.days[found.low >= 7000][0],
    )
    assert finish_range(score(reports, 1e6, DEADLINE, 10), -1) == (np.inf, np.inf)
    assert np.isnan(finish_range(score(reports, 6000, DEADLINE, 10), -1)).all()


def test_a_steady_campaign_has_a_perfect_line():
    record = track_record(score(steady(100), 10_000, DEADLINE, 10))
    assert to_date(record.actual) == date(2021, 4, 10)
    assert (record.table["error"].dropna() == 0).all()
    assert record.table["held"].isna().tolist() == [True] * 14 + [False] * 86
    assert record.by_horizon()["forecasts"].to_dict() == {14: 73, 30: 57, 60: 27}


def test_the_record_of_a_campaign_that_halves_its_pace():
    record = track_record(score(campaign({1: 0, 11: 1000, 21: 1500, 31: 2000}), 2000, DEADLINE, 10))
    np.testing.assert_array_equal(
        record.table[["lead", "error"]], [[30, np.nan], [20, -10], [10, 0]]
    )
    assert record.by_lead_time()["typical_error"].tolist() == [0, 10]


def test_a_range_that_names_no_date_can_fail_but_cannot_hold():
    sudden = campaign({day: day for day in range(300)} | {300: 10**6})
    rows = track_record(score(sudden, 10**6, DEADLINE, 10)).table.dropna(subset="earliest")
    assert np.isinf(rows["earliest"]).all()
    np.testing.assert_array_equal(rows["held"], np.where(rows["lead"] > 120, np.nan, 0))


def test_a_campaign_that_stops_falls_under_its_ranges():
    stopped = campaign({day: 100 * min(day, 30) for day in range(61)})
    record = track_record(score(stopped, 3100, DEADLINE, 10), 50_000)
    last = record.doses[record.doses["day"] == NEW_YEAR + 30]
    assert last[["ahead", "actual", "held"]].to_numpy().tolist() == [[14, 3000, 0], [30, 3000, 0]]
    assert record.by_horizon()["over"].max() == 0
    assert record.table["held"][30] == 0


def test_a_short_round_has_a_record_without_ranges():
    record = track_record(score(steady(20, opened=True), 2000, date(2021, 1, 21), 3))
    assert record.table[["earliest", "latest", "held"]].isna().all(axis=None)
    assert record.doses.empty
    assert record.by_horizon().empty
