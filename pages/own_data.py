"""The tab where a visitor gives a file, sees how it was read, and corrects that."""

from dataclasses import dataclass
from typing import Any

import pandas as pd
from dash import html

from components import blocks, tables
from components.query import Query
from components.widgets import Node, widget
from data.reading.reading import CHOICES, Limits, ReadError, Reading
from pages.page import OwnData

CLEAN_OPTIONS = {"decimal": "point", "shares": "fraction"}
"""How the clean form of a file is to be read, so that nothing in it is in doubt."""

_LABELS = {
    "sheet": "Sheet",
    "place": "Place",
    "date_order": "Order of dates",
    "decimal": "Decimal mark",
    "counts": "The doses are",
    "duplicates": "Several rows for one date",
    "shares": "Shares are",
    "encoding": "Text encoding",
}
_PREVIEW_ROWS = 5


@dataclass(frozen=True)
class Attempt:
    """How reading a file went: its data and their clean form, or the reason for having none."""

    name: str
    reading: Reading
    data: Any = None
    clean: pd.DataFrame | None = None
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
    except ReadError as error:
        return Attempt(name, reading, error=error)
    clean = own.clean(data)
    text = own.pack(data) if own.pack else clean.to_csv(index=False)
    return Attempt(name, reading, data, clean, text=text)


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
    return [give, _report(own, tried) if tried else None]


def _report(own: OwnData, tried: Attempt) -> Node:
    if tried.clean is None:
        outcome = [blocks.notice(str(tried.error), tone="error")]
    else:
        first = tried.clean.head(_PREVIEW_ROWS).replace("", None).dropna(axis=1, how="all")
        rows = [[_cell(value) for value in row] for row in first.itertuples(index=False)]
        labels = {column.name: column.label for column in own.columns}
        outcome = [
            blocks.notice(f"{len(tried.clean):,} rows were read. The other tabs now show them."),
            tables.table("The first rows, as read", [labels[name] for name in first.columns], rows),
        ]
    account = html.Ul([html.Li(sentence) for sentence in tried.reading.account()])
    return blocks.panel(
        f"How {tried.name} was read",
        *outcome,
        account,
        blocks.columns(*_corrections(own, tried)),
        _matches(own, tried),
    )


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    return f"{value:,.12g}" if isinstance(value, float) else str(value)


def _asked(tried: Attempt) -> str | None:
    return tried.error.option if tried.error else None


def _menu(tried: Attempt, option: str, label: str, choices: dict[str, str], unset: str) -> Node:
    """A drop-down for one reading option. `unset` labels it while it has no value."""
    value = tried.reading.decided.get(option, "")
    return widget(
        "Control",
        id=f"file-{option.encode().hex()}",
        kind="select",
        name=option,
        label=label,
        ofFile=True,
        options=[*([] if value else [("", unset)]), *choices.items()],
        value=value,
        standard="",
        error="Choose one to go on." if option == _asked(tried) else None,
    )


def _corrections(own: OwnData, tried: Attempt) -> list[Node]:
    """A drop-down for any open question, and then for each choice that was made."""
    reading, asked = tried.reading, _asked(tried)

    def offered(kind: str) -> dict[str, str]:
        return {name: name[:60] for name in reading.offered.get(kind, [])}

    menus = {
        option: _menu(tried, option, label, CHOICES.get(option) or offered(option), "Choose…")
        for option, label in _LABELS.items()
        if option == asked or option in reading.decided or option in reading.options
    }
    for column in own.columns if "header" in reading.offered else ():
        option, choices = f"column_{column.name}", offered("header")
        if not column.required and (option in reading.decided or option in reading.options):
            choices["none"] = "None"
        unset = "Choose…" if column.required else "Not found"
        menus[option] = _menu(tried, option, f"Column: {column.label}", choices, unset)
    return [menus[option] for option in sorted(menus, key=lambda option: option != asked)]


def _matches(own: OwnData, tried: Attempt) -> Node:
    if not (names := tried.reading.offered.get("unmatched")):
        return None
    menus = [_menu(tried, f"match_{name}", name, own.known_names(), "No match") for name in names]
    return html.Details(
        [html.Summary("Match names yourself"), blocks.columns(*menus)], className="group"
    )
