"""A user's own table of districts."""

from itertools import compress

import numpy as np
import pandas as pd

from data.countries import country_code
from data.reading import district_columns
from data.reading.cells import filled_down
from data.reading.district_columns import headers_of
from data.reading.numbers import Numbers
from data.reading.reading import UNUSED, ReadError, Reading, quote, quoted
from data.reading.table import (
    Table,
    recogniser,
    whole_table,
)
from data.reading.totals import agree, total_rows
from data.reading.words import hinting_at_total, is_total, is_unknown
from models.arrays import Bools, Floats

COLUMNS = district_columns.COLUMNS
_ADDITIVE = ("population", "cases", "deaths", "hospitals", "vaccinated", "target")
_SHARES = ("immune_share", "coverage")
_ORDER = [
    "census_code", "state", "district", "population", "immune_share", "cases", "deaths",
    "hospitals", "coverage", "vaccinated", "target", "code", "flags",
]  # fmt: skip
_FLAGS = np.array(["", "incomplete", "no_cases", "blank_deaths"], dtype=object)
_NEEDED = ("population", "cases", "hospitals", "target", "immune_share")


def read_districts(content: bytes, reading: Reading) -> pd.DataFrame:
    """The table, with a column for each of COLUMNS and `flags`. One that it lacks is empty."""
    whole = whole_table(content, recogniser(COLUMNS, reading), reading)
    table = whole.renamed(found := headers_of(whole))
    counts = [name for name in _ADDITIVE if name in found]
    numbers = Numbers(table, (*counts, "census_code"), shares=_SHARES)
    texts = {
        "state": _states(table),
        "district": table.texts("district"),
        "code": table.texts("code"),
    }
    figures = np.column_stack([numbers.loosely(name) for name in counts])
    if (totals := _totals(texts["district"], texts["state"], figures, reading)).any():
        table = table.without(totals, "a total")
        texts = {name: list(compress(column, ~totals)) for name, column in texts.items()}
        numbers = Numbers(table, (*counts, "census_code"), shares=_SHARES)

    frame = pd.DataFrame(
        {name: pd.Series(column, dtype=object) for name, column in texts.items()}
        | {name: numbers.counts(name) for name in (*_ADDITIVE, "census_code")}
        | {name: numbers.shares(name, False) if name in found else np.nan for name in _SHARES}
    )
    frame = _without_repeats(table, _flagged(table, frame))
    if unused := [name for name in whole.cells if name not in found.values()]:
        reading.notes.append(f"Not used: {quoted(unused, 12)}.")
        reading.roles |= dict.fromkeys(unused, UNUSED)
    labels = {column.name: column.label for column in COLUMNS}
    reading.totals = {"Rows": len(frame)} | {labels[n]: float(frame[n].sum()) for n in counts}
    return frame[_ORDER].astype(dict.fromkeys([*texts, "flags"], "str"))


def _states(table: Table) -> list[str]:
    """A state that is named once, in merged cells, runs on below."""
    states = table.labels("state")
    named = [state for state in states if state]
    if states[0] and len(set(named)) == len(named) <= len(states) / 2:
        return filled_down(states)
    return states


def _totals(names: list[str], states: list[str], figures: Floats, reading: Reading) -> Bools:
    """The rows that add up others. A name alone makes one only if its figures allow that."""
    asked, found = reading.options.get("total_row"), np.zeros(len(names), dtype=bool)
    if asked == "none" or len(names) < 2:
        return found
    own, wider = np.array(names, dtype=object), np.array(states, dtype=object)
    worded = hinting_at_total([*names, *set(states)])
    hinted = (own == "") | (own == wider)
    if worded:
        hinted |= [
            name in worded or state in worded for name, state in zip(names, states, strict=True)
        ]
    largest = int(np.nan_to_num(figures[:, 0]).argmax())
    hinted[largest] |= len(names) > 3 and len(own[largest]) > 2 and bool(country_code(own[largest]))

    # A row that is given twice would spoil every sum.
    same: np.ndarray = np.arange(len(names))
    if len(set(names)) < len(names):
        rows = pd.DataFrame(figures).assign(name=own, state=wider)
        same = rows.groupby(list(rows), sort=False, dropna=False).ngroup().to_numpy()
    once = np.unique(same, return_index=True)[1]
    found[once] = total_rows(
        figures[once], hinted[once], wider[once].tolist() if any(states) else ()
    )
    found = found[once][same] | (own == asked)

    suspects = np.flatnonzero(hinted & ~found)[:2000]
    for index in suspects[np.argsort(-figures[suspects, 0])]:
        reading.check_time()
        name = names[index] or states[index]
        if name in worded and _is_called_total(figures, found, index, name, wider == wider[index]):
            found[index] = True
            if not np.isnan(figures[index]).all():
                reading.cautions.append(
                    f"{quote(name)} is left out as a total, but the rows do not quite add up to it."
                )
    return found & (not found.all())


def _is_called_total(
    figures: Floats, found: Bools, index: int, name: str, same_state: Bools
) -> bool:
    """Whether a row that is named like a total is about as large as its state, or the rest."""
    others = ~found & (np.arange(len(found)) != index)
    kin = others & same_state
    own = figures[index]
    if is_total(name):
        return not own[0] < np.nanmax(figures[kin if kin.any() else others, 0], initial=0)
    return any(
        rows.sum() > 1 and agree(own, np.nansum(figures[rows], axis=0), 0.1)
        for rows in (others, kin)
    )


def _flagged(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """Refuse what cannot be, and mark the rows that cannot be ranked."""
    unnamed = frame["district"].to_numpy() == ""
    doubtful = frame.index[(frame["population"] < 1) | unnamed]
    nowhere = [
        n for n in doubtful if is_unknown(frame["district"][n]) or np.isnan(frame["population"][n])
    ]
    frame.loc[nowhere, "population"] = np.nan
    frame.loc[frame.index.isin(nowhere) & unnamed, "district"] = "No name"
    for column, wrong, problem in (
        ("district", frame["population"].notna() & unnamed, "needs a name"),
        ("population", frame["population"] < 1, "must be at least 1"),
        (
            "deaths",
            (frame["deaths"] > frame["cases"]) & frame["population"].notna(),
            "is more than the row's cases",
        ),
        ("census_code", frame["census_code"] % 1 > 0, "is not a whole number"),
    ):
        if wrong.any():
            raise table.error(int(wrong.argmax()), column, problem)
    if frame["population"].isna().all():
        raise ReadError(f"Column {quote(table.headers['population'])} holds no numbers.")

    given = [name for name in _NEEDED if frame[name].notna().any()]
    reach = frame[["coverage", "vaccinated"]].notna()
    incomplete = frame[given].isna().any(axis=1) | (~reach.any(axis=1) & bool(reach.any(axis=None)))
    if incomplete.any():
        names = quoted(frame["district"][incomplete])
        table.reading.notes.append(f"Not ranked, for want of a figure: {names}.")
    has_deaths = "deaths" in table.cells
    frame["flags"] = _FLAGS[
        np.select([incomplete, frame["cases"] == 0, frame["deaths"].isna() & has_deaths], [1, 2, 3])
    ]
    return frame.fillna({"deaths": 0} if has_deaths else {}).astype({"census_code": "Int64"})


def _without_repeats(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """Drop a row that is given twice. Ask about one name with two sets of figures."""
    reading, names = table.reading, list(map(str.casefold, frame["district"].tolist()))
    if len(set(names)) == len(names):
        return frame
    copies = frame.duplicated()
    for index in np.flatnonzero(copies):
        reading.leave_out(table.rows[index], "a copy of another row")
    identity = frame[["census_code", "state", "code"]].assign(district=names)[~copies]
    frame = frame[~copies]

    if (again := identity.duplicated()).any():
        if (rule := reading.options.get("duplicates")) not in ("first", "last"):
            problem = (
                "is also in an earlier row, with other figures. Merge the rows, give their states,"
                " or keep one of them"
            )
            error = table.error(frame.index[again][0], "district", problem)
            raise reading.ask("duplicates", str(error), ["first", "last"])
        spare = identity.duplicated(keep="last" if rule == "last" else "first")
        for index in frame.index[spare]:
            reading.leave_out(table.rows[index], "another row for the same place")
        frame = frame[~spare]
    return frame.reset_index(drop=True)
