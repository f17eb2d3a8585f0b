"""How long answers take on a warm server, and how much memory its workers then hold."""

import re
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import requests

from benchmarks.server import Server, running, session
from data import sindh
from models.sindh import plain
from pages.scenarios.results import Scenario
from web.callback import envelope


def _report(label: str, action: Callable[[int], object], repeats: int = 60) -> None:
    times = []
    for turn in range(1, repeats + 1):
        began = time.perf_counter()
        action(turn)
        times.append(1000 * (time.perf_counter() - began))
    print(f"{label:58}{statistics.median(times):9,.1f} ms (median of {repeats})", flush=True)


def open_tab(client: requests.Session, url: str, page: str, query: str) -> None:
    """Ask for a view as a browser does, until it is whole."""
    done = 0
    while True:
        body = envelope({"page": page, "query": query, "done": done})
        response = client.post(f"{url}/_dash-update-component", json=body, timeout=30)
        response.raise_for_status()
        if not (done := response.json()["response"]["reply"]["data"]["done"]):
            return


def _memory(server: Server) -> str:
    statuses = [Path(f"/proc/{worker}/status").read_text() for worker in server.workers()]
    return " and ".join(
        f"{int(re.findall(r'VmRSS:.*?([0-9]+)', each)[0]) / 1024:.0f} MB" for each in statuses
    )


def main() -> None:
    """Print every figure."""
    programme = Scenario.parse("").programme
    _report(
        "The plain model, one draw",
        lambda n: plain.simulate(
            sindh.setting(), 16, 2.613, 2.5, replace(programme, efficacy=n / 10)
        ),
        repeats=3,
    )
    client = session()
    with running() as server:

        def get(route: str) -> None:
            client.get(f"{server.url}/csv/{route}", timeout=30).raise_for_status()

        _report(
            "A new scenario, 100 draws", lambda n: get(f"scenario.csv?efficacy={0.3 + n / 200}")
        )
        _report(
            "  with a leaky vaccine that blocks disease",
            lambda n: get(f"scenario.csv?blocks=disease&protection=leaky&efficacy={n / 100}"),
        )
        _report(
            "  with a new start date too", lambda n: get(f"scenario.csv?start=2022-03-{n:02}"), 30
        )
        _report(
            "  with a new start date and natural immunity",
            lambda n: get(f"scenario.csv?start=2022-04-{n:02}&natural_years={(1, 5)[n % 2]}"),
            30,
        )
        _report("Only an economic parameter changed", lambda n: get(f"scenario.csv?price={n / 7}"))
        _report("A repeat", lambda n: get("scenario.csv?price=1"))
        _report(
            "Rank intervals for 631 districts",
            lambda n: get(f"firmness.csv?risk_weight={n / 100}"),
            20,
        )
        for offset, tab in enumerate(("price", "sensitivity")):
            query = f"tab={tab}&courses_per_day={5 + offset}00"
            _report(
                f"Opening the {tab} tab on a new scenario",
                partial(_open_nth, client, server, query),
                5,
            )
        _report(
            "Opening the evidence tab for the first time",
            lambda n: open_tab(client, server.url, "scenarios", "tab=evidence"),
            1,
        )

    with running(WORKERS="1") as server:
        for count in range(1, 1501):
            get(f"scenario.csv?courses_per_day={count}&start=2021-05-{count % 30 + 1:02}")
            if count % 250 == 0:
                print(
                    f"One worker's memory after {count:,} scenarios: {_memory(server)}", flush=True
                )


def _open_nth(client: requests.Session, server: Server, query: str, turn: int) -> None:
    open_tab(client, server.url, "scenarios", f"{query}{turn}")


if __name__ == "__main__":
    main()
