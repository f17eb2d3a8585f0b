from benchmarks.server import running
from data.live.refresh import refresh
from tests.helpers import eventually, world


def test_replaying_and_downloading(visit):
    you = visit("")
    assert you.page.url.endswith("?date=2021-08-08")
    you.page.get_by_role("slider", name="Date").focus()
    for _ in range(8):
        you.page.keyboard.press("ArrowLeft")
    assert "15 September 2021, 107 days ahead" in you.settled().answer
    last = you.download("Every report").iloc[-1]
    assert last["date"] == "2021-07-31"
    assert f"{last['recent_rate']:,.0f}" in you.text(".gauge")
    assert visit(you.page.url.removeprefix(you.root)).answer == you.answer

    assert "met its target" in you.click("Go to the latest report").answer
    you.page.go_back()
    assert "15 September 2021" in you.settled().answer
    assert "Pakistan" in you.choose("Country", "Pakistan").answer
    assert you.page.url.endswith("?country=PAK")


def test_a_bad_value_in_a_field(visit):
    you = visit("?date=2021-07-31").click("Assumptions")
    before = you.answer
    assert you.type("Share to vaccinate", "80").answer != before
    assert "target_share=0.8" in you.page.url
    assert you.type("Share to vaccinate", "lots").answer == before
    assert "target_share must be a number from 0.01 to 1" in you.text("#summary")
    assert "must be" not in you.click("Reset").text()


def test_what_if_record_and_league(visit):
    you = visit("?date=2021-07-31").click("What if")
    assert "18 August 2021" in you.type("Doses a day", "1,000,000").text("#detail")
    assert "1,784,241" in you.type("Finish by", "2021-08-10").text("#detail")
    assert "21 November 2021" in you.click("Track record").text("#detail")
    you.click("All countries").click("Population")
    assert you.text("tbody th") == "India"
    assert "India" in you.click("India").answer


def test_a_file_of_ones_own(visit):
    you = visit("?tab=own").give(
        "measles.csv", b"Day;Total doses\n01/02/2021;0\n11/02/2021;10.000\n"
    )
    assert "may be 2 January 2021 or 1 February 2021" in you.text("#detail")
    you.choose("Order of dates", "Day first")
    assert "Set the population" in you.answer
    assert (
        "your campaign reaches its target on 12 May 2021" in you.type("Population", "75000").answer
    )

    you.give("broken.csv", b"nothing here").click("Progress").page.reload()
    assert (
        "Showing your file, measles.csv. A shared link does not carry it." in you.settled().text()
    )
    assert you.download("Every report")["doses"].tolist() == [0, 10_000]
    assert "Sri Lanka" in visit(you.page.url.removeprefix(you.root)).answer
    assert "Sri Lanka" in you.click("Remove the file").answer


def test_an_open_page_picks_up_new_data(visit, files, home):
    refresh(files.url)
    with running(HOME=str(home)) as server:
        you = visit("?country=FRA", root=f"{server.url}/")
        you.page.clock.install()
        you.open("?country=FRA")
        files.serve(world(days=25))
        refresh(files.url)
        you.page.clock.fast_forward(61_000)
        assert eventually(lambda: "Last report: 25 March 2021" in you.text())
        you.settled().page.close()
