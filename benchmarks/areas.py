"""A visitor's campaign of 800 areas by 30 days: the time from a slider to a redrawn board."""

import base64
import statistics
import time
from datetime import date, timedelta

import numpy as np

from benchmarks import chromium
from benchmarks.browser import redraw
from benchmarks.server import running, session
from web.callback import envelope

AREAS, DAYS = 800, 30
TARGET_MS = 500
_REPEATS = 15


def tallies(first: date) -> bytes:
    """Invented daily counts. Some areas fade, some skip days, and a few mistype a figure."""
    random = np.random.default_rng(0)
    lines = ["Date,District,Target population,Children vaccinated"]
    for area in range(AREAS):
        target = int(random.integers(20_000, 200_000))
        usual = target / random.uniform(30, 70) * random.uniform(0.97, 1.01) ** np.arange(DAYS)
        counts = (
            usual * random.lognormal(0, 0.1, DAYS) * np.where(random.random(DAYS) < 1e-3, 10, 1)
        )
        lines += [
            f"{first + timedelta(day)},Area {area},{target},{counts[day]:.0f}"
            for day in range(DAYS)
            if random.random() > 0.02
        ]
    return "\n".join(lines).encode()


def _reply(url: str, query: str, **files: object) -> tuple[float, dict[str, object]]:
    began = time.perf_counter()
    body = envelope({"page": "", "query": query, **files})
    response = session().post(f"{url}/_dash-update-component", json=body, timeout=60)
    response.raise_for_status()
    return 1000 * (time.perf_counter() - began), response.json()["response"]["reply"]["data"]


def main() -> None:
    """Print the server's share, and then the whole of it in a browser."""
    first = date.today() - timedelta(DAYS - 1)
    content, deadline = tallies(first), first + timedelta(44)
    with running() as server, chromium.launched() as browser:
        file = {"name": "areas.csv", "data": base64.b64encode(content).decode(), "options": {}}
        took, reply = _reply(server.url, "tab=own", file=file)
        print(f"Reading {AREAS} areas by {DAYS} days: {took:.0f} ms")
        aim = f"target_share=0.95&doses_per_person=1&deadline={deadline}"
        times = [
            _reply(server.url, f"{aim}&window={window}", own=reply["own"])[0]
            for window in range(1, _REPEATS + 1)
        ]
        print(f"The server's answer to a slider: {statistics.median(times):.0f} ms")

        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(f"{server.url}/?tab=own")
        chromium.settle(page)
        page.set_input_files(
            "input[type=file]", {"name": "areas.csv", "mimeType": "text/csv", "buffer": content}
        )
        page.get_by_label("Last day").fill(str(deadline))
        page.get_by_role("button", name="Show the scoreboard").click()
        page.get_by_text(f"of {AREAS}", exact=False).last.wait_for()
        chromium.settle(page)
        page.get_by_label("Date", exact=True).first.fill(str(first + timedelta(DAYS - 16)))
        chromium.settle(page)
        _, took = redraw(page, "Date")
        print(f"Date slider to the redrawn board: {took:.0f} ms (target: {TARGET_MS} ms)")


if __name__ == "__main__":
    main()
