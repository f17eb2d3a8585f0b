"""The ranking for one query."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from components.query import Query
from data import india
from data.names import name_key
from data.reading.reading import some
from models.districts.ranking import Method, rank


@dataclass(frozen=True)
class Priorities:
    """A table of districts under a query's choices.

    Rows are known by their index: the census code, or in a visitor's own table the row's position.
    """

    query: Query
    table: pd.DataFrame
    is_own: bool

    @classmethod
    def of(cls, query: Query, own: pd.DataFrame | None) -> "Priorities":
        """Check the query against the data."""
        view = cls(query, india.districts() if own is None else own, own is not None)
        if query["state"] and query["state"] not in view.states:
            spellings = {name_key(state): state for state in view.states}
            if state := spellings.get(name_key(query["state"])):
                query.given["state"] = state
            else:
                query.reject(
                    "state",
                    (
                        f"one of {some(view.states, 40)}"
                        if view.states
                        else "left out, as the table has no states"
                    ),
                )
        if query["district"] and query["district"] not in view.table.index:
            query.reject(
                "district",
                (
                    "a row of the table"
                    if view.is_own
                    else "the Census 2011 code of a ranked district"
                ),
            )
        return view

    @cached_property
    def states(self) -> list[str]:
        """In order of name."""
        return sorted(filter(None, self.table["state"].unique()))

    @property
    def method(self) -> Method:
        """The choices that move the ranking."""
        return self.query.build(Method)

    @cached_property
    def national(self) -> pd.DataFrame:
        """Every district, in order of the chosen ranking, which `rank` and `state_rank` repeat."""
        ranked, chosen = rank(self.table, self.method), f"{self.query['ranking']}_rank"
        ranked = ranked.assign(rank=ranked[chosen], state_rank=ranked[f"state_{chosen}"])
        return ranked.sort_values(["rank", "state", "district"], kind="stable")

    @cached_property
    def shown(self) -> pd.DataFrame:
        """The districts of the chosen state, or all of them."""
        state = self.query["state"]
        return self.national[self.national["state"] == state] if state else self.national

    @cached_property
    def found(self) -> pd.Series:
        """The name by which the search finds each district. Exact matches come first."""
        text = self.query["find"] or ""
        wanted = name_key(text)
        hits = {}
        names = self.shown.reindex(
            columns=["district", "other_names", "newer_districts", "newer_spellings"], fill_value=""
        )
        for index, today, *others in names.itertuples() if text else ():
            spellings = [today, *"|".join(others).split("|")]
            keys = [name_key(name) for name in spellings] if wanted else spellings
            if matching := [
                (key != wanted, name)
                for key, name in zip(keys, spellings, strict=True)
                if (wanted or text) in key
            ]:
                hits[index] = min(matching, key=lambda match: match[0])
        return pd.Series(
            {index: name for index, (_, name) in sorted(hits.items(), key=lambda hit: hit[1][0])}
        )

    @property
    def selected(self) -> int:
        """The district to explain: the one clicked, or else the best find, or else the first."""
        return int(
            self.query["district"] or (self.found.index if len(self.found) else self.shown.index)[0]
        )

    def selected_row(self, frame: pd.DataFrame) -> pd.Series:
        """The selected district's row of a frame, or the first row if it is not there."""
        return frame.iloc[int((frame.index == self.selected).argmax())]

    @property
    def source(self) -> str:
        """The line under a map or a table."""
        if self.is_own:
            return "Source: your file."
        return (
            "Sources: covid19india.org to 7 May 2021, Census 2011, Rural Health Statistics 2019–20."
        )
