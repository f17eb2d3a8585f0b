from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"


def test_a_file_is_asked_about_checked_and_corrected(visit):
    visitor = visit("?tab=own", viewport={"width": 390, "height": 844})

    def drop(name, heading):
        visitor.page.set_input_files("input[type=file]", CASES / name)
        visitor.page.get_by_text(heading).wait_for()
        return visitor.settled()

    def doses():
        return visitor.page.locator(".stat", has_text="Doses").first.locator(".value").inner_text()

    drop("mixed-measures.csv", "One question about mixed-measures.csv")
    assert "Which of them counts the doses?" in visitor.text()
    assert "rows_" not in visitor.text()
    visitor.choose("Rows of “variable”", "DOSES(J07E1)")
    assert doses() == "8,385"

    drop("campaign-days.csv", "One question about campaign-days.csv")
    visitor.type("First day", "2025-10-06")
    assert doses() == "24,925"

    drop("rising-daily.csv", "How rising-daily.csv was read")
    assert doses() == "2,229"
    visitor.choose("The figures are", "Counts for each day or period")
    assert doses() == "16,939"
