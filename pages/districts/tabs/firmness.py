"""How firm each rank is."""

import pandas as pd

from components import blocks, controls
from components.formats import count, percent, whole
from components.query import QueryError
from components.tables import Column
from components.widgets import Node
from data import cache
from models.districts import firmness
from models.districts.firmness import DRAWS, TOP, Firmness
from pages.districts.drawing import RANK, district_map, district_table
from pages.districts.priorities import Priorities

_SEED = 2021
_MOST_DISTRICTS = 10_000


def _with_intervals(view: Priorities) -> pd.DataFrame:
    if len(view.table) > _MOST_DISTRICTS:
        raise QueryError(
            f"Rank intervals are worked out for tables of up to {_MOST_DISTRICTS:,} districts."
        )
    ranking = view.query["ranking"]

    def compute() -> Firmness:
        return firmness.summarise(firmness.draw_ranks(view.table, view.method, _SEED)[ranking])

    firm = (
        compute()
        if view.is_own
        else cache.arrays(("firmness", view.method, ranking), Firmness, compute)
    )
    columns = {"rank_low": firm.low, "rank_high": firm.high, "top_50_chance": firm.top_chance}
    return view.shown.join(pd.DataFrame(columns, index=view.table.index))


def table(view: Priorities) -> pd.DataFrame:
    """Each district's rank, its 90% interval, and its chance of the top 50."""
    return _with_intervals(view)[
        ["census_code", "state", "district", "rank", "rank_low", "rank_high", "top_50_chance"]
    ]


def tab(view: Priorities) -> list[Node]:
    """The whole tab."""
    frame = _with_intervals(view)
    chance = frame["top_50_chance"]
    chosen = view.selected_row(frame)
    varied = (
        "case fatality, the cap and the weight"
        if view.is_own
        else "the antibody shares, case fatality, the cap and the weight"
    )
    title = f"Chance of being in the top {TOP} of all {len(view.table):,}"
    key_numbers = blocks.stats(
        blocks.stat(
            f"Firmly in the top {TOP}",
            count((chance >= 0.9).sum(), "district"),
            "In at least 90% of draws",
        ),
        blocks.stat(
            "On the edge",
            count(chance.between(0.1, 0.9, "left").sum(), "district"),
            "In 10% to 90% of draws",
        ),
        blocks.stat(
            chosen["district"],
            " to ".join(map(str, chosen[["rank_low", "rank_high"]].unique())),
            "Its rank, in 90% of draws",
        ),
    )
    columns = [
        RANK,
        Column("rank_low", "At best", whole),
        Column("rank_high", "At worst", whole),
        Column("top_50_chance", f"Chance of top {TOP}", percent, descending=True),
    ]
    lead = (
        f"The ranking is made again {DRAWS} times, drawing {varied} from ranges about their"
        " settings. Errors in the counts themselves are not included."
    )
    return [
        blocks.panel(
            title,
            key_numbers,
            district_map(view, chance, percent, title, breaks=(0.01, 0.1, 0.25, 0.5, 0.9)),
            lead=lead,
        ),
        district_table(view, "Each rank's 90% interval", frame, columns, "rank"),
        controls.downloads(view.query, firmness="Rank intervals"),
    ]
