import re
from importlib import import_module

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
            file, _, anchor = target.partition("#")
            assert (path.parent / file).exists(), (path, target)
            heading = f"# {anchor.replace('-', ' ')}\n"
            assert not anchor or heading in (path.parent / file).read_text("utf-8").lower()


def test_the_python_entry_points_exist():
    rows = REFERENCE.split("## Python")[1].split("\n| ")[3:]
    for row in (each.splitlines()[0] for each in rows):
        package = "".join(f"{name}." for name in re.findall(r"In `([\w.]+)`:", row))
        for name in re.findall(r"`(\w+\.[\w.]+)`(?!:)", row):
            module, _, attribute = (package + name).rpartition(".")
            assert hasattr(import_module(module), attribute), name


def test_the_guides_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    guide = (ROOT / "docs" / "guide.md").read_text(encoding="utf-8")
    exec(re.search("```python(.*?)```", guide, re.DOTALL)[1], {})
    assert capsys.readouterr().out.startswith("Amber target met")
