"""Reading GeoJSON and TopoJSON."""

import json
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import orjson

from data.outlines import encodings
from data.outlines.features import MOST_POINTS, SIMPLIFY, Allowance, Feature, Layers
from data.outlines.rings import Points
from data.reading.reading import ReadError

_MOST_LISTS = 5_000_000


def read(content: bytes, name: str, allowance: Allowance, notes: list[str]) -> Layers:
    """A GeoJSON file is one layer, under this name. A TopoJSON file has one for each object."""
    # Parsing takes many times a list's length in memory, so lists are counted first.
    if (
        content.count(b"[") + content.count(b"{") > _MOST_LISTS
        or content.count(b",") > 3 * _MOST_LISTS
    ):
        raise ReadError(f"The file has more than the limit of {MOST_POINTS:,} points. {SIMPLIFY}")
    document = _parsed(encodings.to_utf8(content, notes))
    if isinstance(document, list):
        document = {"type": "FeatureCollection", "features": document}
    if "type" not in document:
        raise ReadError("The file is JSON, but not GeoJSON or TopoJSON. Export it as GeoJSON.")
    try:
        if document["type"] != "Topology":
            return {name: _features(document, "coordinates", _ring(allowance), allowance)}
        ring = _joined_arcs(document, allowance)
        objects = document["objects"].items()
        return {key: _features(each, "arcs", ring, allowance) for key, each in objects}
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        raise ReadError(
            "The file is damaged: one of its shapes is not laid out as GeoJSON or TopoJSON has"
            " them. Export it again."
        ) from error


def _parsed(content: bytes) -> Any:
    try:
        return orjson.loads(content)
    except orjson.JSONDecodeError:
        pass
    try:
        # Python's own parser is slower, but takes the NaN that some programs write.
        return json.loads(content, strict=False)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno:,}" if isinstance(error, json.JSONDecodeError) else ""
        raise ReadError(f"The file's JSON is damaged or cut short{where}.") from error


def _features(
    layer: Any, part: str, ring: Callable[[Any], Points], allowance: Allowance
) -> list[Feature]:
    members = layer.get("features", layer.get("geometries", [layer]))
    allowance.spend(areas=len(members))
    return [
        Feature(
            {"id": each.get("id"), **(each.get("properties") or {})},
            [ring(one) for one in _rings(each.get("geometry", each), part) if one],
        )
        for each in members
    ]


def _rings(geometry: Any, part: str) -> Iterator[Any]:
    match geometry and geometry.get("type"):
        case "Polygon":
            yield from geometry[part]
        case "MultiPolygon":
            for polygon in geometry[part]:
                yield from polygon
        case "GeometryCollection":
            for each in geometry["geometries"]:
                yield from _rings(each, part)


def _points(positions: Any) -> Points:
    try:
        points = np.array(positions, float)
    except ValueError:  # some have a height, and some do not
        points = np.array([position[:2] for position in positions], float)
    if points.ndim != 2:
        raise ValueError
    return points[:, (0, 1)]


def _ring(allowance: Allowance) -> Callable[[Any], Points]:
    def ring(positions: Any) -> Points:
        allowance.spend(rings=1, points=len(positions))
        return _points(positions)

    return ring


def _joined_arcs(topology: Any, allowance: Allowance) -> Callable[[Any], Points]:
    """How to make a ring from its list of arcs. Each arc is decoded when it is first needed."""
    transform, arcs = topology.get("transform"), {}
    # Neighbours share their arcs, so these can be thinned at once, and no gap opens.
    stride = 1 + sum(map(len, topology["arcs"])) // (MOST_POINTS // 4)

    def arc(number: int) -> Points:
        if number < 0:
            return arc(~number)[::-1]
        if number not in arcs:
            points = _points(topology["arcs"][number])
            if transform:
                with np.errstate(all="ignore"):
                    points = (
                        points.cumsum(axis=0) * _points([transform["scale"]])
                        + transform["translate"]
                    )
            step = min(stride, 1 + len(points) // 8)
            arcs[number] = np.concatenate([points[:-1:step], points[-1:]])
        return arcs[number]

    def ring(numbers: Any) -> Points:
        # An arc costs as much time as several points do.
        allowance.spend(rings=1, points=4 * len(numbers))
        pieces = [arc(number) for number in numbers]
        allowance.spend(points=sum(map(len, pieces)))
        return np.concatenate(pieces)

    return ring
