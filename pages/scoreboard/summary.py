"""The scoreboard's answer, where its data is from, and its controls."""

import math
from datetime import date

from dash import html

from components import blocks, controls, formats
from components.formats import amount, count, long_date
from components.widgets import Node
from data import doses
from data.live import status as refresh_status
from models.scoreboard.campaign import to_date
from models.scoreboard.pace import Status
from pages.scoreboard.board import Board
from pages.scoreboard.parameters import ASSUMPTIONS

_OLD_DAYS = 30


def data_version() -> str:
    """Changes with the data, with how the last refresh went, and with what counts as old."""
    return f"{doses.current().version} {refresh_status.last()} {date.today()}"


def answer(board: Board) -> str:
    """Whether the campaign is on pace, in a sentence."""
    pace, name = board.pace, board.place.name
    subject = name[0].upper() + name[1:]
    finish = to_date(pace.finish[-1]) if math.isfinite(pace.finish[-1]) else None
    window = "day's" if pace.window[-1] == 1 else f"{pace.window[-1]:.0f} days'"

    if board.status == Status.NOT_STARTED:
        return f"{subject} had reported no doses by {long_date(board.known.last_report)}."
    if finish and board.status == Status.MET:
        return (
            f"{subject} met its target of {amount(pace.target)} doses on {long_date(finish)}, "
            f"{against_deadline(finish, board.deadline)}."
        )
    passed = f"The deadline of {long_date(board.deadline)} has passed. " * (
        board.status == Status.DEADLINE_PASSED
    )
    if not pace.window[-1]:
        return f"{passed}{subject} has made one report, which is too few to measure a pace."
    if pace.recent_rate[-1] <= 0:
        return f"{passed}{subject} has stalled, {amount(pace.remaining)} doses short of its target."
    if finish is None:
        return (
            f"{passed}At the last {window} pace, {name} would need centuries to reach its target."
        )
    return (
        f"{passed}At the last {window} pace, {name} reaches its target on {long_date(finish)}, "
        f"{against_deadline(finish, board.deadline)}."
    )


def against_deadline(finish: date, deadline: date) -> str:
    """How a finish compares with the deadline."""
    if finish == deadline:
        return "the day of the deadline"
    side = "ahead of" if finish < deadline else "after"
    return f"{count(abs((deadline - finish).days), 'day')} {side} the deadline"


def summary(board: Board) -> list[Node]:
    """Which day this is, what is odd about its figures, and where they are from."""
    report, last = board.known.last_report, board.place.campaign.last_report
    words: list[Node] = []
    if board.is_replay:
        words = [
            f"Replay: this is what was known on {long_date(board.date)}",
            ". " if report == board.date else f", from the report of {long_date(report)}. ",
            controls.link(board.query, "Go to the latest report", {"date": "latest"}),
        ]
    elif (date.today() - last).days > _OLD_DAYS or report != board.date:
        words = [f"These are not today's figures: the latest report is from {long_date(last)}."]
    return [
        blocks.notice(*words) if words else None,
        *_cautions(board),
        blocks.note(*_provenance(board)),
    ]


def _cautions(board: Board) -> list[Node]:
    pace, window = board.pace, board.query["window"]
    recent = board.known.days > board.known.days[-1] - window
    cautions = []
    if 0 < pace.window[-1] < window:
        cautions.append(
            f"The recent pace rests on {count(pace.window[-1], 'day')} of data, not {window}."
        )
    if (board.known.change[recent] < 0).any():
        cautions.append(
            "The reported total fell in these days, as after a revision, which lowers the recent"
            " pace."
        )
    if board.status == Status.MET and (fully := board.last_known("fully")) < board.goal.people:
        cautions.append(
            f"Doses are not people: {formats.whole(fully)} are fully vaccinated, "
            f"short of the {formats.whole(board.goal.people)} aimed for."
        )
    return [blocks.notice(" ".join(cautions), tone="warning")] if cautions else []


def _provenance(board: Board) -> list[Node]:
    last = long_date(board.place.campaign.last_report)
    words: list[Node] = [f"Data: {board.place.credit}. Last report: {last}. "]
    if board.place.population and "population" not in board.query.given:
        words.append(
            f"Population: {amount(board.place.population)} ({board.place.population_credit}). "
        )
    if board.code and (refreshed := refresh_status.last()):
        when = f"{long_date(refreshed.when)}, {refreshed.when:%H:%M} UTC"
        failure = html.Strong(
            f"The last refresh failed ({when}), so this is the last good data.", className="wrong"
        )
        words.append(failure if refreshed.failed else f"Last checked for new data: {when}.")
    return words


def source(board: Board) -> str:
    """The line under a chart."""
    return (
        f"Source: {board.place.credit}, to {long_date(board.known.last_report)}. Boosters are left"
        " out."
    )


def sidebar(board: Board) -> list[Node]:
    """The controls."""
    query, campaign = board.query, board.place.campaign
    places = {code: place.name for code, place in doses.current().places.items()}
    span = {"min": str(campaign.first_report), "max": str(campaign.last_report)}
    # A place with no known population needs one before anything else can be said.
    in_sight = board.place.population is None
    return [
        controls.picker(query, "country", places) if board.code else None,
        controls.control(query, "population", placeholder="needed") if in_sight else None,
        controls.control(query, "date", board.date, slider=True, **span),
        controls.control(query, "deadline", board.deadline),
        controls.group(query, "Assumptions", ASSUMPTIONS[in_sight:], **board.defaults),
        controls.reset(query, keep=["country"] if board.code else ["population"]),
    ]
