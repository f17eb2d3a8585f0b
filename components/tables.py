"""Tables: short ones as they are, long ones sorted and paged through the query string."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from dash import html

from components import controls
from components.parameters import Number
from components.query import Changes, Query
from components.widgets import Node, aria, widget

PAGE_ROWS = 15
PAGE = Number("page", "Page of the table", None, 1, 100_000, whole=True)


def table(
    caption: str, headers: Sequence[Any], rows: Sequence[Sequence[Any]], **props: Any
) -> Node:
    """A table of text. The first `left` columns are words, and the rest are figures."""
    return widget("Table", caption=caption, headers=headers, rows=rows, **props)


@dataclass(frozen=True)
class Column:
    """A sortable column of a frame."""

    key: str
    label: str
    show: Callable[[Any], str] = str
    descending: bool = False
    """Which way the first click sorts."""


def sort_options(*keys: str) -> dict[str, str]:
    """The values of a `sort` parameter: each key, and each with a minus for descending."""
    return {sign + key: sign + key for key in keys for sign in ("", "-")}


def sortable(
    query: Query,
    caption: str,
    frame: pd.DataFrame,
    columns: Sequence[Column],
    order: str,
    selects: str,
    left: int = 1,
    also: Changes | None = None,
) -> Node:
    """A page of a frame, by the `sort` and `page` parameters.

    The first column links to setting the parameter `selects` to the row's index, and to `also`.
    With no page given, it opens on the one that holds the selected row.
    """
    if query["sort"] and query["sort"].lstrip("-") in [column.key for column in columns]:
        order = query["sort"]
    key, descending = order.lstrip("-"), order.startswith("-")
    frame = frame.sort_values(key, ascending=not descending, kind="stable")

    pages = max(math.ceil(len(frame) / PAGE_ROWS), 1)
    selected = query[selects]
    position = int((frame.index == selected).argmax()) if len(frame) else 0
    page = min(query["page"] or position // PAGE_ROWS + 1, pages)
    shown = frame.iloc[(page - 1) * PAGE_ROWS : page * PAGE_ROWS]

    def header(column: Column) -> dict[str, Any]:
        active = column.key == key
        down = not descending if active else column.descending
        link = controls.link_props(query, {"sort": "-" * down + column.key, "page": "1"})
        direction = ("descending" if descending else "ascending") if active else None
        return {"text": column.label, "link": link, "sorted": direction}

    rows = []
    for index, record in zip(shown.index, shown.to_dict("records"), strict=True):
        name, *cells = (column.show(record[column.key]) for column in columns)
        link = controls.link_props(query, {selects: str(index), **(also or {})})
        rows.append([{"text": name, "link": link, "selected": bool(index == selected)}, *cells])

    def turn(label: str, to: int) -> Node:
        if not 1 <= to <= pages:
            return html.Span(label, className="button off", **aria(disabled="true"))
        return controls.link(query, label, {"page": str(to)}, "button")

    first = (page - 1) * PAGE_ROWS
    where = (
        f"{first + 1:,} to {first + len(shown):,} of {len(frame):,}"
        if len(frame)
        else "Nothing matches"
    )
    pager = [turn("Previous", page - 1), html.Span(where), turn("Next", page + 1)]
    return html.Div(
        [
            table(caption, [*map(header, columns)], rows, left=left),
            html.Div(pager, className="pager") if pages > 1 or frame.empty else None,
        ]
    )
