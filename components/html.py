"""Dash's HTML components, made without its checks, which are slow for a hundred of them."""

from typing import Any, TypeVar, cast

from dash import html
from dash.development.base_component import Component

Kind = TypeVar("Kind", bound=type[Component])


def _unchecked(kind: Kind) -> Kind:
    """Call it as you would the class. Its arguments are still checked, by mypy."""
    blank = vars(kind())

    def make(children: Any = None, **props: Any) -> Component:
        made = object.__new__(kind)
        vars(made).update(blank, children=children, **props)
        return made

    return cast(Kind, make)


A = _unchecked(html.A)
Code = _unchecked(html.Code)
Dd = _unchecked(html.Dd)
Details = _unchecked(html.Details)
Div = _unchecked(html.Div)
Dl = _unchecked(html.Dl)
Dt = _unchecked(html.Dt)
H2 = _unchecked(html.H2)
H3 = _unchecked(html.H3)
Label = _unchecked(html.Label)
Li = _unchecked(html.Li)
P = _unchecked(html.P)
Progress = _unchecked(html.Progress)
Section = _unchecked(html.Section)
Span = _unchecked(html.Span)
Strong = _unchecked(html.Strong)
Summary = _unchecked(html.Summary)
Ul = _unchecked(html.Ul)
