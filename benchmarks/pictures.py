"""Take the README's screenshot and each page's link preview: `python -m benchmarks.pictures`."""

from benchmarks import chromium
from benchmarks.server import ROOT, running

_PREVIEWS = {"scoreboard": "", "districts": "districts", "scenarios": "scenarios"}


def main() -> None:
    """Write the pictures where they are used."""
    with running() as server, chromium.launched() as browser:

        def take(path: str, height: int, scale: float, target: str) -> None:
            page = browser.new_page(
                viewport={"width": 1600, "height": height}, device_scale_factor=scale
            )
            page.goto(f"{server.url}/{path}")
            chromium.settle(page)
            page.wait_for_timeout(500)
            page.screenshot(path=ROOT / target)

        take("?date=2021-07-31", 1130, 0.75, "docs/screenshot.png")
        for name, path in _PREVIEWS.items():
            take(path, 840, 0.75, f"components/assets/preview-{name}.png")


if __name__ == "__main__":
    main()
