"""Set a pace and see the date; set a date and see the pace."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from components import blocks, charts, controls
from components.formats import DASH, count, long_date, whole
from components.widgets import Node
from models.scoreboard.pace import finish_at, rate_for
from pages.scoreboard.board import Board
from pages.scoreboard.summary import against_deadline
from pages.scoreboard.tabs.progress import curve


@dataclass(frozen=True)
class _Plan:
    given: str
    doses_a_day: float | None
    finish: date | None


def _plans(board: Board) -> tuple[_Plan, _Plan]:
    """They start from the recent pace and from the deadline."""
    rate = board.query["pace"]
    if rate is None:
        rate = max(round(np.nan_to_num(board.pace.recent_rate[-1])), 0)
    finish = board.query["finish"] or board.deadline
    return _Plan("pace", rate, finish_at(board.pace, rate)), _Plan(
        "finish", rate_for(board.pace, finish), finish
    )


def table(board: Board) -> pd.DataFrame:
    """Both plans."""
    start = {"date": board.known.last_report, "doses_to_go": board.pace.remaining}
    return pd.DataFrame([start | vars(plan) for plan in _plans(board)])


def tab(board: Board) -> list[Node]:
    """The whole tab."""
    query, pace, today = board.query, board.pace, board.known.last_report
    if not pace.remaining:
        return [
            blocks.notice(
                "The target has been met. Choose an earlier date, or a higher target, to try other"
                " paces."
            )
        ]
    by_pace, by_date = _plans(board)

    reach = 3 * np.nanmax([pace.recent_rate[-1], pace.overall_rate[-1], pace.remaining / 365])
    step = 10 ** max(math.floor(math.log10(reach)) - 2, 0)
    when = "At that pace the target is never met, or not for centuries."
    if by_pace.finish:
        when = (
            f"{count((by_pace.finish - today).days, 'day')} on, and"
            f" {against_deadline(by_pace.finish, board.deadline)}."
        )
    set_pace = blocks.panel(
        "Set a pace, see the date",
        controls.control(
            query,
            "pace",
            by_pace.doses_a_day,
            step=step,
            max=math.ceil(reach / step) * step,
            wide=True,
        ),
        blocks.stats(
            blocks.stat(
                "Target met on", long_date(by_pace.finish) if by_pace.finish else DASH, when
            )
        ),
    )

    needed, recent = by_date.doses_a_day, pace.recent_rate[-1]
    how = f"Choose a date after the last report, {long_date(today)}."
    if needed:
        how = (
            f"{needed / recent:,.2f} times the recent pace."
            if recent > 0
            else "There is no recent pace to compare with."
        )
    span = {
        "min": str(today + timedelta(1)),
        "max": str(max(board.deadline, today) + timedelta(730)),
    }
    set_date = blocks.panel(
        "Set a date, see the pace",
        controls.control(query, "finish", by_date.finish, slider=True, **span),
        blocks.stats(
            blocks.stat("Doses a day needed", whole(math.ceil(needed)) if needed else DASH, how)
        ),
    )

    paths = [
        charts.line(
            name, [str(today), str(plan.finish)], [board.known.doses[-1], pace.target], colour
        )
        for plan, name, colour in (
            (by_pace, "At your pace", charts.TEAL),
            (by_date, "By your date", charts.PURPLE),
        )
        if plan.given in query.given and plan.finish and plan.doses_a_day
    ]
    return [
        blocks.columns(set_pace, set_date),
        curve(board, *paths),
        controls.downloads(query, what_if="Both plans"),
    ]
