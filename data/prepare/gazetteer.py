"""The 631 rows, and the row or rows that each district name stands for."""

from pathlib import Path

import pandas as pd

from data.names import name_key

SOURCES = Path(__file__).parent / "india"

_MERGED = dict.fromkeys(range(91, 99), 90) | {519: 518}
"""Delhi and Mumbai each reported as one, so each is one row under its lowest census code."""
_STATE_TODAY = (
    dict.fromkeys((3, 4), "Ladakh")
    | dict.fromkeys(range(90, 99), "Delhi")
    | dict.fromkeys((494, 495, 496), "Dadra and Nagar Haveli and Daman and Diu")
    | dict.fromkeys(range(532, 542), "Telangana")
)


class Gazetteer:
    """Finds districts by exact name within a state, through the reviewed tables alone."""

    def __init__(self) -> None:
        census = pd.read_csv(SOURCES / "census_2011.csv", index_col="census_code")
        census["state"] = census["state"].str.replace("&", "and")
        census.loc[list(_STATE_TODAY), "state"] = list(_STATE_TODAY.values())
        names = pd.read_csv(SOURCES / "names.csv", index_col="census_code")
        census["today"] = names["name_today"].reindex(census.index).fillna(census["district"])

        self.rows = census.groupby(self.row_of).agg(
            state=("state", "first"),
            district=("today", "first"),
            population=("population", "sum"),
            urban_population=("urban_population", "sum"),
        )
        self.rows.index.name = "census_code"
        self.other_names: dict[int, list[str]] = {code: [] for code in self.rows.index}
        self.newer_districts: dict[int, list[str]] = {code: [] for code in self.rows.index}
        self.newer_spellings: dict[int, list[str]] = {code: [] for code in self.rows.index}
        self._index: dict[tuple[str, str], list[int]] = {}

        others = names["other_names"].dropna().str.split("|")
        for code in census.index:
            for name in (*census.loc[[code], ["today", "district"]].iloc[0], *others.get(code, [])):
                self._add(name, [self.row_of(code)], self.other_names)

        spellings = pd.read_csv(SOURCES / "lineage_spellings.csv")
        lineage = pd.concat(pd.read_csv(SOURCES / f) for f in ("lineage.csv", "lineage_recent.csv"))
        for name, parents, created in lineage[
            ["district", "parent_census_codes", "created"]
        ].to_numpy():
            codes = list(dict.fromkeys(self.row_of(int(code)) for code in parents.split(";")))
            # One with no date is a health department's area, and no district.
            self._add(
                name, codes, self.newer_spellings if pd.isna(created) else self.newer_districts
            )
            for spelling in spellings["spelling"][spellings["in_lineage"] == name]:
                self._add(spelling, codes, self.newer_spellings)

    @staticmethod
    def row_of(census_code: int) -> int:
        """The row that holds a census district."""
        return _MERGED.get(census_code, census_code)

    def _add(self, name: str, codes: list[int], listing: dict[int, list[str]]) -> None:
        key = name_key(self.rows["state"][codes[0]]), name_key(name)
        if key in self._index:
            if self._index[key] != codes:
                raise ValueError(f"{name} stands for both {self._index[key]} and {codes}.")
            return
        self._index[key] = codes
        for code in codes:
            if name != self.rows["district"][code]:
                listing[code].append(name)

    def parents(self, state: str, name: str) -> list[int]:
        """The rows that a district was, or was carved from, main parent first; none if unknown."""
        return self._index.get((name_key(state), name_key(name)), [])

    def shares(self, state: str, name: str) -> dict[int, float]:
        """How a district's counts divide among its parents: by their populations."""
        people = self.rows["population"][self.parents(state, name)]
        return dict(zip(people.index, people / people.sum(), strict=True))
