"""Build the district table from its sources: `python -m data.prepare.districts`.

It also writes a ledger with a line for every source row, saying where its counts went. A name that
is neither a district nor a known non-district stops the build.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from data import BUILTIN
from data.prepare.gazetteer import SOURCES, Gazetteer
from models.arrays import Bools

COUNTS = {
    "counts_2020-10-23.csv": {"confirmed": "confirmed_survey"},
    "counts_2021-04-15.csv": {"confirmed": "confirmed_april", "vaccinated": "first_doses"},
    "counts_2021-05-07.csv": {"confirmed": "cases", "deceased": "deaths"},
    "facilities_2019-20.csv": {
        "chcs": "chc",
        "sub_divisional_hospital": "sdh",
        "district_hospital": "dh",
    },
}
NOT_DISTRICTS = {
    "Airport Quarantine", "BSF Camp", "Evacuees", "Foreign Evacuees", "Italians", "Other State",
    "Others", "Railway Quarantine", "State Pool", "Unknown",
}  # fmt: skip
STATE_LEVEL = {"Andaman and Nicobar Islands", "Assam", "Goa", "Manipur", "Sikkim", "Telangana"}
"""These reported cases and deaths for the state alone, under `Unknown`."""
_GROWTH = ["confirmed_survey", "confirmed_april"]
_FATALITY = ["cases", "deaths"]


@dataclass(frozen=True)
class Entry:
    """One source row, and what became of it."""

    file: str
    line: int
    state: str
    name: str
    counts: dict[str, float]
    fate: str
    shares: dict[int, float]


def entries(gazetteer: Gazetteer) -> Iterator[Entry]:
    """Decide the fate of every row of every source."""
    states = pd.read_csv(SOURCES / "states.csv", index_col="code")["state"]
    for file, columns in COUNTS.items():
        table = pd.read_csv(SOURCES / file).rename(columns=columns)
        for line, row in enumerate(table.to_dict("records"), 2):
            state, name = row.get("state") or states[row["state_code"]], row["district"]
            if shares := gazetteer.shares(state, name):
                fate = "assigned"
            elif name == "TOTAL":
                fate = "state total"
            elif name == "Unknown" and state in STATE_LEVEL:
                fate = "state-level rates"
            elif name in NOT_DISTRICTS:
                fate = "left out"
            else:
                raise ValueError(f"{file}, line {line}: no district is called {name} in {state}.")
            counts = {column: row[column] for column in columns.values() if pd.notna(row[column])}
            yield Entry(file, line, state, name, counts, fate, shares)


def build() -> tuple[pd.DataFrame, pd.DataFrame]:
    """The 631 rows, and the ledger."""
    gazetteer = Gazetteer()
    ledger = list(entries(gazetteer))
    given = pd.DataFrame(
        (code, column, count * share)
        for entry in ledger
        for column, count in entry.counts.items()
        for code, share in entry.shares.items()
    )
    columns = [column for names in COUNTS.values() for column in names.values()]
    table = gazetteer.rows.join(given.pivot_table(2, 0, 1, aggfunc="sum")[columns])

    # The model uses only the ratio of each pair, so a wider area's counts can stand in for both.
    totals = (
        pd.DataFrame(
            {"state": entry.state, **entry.counts}
            for entry in ledger
            if entry.fate == "state total"
        )
        .groupby("state")
        .sum()
    )
    state_level = table["state"].isin(STATE_LEVEL)
    table.loc[state_level, _GROWTH + _FATALITY] = totals.loc[
        table["state"][state_level], _GROWTH + _FATALITY
    ].to_numpy()
    no_early_cases = table["confirmed_survey"].fillna(0) == 0
    table.loc[no_early_cases, _GROWTH] = totals[_GROWTH].sum().to_numpy()

    def touched(by: Callable[[Entry], bool]) -> Bools:
        return table.index.isin({code for entry in filter(by, ledger) for code in entry.shares})

    flags = pd.DataFrame(
        {
            "state_level": state_level,
            "national_growth": no_early_cases,
            "blank_deaths": touched(lambda e: "cases" in e.counts and "deaths" not in e.counts),
            "shared_counts": touched(lambda e: len(e.shares) > 1),
        }
    )
    table["deaths"] = table["deaths"].fillna(0)
    table["flags"] = [";".join(flags.columns[row]) for row in flags.to_numpy()]
    for column in ("other_names", "newer_districts", "newer_spellings"):
        table[column] = ["|".join(names) for names in getattr(gazetteer, column).values()]
    return table, pd.DataFrame(map(_ledger_line, ledger))


def _ledger_line(entry: Entry) -> dict[str, object]:
    return {
        **vars(entry),
        "counts": ";".join(f"{name}={count:.0f}" for name, count in entry.counts.items()),
        "shares": ";".join(f"{code}={share:.6g}" for code, share in entry.shares.items()),
    }


def main() -> None:
    """Write both tables and print the ledger's totals."""
    table, ledger = build()
    table.to_csv(BUILTIN / "india" / "districts.csv", float_format="%.15g")
    ledger.to_csv(SOURCES / "ledger.csv", index=False)
    print(pd.crosstab(ledger["file"], ledger["fate"]))
    print(f"{len(table)} districts, {table['population'].sum():,} people")


if __name__ == "__main__":
    main()
