import pytest

from app import PAGES
from benchmarks.browser import transferred
from benchmarks.server import ROOT
from tests.helpers import need

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"
OPEN_ALL = "document.querySelectorAll('details').forEach((each) => (each.open = true))"
each_page = pytest.mark.parametrize("page", PAGES.values(), ids=lambda page: page.name)


def tabs(you, page):
    for label in page.tab_choice.options.values():
        you.page.locator("#tabs").get_by_text(label).click()
        you.settled().page.evaluate(OPEN_ALL)
        you.page.wait_for_timeout(250)  # until the dimming has lifted
        yield label


@each_page
@pytest.mark.parametrize(("theme", "width"), [("light", 1440), ("dark", 390)])
def test_axe_finds_no_serious_fault(visit, page, theme, width):
    need(AXE.exists(), "axe-core (npm install)")
    you = visit(
        f"{page.path}?pin1=base&pin2=price%3D6&sort=x&price=x",
        color_scheme=theme,
        viewport={"width": width, "height": 900},
    )
    you.page.evaluate(AXE.read_text())
    for label in tabs(you, page):
        found = you.page.evaluate("axe.run({ preload: false })")["violations"]
        serious = [
            (each["id"], each["nodes"][0]["html"])
            for each in found
            if each["impact"] in ("serious", "critical")
        ]
        assert serious == [], label


@each_page
def test_nothing_scrolls_sideways_on_a_phone(visit, page):
    you = visit(f"{page.path}?pin1=base&pin2=price%3D6", viewport={"width": 390, "height": 800})
    for label in tabs(you, page):
        assert you.page.evaluate("document.documentElement.scrollWidth") <= 390, label


def test_the_weight_of_a_visit(browser, server):
    with browser.new_context() as context:
        page, asked = context.new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        first, again = (transferred(page, f"{server.url}/vax/") for _ in range(2))
    assert 1e6 < first < 2e6
    assert again < 1e5
    assert not [url for url in asked if "geojson" in url]


def test_the_theme_is_remembered(visit):
    you = visit("")
    you.page.get_by_role("button", name="Dark theme").click()
    assert you.open("districts").page.get_attribute("html", "data-theme") == "dark"
