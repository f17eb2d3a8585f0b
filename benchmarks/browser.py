"""What a visitor feels: the time from a slider to redrawn charts, and the weight of a visit."""

import statistics
from typing import Any

from playwright.sync_api import Page

from benchmarks import chromium
from benchmarks.server import running

_TIME_A_REDRAW = """() => new Promise((resolve) => {
    let began;
    addEventListener("input", () => (began = performance.now()), { once: true, capture: true });
    const redrawn = [...document.querySelectorAll(".js-plotly-plot")].map(
        (plot) => new Promise((done) => plot.once("plotly_react", done)));
    window.redraw = Promise.all(redrawn)
        .then(() => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted))))
        .then(() => performance.now() - began);
    resolve();
})"""


def _redraw(page: Page, slider: str, repeats: int = 15) -> float:
    times = []
    page.get_by_role("slider", name=slider).focus()
    for _ in range(repeats):
        page.evaluate(_TIME_A_REDRAW)
        page.keyboard.press("ArrowLeft")
        times.append(page.evaluate("window.redraw"))
        page.wait_for_timeout(300)
    return float(statistics.median(times))


def transferred(page: Page, url: str) -> int:
    """The bytes on the wire for one visit, headers included."""
    sizes: list[int] = []

    def note(event: dict[str, Any]) -> None:
        sizes.append(int(event["encodedDataLength"]))

    tools = page.context.new_cdp_session(page)
    tools.send("Network.enable")
    tools.on("Network.loadingFinished", note)
    page.goto(url)
    chromium.settle(page)
    page.wait_for_load_state("networkidle")
    tools.detach()
    return sum(sizes)


def main() -> None:
    """Print every figure."""
    with running() as server, chromium.launched() as browser:
        for path in ("", "districts", "scenarios"):
            page = browser.new_context(viewport={"width": 1440, "height": 900}).new_page()
            first, again = (transferred(page, f"{server.url}/{path}") / 1000 for _ in range(2))
            print(f"/{path:10} first visit {first:,.0f} kB, repeat visit {again:,.0f} kB")
            page.context.close()

        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(f"{server.url}/scenarios")
        chromium.settle(page)
        print(f"Efficacy slider to all charts redrawn: {_redraw(page, 'Efficacy'):.0f} ms")


if __name__ == "__main__":
    main()
