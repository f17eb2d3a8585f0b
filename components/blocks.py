"""The pieces that pages are laid out with."""

from collections.abc import Sequence
from typing import NamedTuple

from dash import html

from components.widgets import Node, widget


def stat(label: str, value: str, *details: Node, tone: str = "") -> Node:
    """A key number."""
    lines = [html.Dd(detail, className="fine") for detail in details if detail]
    return html.Div(
        [html.Dt(label), html.Dd(value, className="value"), *lines], className=f"stat {tone}"
    )


def stats(*items: Node) -> Node:
    """A row of key numbers."""
    return html.Dl(list(items), className="stats")


def notice(*content: Node, tone: str = "info") -> Node:
    """Something that the reader should know: `info`, `warning` or `error`."""
    role = "alert" if tone == "error" else "note"
    return html.Div(list(content), className=f"notice {tone}", role=role)


def note(*content: Node) -> Node:
    """Small print."""
    return html.P(list(content), className="fine")


def panel(title: str, *content: Node, lead: Node = None, kind: str = "") -> Node:
    """A titled card."""
    heading = [html.H2(title), html.P(lead, className="lead") if lead else None]
    return html.Section([*heading, *content], className=f"panel {kind}")


def columns(*content: Node, kind: str = "") -> Node:
    """Side by side where there is room."""
    return html.Div(list(content), className=f"columns {kind}")


def meter(label: str, share: float, figure: str, detail: str) -> Node:
    """Progress toward a whole."""
    bar = html.Span(style={"width": f"{min(share, 1):.1%}"})
    return _measure(label, figure, html.Div(bar, className="bar"), detail)


def standing(label: str, figure: str, position: float, detail: str) -> Node:
    """Where one value lies among its peers, from 0 to 1, on a line with the middle marked."""
    dot = html.Span(style={"left": f"{position:.1%}"})
    return _measure(label, figure, html.Div(dot, className="scale"), detail)


def _measure(label: str, figure: str, picture: Node, detail: str) -> Node:
    heading = html.Div([html.Span(label), html.Strong(figure)], className="meter-heading")
    return html.Div([heading, picture, note(detail)], className="meter")


class Mark(NamedTuple):
    """A value to compare with, on a gauge."""

    label: str
    value: float
    figure: str


def gauge(
    title: str, value: float, figure: str, unit: str, marks: Sequence[Mark], good: bool
) -> Node:
    """A dial. It is filled to `value`, and the first of its marks is the one to beat."""
    # A mark far beyond the rest is pinned to the dial's end, and not allowed to squash them.
    sizes = [size for size in (value, marks[0].value) if size > 0]
    top = 1.25 * max(sizes, default=1)
    if value > 0:
        top = max(top, min(1.1 * max([0, *(mark.value for mark in marks[1:])]), 2 * top))

    def share(size: float) -> float | None:
        return min(size / top, 1) if size > 0 else None

    placed = [
        {"label": mark.label, "figure": mark.figure, "share": share(mark.value)} for mark in marks
    ]
    dial = widget("Gauge", share=share(value), figure=figure, unit=unit, good=good, marks=placed)
    return panel(title, dial, kind="gauge")
