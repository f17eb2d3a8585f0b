"""Take the pictures of the README and of link previews: `python -m benchmarks.pictures`."""

from benchmarks import chromium
from benchmarks.server import ROOT, running

_PAGES = {"scoreboard": "", "districts": "districts", "scenarios": "scenarios"}
_PICTURES = {
    "docs/{}.png": (1440, 1200, 2 / 3),
    "components/assets/preview-{}.png": (1600, 840, 0.75),
}
"""Where each is kept: the window's width and height, and the scale. Previews are 1200 by 630."""


def main() -> None:
    """Write the pictures where they are used."""
    with running() as server, chromium.launched() as browser:
        for target, (width, height, scale) in _PICTURES.items():
            for name, path in _PAGES.items():
                page = browser.new_page(
                    viewport={"width": width, "height": height}, device_scale_factor=scale
                )
                page.goto(f"{server.url}/{path}")
                page.add_style_tag(content="html:not(.framed) { scrollbar-gutter: auto }")
                chromium.settle(page)
                page.screenshot(path=ROOT / target.format(name), animations="disabled")
                page.close()


if __name__ == "__main__":
    main()
