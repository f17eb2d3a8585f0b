import re

from components.formats import amount
from tests.helpers import eventually

CURVE = "document.querySelector('#epidemic .js-plotly-plot').data.at(-1).y"


def test_a_dragged_slider_ends_on_the_right_answer(visit):
    you = visit("scenarios")
    before = you.page.evaluate(CURVE)
    box = you.page.get_by_role("slider", name="Efficacy").bounding_box()
    you.page.mouse.move(box["x"] + 0.7 * box["width"], box["y"] + 10)
    you.page.mouse.down()
    you.page.mouse.move(box["x"] + 0.2 * box["width"], box["y"] + 10, steps=25)
    you.page.mouse.up()
    assert you.settled().answer.startswith("Not on these terms")
    assert eventually(lambda: you.page.evaluate(CURVE) != before)
    assert f"efficacy={int(you.field('Efficacy').input_value()) / 100}" in you.page.url
    deaths = you.download("Totals").set_index("metric")["median"]["deaths_averted"]
    assert f"averts {amount(deaths)} deaths" in you.answer


def test_presets_and_curves(visit):
    you = visit("scenarios?price=9").choose("The paper's scenarios", "16. 90% efficacy")
    assert ("cost saving" in you.answer, you.field("Price a dose").input_value()) == (True, "3")
    assert "intensive care" in you.click("ICU beds").text("#detail")


def test_comparing(visit):
    you = visit("scenarios?tab=compare").click("Pin the current scenario")
    you.type("Campaign lasts", "1825").click("Pin the current scenario").type(
        "Name of scenario 2", "Five years"
    )
    assert "the best choice is: Five years" in you.text("#detail")
    assert you.download("Frontier")["scenario"].tolist() == [
        "No vaccination",
        "Scenario 1",
        "Five years",
    ]
    you.click("Epidemic").click("1 year").click("Pin the current scenario")
    assert "they differ in natural immunity" in you.text("#detail")


def test_a_slow_tab_shows_progress_and_yields_to_the_controls(visit):
    you = visit("scenarios?courses_per_day=4321")
    you.page.get_by_role("link", name="What matters most").click()
    you.page.locator("progress").wait_for(state="attached")
    assert "Not on these terms" in you.type("Price a dose", "20").answer
    assert you.download("Every range")["assumption"][0].lower() in you.text("#detail h2")
    assert "Cost saving up to" in you.click("Price").text("#detail")
    assert "18. Leaky protection" in you.click("Evidence").text("#detail")


def test_the_brief_prints_on_two_pages_at_most(visit):
    you = visit("scenarios?tab=brief&natural_years=5")
    assert you.text(".address") == f"{you.root}scenarios?natural_years=5"
    assert 1 <= len(re.findall(rb"/Type /Page\b", you.page.pdf(format="A4"))) <= 2


def test_a_busy_server_is_tried_again(visit):
    you = visit("scenarios")
    busy = {"status": 503, "headers": {"Retry-After": "1"}, "body": "busy"}
    you.page.route("**/_dash-update-component*", lambda route: route.fulfill(**busy), times=1)
    you.field("Efficacy").fill("0")
    you.field("Efficacy").press("Enter")
    you.page.get_by_text("The server is busy. Trying again").wait_for()
    assert you.answer.startswith("Yes")
    assert you.settled().answer.startswith("No:")
    assert not you.page.is_visible("#trouble")
    assert "503" in you.faults.pop()
