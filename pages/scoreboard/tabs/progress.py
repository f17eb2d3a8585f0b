"""The first tab: the gauges, progress in doses and people, and the curves."""

import math

import numpy as np

from components import blocks, charts, controls, formats
from components.blocks import Mark
from components.charts import BLUE, GREY, ORANGE
from components.formats import amount, compact, long_date, percent, short_date, whole
from components.widgets import Node
from models.scoreboard.campaign import to_date, to_dates, to_day
from models.scoreboard.pace import Status
from models.scoreboard.record import finish_range
from pages.scoreboard.board import Board
from pages.scoreboard.summary import source

_FURTHEST_DAYS = 730
"""How far past the deadline the curve is drawn."""


def tab(board: Board) -> list[Node]:
    """The whole tab."""
    return [
        blocks.columns(_rate_gauge(board), _days_gauge(board), _meters(board)),
        curve(board),
        _daily(board),
        controls.downloads(board.query, scoreboard="Every report"),
    ]


def _rate_gauge(board: Board) -> Node:
    recent, required, overall = (
        float(rate[-1])
        for rate in (board.pace.recent_rate, board.pace.required_rate, board.pace.overall_rate)
    )
    marks = [
        Mark("Needed for the deadline", required, whole(required)),
        Mark("Overall pace", overall, whole(overall)),
    ]
    figure = "Stalled" if recent <= 0 else whole(recent) if recent < 1e6 else compact(recent)
    good = board.status in (Status.ON_PACE, Status.MET)
    return blocks.gauge("Recent pace", recent, figure, "doses a day", marks, good)


def _days_gauge(board: Board) -> Node:
    needed, at_overall = (
        float(board.pace.days_to_target[-1]),
        float(board.pace.days_at_overall_rate[-1]),
    )
    left = (board.deadline - board.known.last_report).days
    marks = [
        Mark("Days to the deadline", left, whole(left) if left >= 0 else "passed"),
        Mark("At the overall pace", at_overall, formats.days(at_overall)),
    ]
    met = board.status == Status.MET
    figure = "Met" if met else compact(needed) if needed > 1e5 else formats.days(needed)
    unit = "no days to go" if met else "days at the recent pace"
    return blocks.gauge(
        "Days to target", needed, figure, unit, marks, board.status == Status.ON_PACE
    )


def _meters(board: Board) -> Node:
    def meter(label: str, done: float, target: float, noun: str) -> Node:
        if math.isnan(done):
            return blocks.meter(label, 0, formats.DASH, "Not reported")
        # Round down, so that 99.7% of a target never reads as all of it.
        share = math.floor(100 * done / target) / 100
        return blocks.meter(
            label, done / target, percent(share), f"{amount(done)} of {amount(target)} {noun}"
        )

    return blocks.panel(
        "Toward the target",
        meter("Doses given", board.known.doses[-1], board.goal.doses, "doses"),
        meter("At least one dose", board.last_known("people"), board.goal.people, "people"),
        meter("Fully vaccinated", board.last_known("fully"), board.goal.people, "people"),
    )


def curve(board: Board, *extra: charts.Trace) -> Node:
    """Doses so far, where the recent pace leads, and the path that the deadline needs."""
    pace, known = board.pace, board.known
    today, done, deadline = known.days[-1], known.doses[-1], to_day(board.deadline)
    edge = max(deadline, today) + _FURTHEST_DAYS
    traces = [charts.line("Doses given", to_dates(known.days), known.doses, BLUE)]
    lead = "First and second doses, in total."

    def toward(finish: float) -> tuple[float, float]:
        """Where a straight path to the target ends, within the chart."""
        return min(finish, edge), done + pace.remaining * min((edge - today) / (finish - today), 1)

    earliest, latest = finish_range(pace, -1)
    if math.isfinite(earliest):
        (early_day, early), (late_day, late) = toward(earliest), toward(latest)
        corners = to_dates(np.array([today, early_day, late_day, late_day]))
        traces.append(
            charts.shape(
                "If the pace changes as before",
                corners,
                [done, early, early, late],
                charts.tint(BLUE, 0.15),
            )
        )
        end = (
            f"to {long_date(to_date(latest))}"
            if math.isfinite(latest)
            else "or later, perhaps much later"
        )
        lead += (
            " If the pace changes as it has before, the target is met from"
            f" {long_date(to_date(earliest))} {end}."
        )
    if pace.days_to_target[-1] > 0:
        day, reached = toward(today + math.ceil(pace.days_to_target[-1]))
        traces.append(
            charts.line(
                "At the recent pace",
                to_dates(np.array([today, day])),
                [done, reached],
                BLUE,
                "dash",
            )
        )
    if pace.required_rate[-1] > 0:
        days = to_dates(np.array([today, deadline]))
        traces.append(
            charts.line("Needed for the deadline", days, [done, pace.target], ORANGE, "dot")
        )

    shapes = [
        charts.level(f"Target: {amount(pace.target)}", pace.target),
        charts.rule("Deadline", str(board.deadline), anchor="right"),
    ]
    top = 1.1 * max(pace.target, known.doses.max())
    drawing = charts.figure([*traces, *extra], x=charts.DATES, y={"range": [0, top]}, shapes=shapes)
    rows = charts.sampled(
        len(known.days),
        lambda n: [
            short_date(to_date(known.days[n])),
            whole(known.doses[n]),
            percent(known.doses[n] / pace.target),
        ],
    )
    return charts.chart(
        "curve",
        "The path to the target",
        lead,
        drawing,
        (["Date", "Doses", "Of target"], rows),
        source(board),
    )


def _daily(board: Board) -> Node:
    pace, known = board.pace, board.known
    dates, change = to_dates(known.days), known.change
    traces = [
        charts.line(
            "Between reports",
            dates,
            np.maximum(change, 0),
            GREY,
            fill="tozeroy",
            fillcolor=charts.tint(GREY, 0.25),
            line={"width": 0, "shape": "vh", "color": GREY},
            meta=["Between reports", charts.tint(GREY, 0.4), "area"],
        ),
        charts.line(
            f"{board.query['window']}-day pace", dates, np.maximum(pace.recent_rate, 0), BLUE
        ),
    ]
    if (fell := change < 0).any():
        traces.append(
            charts.dots(
                "Total revised down",
                dates[fell],
                np.zeros(fell.sum()),
                ORANGE,
                symbol="diamond",
                cliponaxis=False,
            )
        )
    required = pace.required_rate[-1]
    # In a deadline's last days the pace that it needs soars, and would flatten all the rest.
    shown = 0 < required < 3 * np.nanmax(change, initial=0)
    shapes = [charts.level(f"Needed now: {amount(required)}", required, ORANGE)] if shown else []
    rows = charts.sampled(
        len(dates),
        lambda n: [
            short_date(to_date(known.days[n])),
            whole(change[n]),
            whole(pace.recent_rate[n]),
        ],
    )
    return charts.chart(
        "daily",
        "Daily pace",
        "Doses a day. Where reports skip days, their doses are spread evenly.",
        charts.figure(traces, x=charts.DATES, shapes=shapes),
        (["Date", "Between reports", "Recent pace"], rows),
        source(board),
    )
