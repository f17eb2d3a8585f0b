"""The map and the table, as each tab draws them."""

from collections.abc import Sequence

import pandas as pd

from components import blocks, maps, tables
from components.formats import Format, whole
from components.tables import Column
from components.widgets import Node
from data import india
from pages.districts.priorities import Priorities

RANK = Column("rank", "Rank", whole)


def district_map(
    view: Priorities,
    values: pd.Series,
    show: Format,
    title: str,
    low_is_dark: bool = False,
    breaks: Sequence[float] = (),
) -> Node:
    """Shade the districts shown by these values."""
    shown = view.shown.dropna(subset="outline")
    if shown.empty:
        return blocks.notice("None of these rows matches a district of India, so there is no map.")
    everywhere = india.districts()
    states = everywhere["state"][shown["outline"]] if view.query["state"] else everywhere["state"]
    backdrop = everywhere.index[everywhere["state"].isin(states)].tolist()
    places = pd.DataFrame(
        {
            "outline": shown["outline"],
            "value": values.reindex(shown.index),
            "label": (shown["district"] + ", " + shown["state"]).str.removesuffix(", "),
        }
    )
    return maps.choropleth(
        places,
        show=show,
        low_is_dark=low_is_dark,
        breaks=breaks,
        backdrop=backdrop if view.query["state"] else [*backdrop, "unranked"],
        borders=sorted(states.unique()),
        selected=view.selected,
        description=f"Map: {title}.",
    )


def district_table(
    view: Priorities, title: str, frame: pd.DataFrame, columns: Sequence[Column], order: str
) -> Node:
    """A sortable table, narrowed to what the search finds. A click on a name selects it."""
    names = [Column("district", "District")]
    if view.states and not view.query["state"]:
        names.append(Column("state", "State"))
    if view.query["find"]:
        frame = frame[frame.index.isin(view.found.index)]
    listing = tables.sortable(
        view.query, title, frame, [*names, *columns], order, selects="district", left=len(names)
    )
    return blocks.panel(
        title,
        listing,
        blocks.note(view.source),
        lead="Click a heading to sort, or a district to find it on the map.",
    )
