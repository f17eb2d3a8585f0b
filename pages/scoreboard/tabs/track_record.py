"""What the method would have said on each past day, against what happened."""

import math

import numpy as np
import pandas as pd

from components import blocks, charts, controls, tables
from components.charts import BLUE
from components.formats import DASH, amount, count, long_date, percent, short_date, whole
from components.widgets import Node
from models.scoreboard.campaign import to_date, to_dates
from pages.scoreboard.board import Board


def table(board: Board) -> pd.DataFrame:
    """A row for each report made before the milestone was reached."""
    milestone, record = board.hindsight
    rows = record.table
    return pd.DataFrame(
        {
            "date": to_dates(rows["day"].to_numpy()),
            "milestone_doses": milestone,
            "projected_date": to_dates(rows["finish"].to_numpy()),
            "earliest_date": to_dates(rows["earliest"].to_numpy()),
            "latest_date": to_dates(rows["latest"].to_numpy()),
            "actual_date": to_date(record.actual),
            "lead_days": rows["lead"],
            "error_days": rows["error"],
            "range_held": rows["held"],
        }
    )


def errors(board: Board) -> pd.DataFrame:
    """The typical error, by lead time."""
    by_lead = board.hindsight[1].by_lead_time()
    edges = [(span.left + 1, span.right) for span in by_lead.index]
    spans = pd.DataFrame(edges, columns=["lead_days_from", "lead_days_to"])
    return spans.join(by_lead.reset_index(drop=True))


def tab(board: Board) -> list[Node]:
    """The whole tab. It uses hindsight, whatever the date chosen."""
    milestone, record = board.hindsight
    if record.table["error"].count() < 2:
        return [blocks.notice("There are too few reports yet to make a track record.")]
    reached = f"reached {amount(milestone)} doses on {long_date(to_date(record.actual))}"
    lead = (
        f"It met its target when it {reached}."
        if milestone == board.goal.doses
        else (
            "The target has not been met, so the method is tried on the most doses reported. The"
            f" campaign {reached}."
        )
    )
    judged = record.table["held"].dropna()
    held = (
        f" The range held the real date on {judged.sum():.0f} of {count(len(judged), 'report')}."
        * bool(len(judged))
    )
    rows = [
        [
            (
                f"{whole(first)} to {whole(last)} days"
                if math.isfinite(last)
                else f"Over {whole(first - 1)} days"
            ),
            whole(reports),
            count(error, "day"),
            (
                f"{count(abs(bias), 'day')} too {'late' if bias > 0 else 'early'}"
                if round(bias)
                else "Neither"
            ),
            percent(share),
        ]
        for first, last, reports, error, bias, share in errors(board).to_numpy()
    ]
    title = "How far off it was"
    headers = ["Before the real date", "Reports", "Typical error", "Leaning", "Range held"]
    return [
        _chart(board, lead),
        blocks.panel(
            title,
            tables.table(title, headers, rows),
            lead=f"Medians, by how far ahead the projection was made.{held}",
        ),
        controls.downloads(
            board.query, track_record="Every projection", track_errors="Errors by lead time"
        ),
    ]


def _chart(board: Board, lead: str) -> Node:
    record = board.hindsight[1]
    days, finish, earliest, latest = (
        record.table[["day", "finish", "earliest", "latest"]].to_numpy().T
    )
    # Early projections can be decades out, so the chart stops short of them.
    top = record.actual + 1.5 * (record.actual - days[0])
    ranged = ~np.isnan(earliest)
    low, high = (to_dates(np.minimum(edge[ranged], top)) for edge in (earliest, latest))
    traces = [
        charts.area("Its range", to_dates(days[ranged]), low, high, charts.tint(BLUE, 0.18)),
        charts.line("Projected date", to_dates(days), to_dates(finish), BLUE),
    ]
    drawing = charts.figure(
        traces,
        x=charts.DATES | {"title": {"text": "Day of the projection"}},
        y=charts.DATES
        | {
            "tickformatstops": [],
            "range": [str(to_date(days[0])), str(to_date(top))],
        },
        shapes=[charts.level("What happened", str(to_date(record.actual)), charts.ORANGE)],
    )

    def show(day: float) -> str:
        return short_date(to_date(day)) if math.isfinite(day) else DASH

    rows = charts.sampled(
        len(days), lambda n: [show(each[n]) for each in (days, finish, earliest, latest)]
    )
    last = long_date(board.place.campaign.last_report)
    return charts.chart(
        "record",
        "The date that each day's data pointed to",
        f"{lead} Projections that were far later run off the top.",
        drawing,
        (["Report", "Projected", "Earliest", "Latest"], rows),
        f"Source: {board.place.credit}, to {last}. Each projection uses only what was known on its"
        " day.",
        size="tall",
    )
