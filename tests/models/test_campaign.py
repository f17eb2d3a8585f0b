import numpy as np
import pytest

from data.live.sources import read_source
from data.reading.reading import Reading
from models.scoreboard.campaign import Campaign, together

NA = np.nan


def reports(total, people=NA, fully=NA, boosters=NA, days=None, **more):
    dates = np.datetime64("2022-01-01") + np.array(days or range(len(total)))
    columns = (
        np.broadcast_to(each, len(total)).astype(float) for each in (total, people, fully, boosters)
    )
    return Campaign(dates, *columns, **more)


def test_boosters_that_are_counted_late_or_as_people():
    campaign = reports(
        [100, 190, 260, 300, 400],
        [70, 100, 101, 102, 102],
        [30, 90, 95, 98, 99],
        [NA, NA, NA, 80, 90],
    )
    assert campaign.doses.tolist() == [100, 190, 196, 200, 201]
    assert campaign.estimated.tolist() == [False, False, True, True, True]


def test_late_boosters_come_out_of_earlier_reports_where_there_is_nothing_else():
    assert reports([100, 200, 260, 270], boosters=[NA, NA, NA, 60]).doses.tolist() == [
        100,
        200,
        210,
        210,
    ]


@pytest.mark.parametrize(
    "campaign",
    [
        reports([100, 200, 300], [90, 170, 250], [40, 90, 150]),
        reports([100, 200, 300], [20, 30, 40], [5, 20, 30]),
        reports([100, 200, 150], [70, 120, 90], [30, 80, 60]),
        reports([100, 250, 300], [100, 100, 100], [0, 50, 100], course=3),
    ],
    ids=["one-dose vaccines", "people of one group", "a revision", "a course of three"],
)
def test_the_total_stands_where_nothing_gainsays_it(campaign):
    assert campaign.doses.tolist() == campaign.total.tolist()
    assert not campaign.estimated.any()


def test_a_sum_carries_each_place_forward_and_claims_no_people_that_one_lacks():
    whole = together(
        [reports([10, 30], [10, 20], [0, 10], days=[0, 2]), reports([5, 7], days=[1, 3])]
    )
    assert whole.doses.tolist() == [10, 15, 35, 37]
    np.testing.assert_array_equal(whole.people, [10, NA, NA, NA])


def test_whos_file(reference):
    content = (reference / "doses" / "who_monthly.csv").read_bytes()
    found = read_source(content, Reading(), None).campaigns
    assert found["JPN"].doses[-1] == found["JPN"].people[-1] + found["JPN"].fully[-1] == 208_195_287
    assert found["HUN"].doses.argmax() == found["HUN"].doses.searchsorted(found["HUN"].doses[-1])
    assert [
        code for code, each in found.items() if (each.doses[1:] < 0.95 * each.doses[:-1]).any()
    ] == []
