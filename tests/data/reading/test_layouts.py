import numpy as np
import pytest

from data.reading.campaigns import read_tallies
from data.reading.reading import ReadError, Reading
from tests.data.reading.layouts import saved


def answered(file):
    """Read a file, giving true answers to at most two questions that it is fair to ask."""
    options = {}
    for _ in range(2):
        try:
            return read_tallies(file.content, Reading(options))
        except ReadError as question:
            if file.answers.get(question.option) not in question.answers:
                raise
            options[question.option] = file.answers[question.option]
    return read_tallies(file.content, Reading(options))


def on_days(campaign, days):
    reports = np.searchsorted(campaign.days, np.array(days, "datetime64[D]").astype(int), "right")
    return campaign.doses[reports - 1].tolist()


@pytest.mark.parametrize("seed", range(120))
def test_a_campaign_in_any_layout_reads_the_same(seed):
    file = saved(seed)
    tallies = answered(file)
    areas = {area.name: area for area in tallies.areas or [tallies.whole]}
    assert areas.keys() == file.doses.keys(), file.layout
    for name, doses in file.doses.items():
        assert on_days(areas[name].campaign, file.days) == doses.tolist(), file.layout
        assert areas[name].population == file.targets.get(name), file.layout
    assert on_days(tallies.whole.campaign, file.days) == sum(file.doses.values()).tolist()
    assert tallies.whole.campaign.last_report == file.days[-1]
