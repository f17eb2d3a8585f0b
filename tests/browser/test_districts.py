from tests.helpers import DISTRICTS, eventually

SHADED = ".trace.choropleth:nth-of-type(2) path"


def outline(you, code):
    find = (
        "(paths, code) => paths.find((path) => path.__data__.loc ==="
        " code).getBoundingClientRect().toJSON()"
    )
    return you.page.locator(SHADED).evaluate_all(find, str(code))


def point_at(you, code):
    you.page.locator("#map").scroll_into_view_if_needed()
    box = outline(you, code)
    point = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    you.page.mouse.move(*point, steps=3)
    you.page.locator(".hovertext").wait_for()
    return point


def test_the_map_is_whole_zooms_and_is_tied_to_the_table(visit):
    you = visit("districts")
    assert you.page.locator(f"{SHADED}[d]").count() == 631
    you.page.mouse.click(*point_at(you, 521))
    eventually(lambda: you.settled().text("tr.selected th") == "Pune")
    assert "Median in India" in you.text("section:has(> h2:text-is('Pune'))")

    width = outline(you, 505)["width"]
    you.page.get_by_label("Zoom in").click()
    assert eventually(lambda: outline(you, 505)["width"] > 1.5 * width)


def test_filter_search_sort_and_download(visit):
    you = visit("districts")
    assert "for oxygen" in you.click("Risk and logistics").answer
    assert "Kolkata has none" in you.text("#summary")
    you.choose("State", "Kerala")
    assert (
        you.download("The ranking")["district"].tolist()
        == you.page.locator("tbody th").all_inner_texts()
    )
    assert you.click("Population").text("tbody th") == "Malappuram"
    assert you.type("Find a district", "calicut").page.locator("tbody th").all_inner_texts() == [
        "Kozhikode"
    ]


def test_allocation_and_firmness(visit):
    you = visit("districts?state=Goa").click("Allocate").type("Units to share out", "5,001")
    units = you.download("The allocation")["units"]
    assert (units.sum(), f"{units[0]:,}" in you.text("tbody")) == (5001, True)
    assert "needs 6,000 units" in you.type("Minimum a district", "3000").text("#detail")
    assert "90% interval" in you.click("How firm is the rank?").text("#detail")


def test_a_users_names_stay_text(visit):
    rows = (
        DISTRICTS.replace("hospitals", "hospitals,census_code")
        .replace("Alpha", "<b>x</b>")
        .replace("Beta", "=1+1")
        .replace(",12\n", ",12,521\n")
    )
    you = visit("districts?tab=own").give("mine.csv", rows.encode("utf-16"))
    assert "not mapped: =1+1, Gamma" in you.text("#detail")
    you.click("Match names yourself").choose("Gamma", "Agra, Uttar Pradesh")
    assert "not mapped: =1+1." in you.text("#detail")
    assert "<b>x</b>, Gamma and =1+1" in you.click("Map").answer
    point_at(you, 521)
    assert you.page.text_content(".hovertext").startswith("<b>x</b>")
    assert you.page.locator("main b").count() == 0
    assert you.download("The ranking")["district"].tolist() == ["<b>x</b>", "Gamma", "'=1+1"]
