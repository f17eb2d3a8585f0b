"""The district page's answer and its controls."""

from dash import html

from components import blocks, controls
from components.formats import count, listed
from components.widgets import Node
from pages.districts.parameters import BUILT_IN_CHOICES, CHOICES
from pages.districts.priorities import Priorities

_NAMED, _FINDS = 3, 6


def answer(view: Priorities) -> str:
    """Which districts come first, in a sentence."""
    first = [name[:60] for name in view.shown["district"].head(_NAMED)]
    aid = (
        "masks, by future risk"
        if view.query["ranking"] == "risk"
        else "oxygen, by risk and logistics"
    )
    whose = (
        "your" if view.is_own and not view.query["state"] else f"{view.query['state'] or 'India'}'s"
    )
    verb = "comes" if len(first) == 1 else "come"
    return (
        f"Of {whose} {count(len(view.shown), 'district')}, {listed(first)} {verb} first for {aid}."
    )


def summary(view: Priorities) -> list[Node]:
    """What period this is, and what the hospital counts miss."""
    if view.is_own:
        return []
    hospitals = blocks.notice(
        "The hospital counts leave out private hospitals and medical colleges, so large cities look"
        " worse off than they are: Kolkata has none.",
        tone="warning",
    )
    about_hospitals = view.query["ranking"] == "logistics" or view.query["show"] == "capacity"
    when = blocks.note(
        "This is India's second wave, as it stood on 7 May 2021. Districts are those of the 2011"
        " census, under today's names."
    )
    return [hospitals if about_hospitals else None, when]


def sidebar(view: Priorities) -> list[Node]:
    """The controls."""
    query = view.query
    states = {"": "All states"} | {state: state for state in view.states[:1000]}
    hint = "" if view.is_own else "Old names work too"
    return [
        controls.control(query, "ranking"),
        controls.control(query, "show") if query["tab"] == "map" else None,
        controls.picker(query, "state", states) if view.states else None,
        controls.control(query, "find", live=True, placeholder=hint),
        _finds(view) if query["find"] else None,
        controls.group(
            query, "What moves the ranking", CHOICES + BUILT_IN_CHOICES * (not view.is_own)
        ),
        controls.reset(query),
    ]


def _finds(view: Priorities) -> Node:
    items = []
    for index, name in view.found.head(_FINDS).items():
        district, state = view.table.loc[[index], ["district", "state"]].iloc[0]
        about = ", ".join(filter(None, [f"for {name}" if name != district else "", state]))
        link = controls.link(view.query, district, {"district": str(index), "page": None})
        items.append(html.Li([link, html.Span(f" {about}", className="fine")]))
    if (more := len(view.found) - _FINDS) > 0:
        items.append(html.Li(f"and {more:,} more", className="fine"))
    where = f" in {view.query['state']}" if view.query["state"] else ""
    return html.Ul(
        items or html.Li(f"No district{where} has that name.", className="fine"),
        className="matches",
    )
