"""A choropleth of India's districts."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from dash import html

from components import blocks, charts
from components.formats import Format
from components.widgets import Node, asset_path

SHADES = ("#fbeccb", "#f6cd86", "#eda04b", "#d96c2b", "#b03f22", "#7d2420")
_NO_DATA = "rgba(135,143,154,0.25)"
_CONFIG = charts.CONFIG | {
    "displayModeBar": True,
    "modeBarButtons": [["zoomInGeo", "zoomOutGeo", "resetGeo"]],
    "scrollZoom": True,
    # Plotly insists on a base map, and would fetch it from a CDN. Ours is an empty one.
    "topojsonURL": "assets/",
}


def _layer(
    locations: Sequence[Any],
    z: Sequence[Any],
    colours: Sequence[str],
    line: str,
    width: float,
    **more: Any,
) -> charts.Trace:
    steps = [
        [(n + end) / len(colours), colour] for n, colour in enumerate(colours) for end in (0, 1)
    ]
    return {
        "type": "choropleth",
        "geojson": asset_path("india.geojson"),
        "locationmode": "geojson-id",
        "locations": list(map(str, locations)),
        "z": list(z),
        "zmin": -0.5,
        "zmax": len(colours) - 0.5,
        "colorscale": steps,
        "showscale": False,
        "hoverinfo": "skip",
        "marker": {"line": {"color": line, "width": width}},
        **more,
    }


def _flat(locations: Sequence[Any], fill: str, line: str, width: float) -> charts.Trace:
    return _layer(locations, [0] * len(locations), [fill], line, width)


def _classes(
    values: pd.Series, show: Format, low_is_dark: bool, breaks: Sequence[float]
) -> tuple[list[int], list[list[str]]]:
    """Each value's shade, and the legend, darkest first."""
    order = values.rank(method="min", ascending=not low_is_dark)
    shades = ((order - 0.5) / len(values) * len(SHADES)).astype(int)
    if breaks:
        shades[:] = np.digitize(values, breaks[::-1] if low_is_dark else breaks)
    spans = values.groupby(shades).agg(["min", "max"])[::-1]
    entries = [
        [" to ".join(dict.fromkeys((show(low), show(high)))), SHADES[shade], "area"]
        for shade, low, high in spans.itertuples()
    ]
    return shades.tolist(), entries


def choropleth(
    places: pd.DataFrame,
    *,
    show: Format,
    low_is_dark: bool,
    breaks: Sequence[float],
    backdrop: Sequence[Any],
    borders: Sequence[str],
    selected: Any,
    description: str,
) -> Node:
    """Shade `places`, which have `outline`, `value` and `label`. A click selects one by its index.

    The classes are parted at `breaks`, or else hold about as many places each.
    `backdrop` is drawn in grey beneath, and `borders` names the states to draw round.
    """
    shaded = places.dropna(subset="value")
    shades, entries = _classes(shaded["value"], show, low_is_dark, breaks)
    hover = [
        f"{charts.plain(name)}<br>{show(n)}"
        for name, n in zip(shaded["label"], shaded["value"], strict=True)
    ]
    drawn = set(shaded["outline"])
    blank = [outline for outline in backdrop if outline not in drawn]
    layers = [
        _flat(blank, _NO_DATA, charts.CLEAR, 0),
        _layer(
            shaded["outline"].tolist(),
            shades,
            SHADES,
            "rgba(255,255,255,0.55)",
            0.4,
            hovertext=hover,
            hoverinfo="text",
            customdata=shaded.index.tolist(),
        ),
        _flat(borders, charts.CLEAR, "rgba(60,45,40,0.7)", 0.7),
        _flat(places["outline"][places.index == selected].tolist(), charts.CLEAR, "#1f8fff", 3),
    ]
    geo = {
        "visible": False,
        "fitbounds": "locations",
        "projection": {"type": "mercator"},
        "bgcolor": charts.CLEAR,
    }
    drawing = charts.figure(
        layers,
        geo=geo,
        dragmode="pan",
        hovermode="closest",
        uirevision=",".join(borders),
        margin=dict.fromkeys("lrtb", 0),
        modebar={"bgcolor": charts.CLEAR, "color": charts.GREY, "activecolor": charts.BLUE},
    )
    return html.Div(
        [
            charts.legend(entries + [["No data", _NO_DATA, "area"]] * bool(blank)),
            charts.graph("map", description, drawing, "map", _CONFIG),
            blocks.note(
                "Boundaries are approximate, and imply no position on the status of any territory."
            ),
        ]
    )
