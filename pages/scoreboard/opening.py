"""What the page settles when it opens, and writes into its URL so that its downloads match."""

from copy import copy

from components.query import QueryError
from data import published
from data.reading.tallies import ALL
from models.scoreboard.campaign import to_day
from models.scoreboard.pace import Status, halfway
from pages.scoreboard import form
from pages.scoreboard.board import Board
from pages.scoreboard.parameters import PARAMETERS


def opening(board: Board) -> dict[str, str]:
    """The parameters to add."""
    query, campaigns = board.query, published.campaigns()
    if not board.subject.country:
        return _of_campaign(board)
    if campaigns and not any(each.name in query.given for each in PARAMETERS):
        first = copy(query)
        first.given = {"campaign": next(iter(campaigns))}
        first.parameters = dict(query.parameters)
        return first.given | _of_campaign(Board.of(first, None))

    # Where the bare address opens a campaign, a country has to be named.
    changes = {"country": query["country"]} if campaigns and "country" not in query.given else {}
    day = board.date
    if "date" not in query.given and _has_met_target(board):
        day = halfway(board.place.campaign, board.goal.doses)
        changes["date"] = str(day)
    # Fixed now, or it would leap by a year as the date slides past December.
    if not query["deadline"]:
        changes["deadline"] = f"{day.year}-12-31"
    return changes


def _has_met_target(board: Board) -> bool:
    try:
        return board.status == Status.MET
    except QueryError:
        return False


def _of_campaign(board: Board) -> dict[str, str]:
    """A user's campaign opens on its latest report, with a window that follows its rhythm."""
    whole = board.subject.tallies.whole.campaign
    if whole is None or form.is_needed(board):
        return {}
    # What a publisher left unsaid is filled in, since a reader could not answer for it.
    usual = form.suggestions(board) | {
        "deadline": str(whole.last_report.replace(month=12, day=31)),
        "window": str(board.rhythm.usual_window(to_day(whole.last_report), board.length)),
    }
    if board.subject.is_file and board.has_areas:
        usual["place"] = ALL
    said = {*board.query.given, *board.subject.said}
    return {name: text for name, text in usual.items() if name not in said}
