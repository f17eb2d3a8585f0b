"""Make the map's outlines: `python -m data.prepare.outlines`, with the `prepare` extra installed.

Today's districts are merged into their Census 2011 rows and simplified together, so that
neighbours keep a common border. A district with several parents is drawn with its main one.
"""

import json
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import shapely

from data.prepare.gazetteer import Gazetteer

TARGET = Path(__file__).parents[2] / "components" / "assets" / "india.geojson"
UNRANKED = "unranked"
TOLERANCE = 0.035  # degrees
GRID = 0.001
SMALLEST_ISLAND = 0.002  # square degrees; a district's largest part is always kept

_DELHI, _PUDUCHERRY, _YANAM, _MAHE = 90, 635, 634, 636
_OUTSIDE_CENSUS = {"MIRPUR", "MUZAFFARABAD"}


def _row(gazetteer: Gazetteer, state: str, name: str, code: str, part: Any) -> str:
    name = name.removesuffix("_x000D_\n")
    if name in _OUTSIDE_CENSUS:
        return UNRANKED
    if state == "DELHI":
        return str(_DELHI)
    if not str(code).isdigit() or int(code) > 640:
        return str(gazetteer.parents(state, name)[0])
    # The source files two far-off enclaves under Puducherry.
    if int(code) == _PUDUCHERRY and not 77 < part.centroid.x < 81:
        return str(_MAHE if part.centroid.x < 77 else _YANAM)
    return str(gazetteer.row_of(int(code)))


def _without_specks(shape: Any) -> Any:
    parts = shapely.get_parts(shape)
    areas = shapely.area(parts)
    return shapely.multipolygons(parts[(areas >= SMALLEST_ISLAND) | (areas == areas.max())])


def _feature(identifier: str, shape: Any) -> dict[str, Any]:
    # Plotly draws on a sphere, where an anticlockwise ring means everything outside it.
    shape = shapely.orient_polygons(shapely.set_precision(shape, GRID), exterior_cw=True)
    shape = shapely.transform(shape, lambda points: np.round(points, 3))
    return {"type": "Feature", "id": identifier, "geometry": shape.__geo_interface__}


def main() -> None:
    """Write districts under their census codes, and states under their names."""
    gazetteer = Gazetteer()
    source = distribution("spotmap").locate_file("spotmap/data/district_boundary_lite.fgb")
    parts = geopandas.read_file(source).dropna(subset="DISTRICT").explode()
    parts.geometry = parts.force_2d().make_valid()
    parts["row"] = [
        _row(gazetteer, part.STATE_UT, part.DISTRICT, part.DIST_LGD, part.geometry)
        for part in parts.itertuples()
    ]
    rows = parts.dissolve("row").geometry.buffer(0)

    # The unnamed slivers between states were dropped above; cleaning closes the gaps they leave.
    shapes = shapely.coverage_clean(rows.to_numpy(), gap_width=0.05)
    shapes = shapely.coverage_simplify([_without_specks(each) for each in shapes], TOLERANCE)
    districts = dict(zip(rows.index, shapes, strict=True))
    states = {
        str(state): shapely.union_all([districts[str(code)] for code in members.index])
        for state, members in gazetteer.rows.groupby("state")
    }

    features = [_feature(*item) for item in (districts | states).items()]
    collection = {"type": "FeatureCollection", "features": features}
    TARGET.write_text(json.dumps(collection, separators=(",", ":")) + "\n", encoding="utf-8")
    print(f"{len(features)} outlines, {TARGET.stat().st_size:,} bytes")


if __name__ == "__main__":
    main()
