import re

import pytest

from app import PAGES
from benchmarks.server import ROOT

REFERENCE = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES.values(), ids=lambda page: page.name)
def test_the_reference_has_every_parameter_tab_and_column(client, page):
    for name in (*(parameter.name for parameter in page.parameters), *page.tabs):
        assert f"`{name}`" in REFERENCE
    query = "?pin1=base" if page.path == "scenarios" else ""
    for name in page.downloads:
        header = client.get(f"/csv/{name}.csv{query}").text.splitlines()[0]
        assert f"| `/csv/{name}.csv` | `{header.replace(',', ', ')}` |" in REFERENCE


def test_links_lead_somewhere():
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("data/**/*.md")):
        for target in re.findall(r"\]\(([^)]+)\)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), (path, target)
