"""The tab where a visitor gives a file, sees how it was read, and corrects that."""

from dataclasses import dataclass
from typing import Any

from components import blocks, html
from components.query import Query
from components.widgets import Node, widget
from data.reading.reading import Limits, ReadError, Reading
from pages.page import OwnData
from pages.reading_report import report

CLEAN_OPTIONS = {"decimal": "point", "shares": "fraction"}
"""How the clean form of a file is to be read, so that nothing in it is in doubt."""


@dataclass(frozen=True)
class Attempt:
    """How reading a file went: its data, or the reason for having none."""

    name: str
    reading: Reading
    data: Any = None
    error: ReadError | None = None
    text: str = ""
    """What the browser keeps, to send with each later request."""


def attempt(
    own: OwnData, name: str, content: bytes, options: dict[str, str], query: Query
) -> Attempt:
    """Try to read a file."""
    reading = Reading()
    try:
        reading = Reading(options)
        data = own.read(content, reading, query)
        text = own.pack(data) if own.pack else own.clean(data).to_csv(index=False)
    except ReadError as error:
        return Attempt(name, reading, error=error)
    return Attempt(name, reading, data, text=text)


def banner(query: Query, name: str) -> Node:
    """Says that the page is not showing the public data."""
    return blocks.notice(
        f"Showing your file, {name}. A shared link does not carry it. ",
        widget("Forget", clears=dict.fromkeys(query.parameters.keys() - {"tab"})),
    )


def tab(own: OwnData, template: str, tried: Attempt | None) -> list[Node]:
    """The whole tab."""
    give = blocks.panel(
        "Use your own data",
        widget("Upload", limit=Limits().size, clears=dict.fromkeys(own.clears)),
        html.Div(html.A("Download a template", href=template, className="button"), className="row"),
        blocks.note(
            "The file stays in this browser tab. The server computes on it and stores nothing, no "
            "other visitor sees it, and a shared link does not carry it."
        ),
        lead=own.guide,
    )
    if tried is None:
        return [give]
    # Once there is a file, what became of it matters more than giving another.
    return [report(tried.name, tried.reading, tried.error, own.columns), give]
