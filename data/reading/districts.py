"""A user's own table of districts."""

import numpy as np
import pandas as pd

from data.countries import country_code
from data.reading import district_columns
from data.reading.cells import filled_down
from data.reading.district_columns import headers_of
from data.reading.numbers import Numbers
from data.reading.reading import ReadError, Reading, quote, quoted
from data.reading.table import (
    Table,
    recogniser,
    whole_table,
)
from data.reading.totals import agree, total_rows
from data.reading.words import hints_at_total, is_total, is_unknown
from models.arrays import Bools, Floats

COLUMNS = district_columns.COLUMNS
_ADDITIVE = ("population", "cases", "deaths", "hospitals", "vaccinated", "target")
_SHARES = ("immune_share", "coverage")
_NEEDED = ("population", "cases", "hospitals", "target", "immune_share")


def read_districts(content: bytes, reading: Reading) -> pd.DataFrame:
    """The table, with a column for each of COLUMNS and `flags`. One that it lacks is empty."""
    whole = whole_table(content, recogniser(COLUMNS, reading), reading)
    table = whole.renamed(found := headers_of(whole))
    numbers = Numbers(table, (*_ADDITIVE, "census_code"), shares=_SHARES)
    frame = pd.DataFrame(
        {"state": _states(table), "district": table.texts("district"), "code": table.texts("code")}
        | {name: numbers.loosely(name) for name in _ADDITIVE if name in found}
    )
    if (totals := _totals(frame, reading)).any():
        table, frame = table.without(totals, "a total"), frame[~totals].reset_index(drop=True)
        numbers = Numbers(table, (*_ADDITIVE, "census_code"), shares=_SHARES)
    for name in (*_ADDITIVE, "census_code"):
        frame[name] = numbers.counts(name)
    for name in _SHARES:
        frame[name] = numbers.shares(name, required=False) if name in found else np.nan

    frame = _without_repeats(table, _flagged(table, frame))
    if unused := [name for name in whole.cells if name not in found.values()]:
        reading.notes.append(f"Not used: {quoted(unused, 12)}.")
        reading.roles |= dict.fromkeys(unused, "Not used")
    labels = {column.name: column.label for column in COLUMNS}
    reading.totals = {"Rows": len(frame)} | {
        labels[name]: float(frame[name].sum()) for name in _ADDITIVE if name in found
    }
    first = ["census_code", "state", "district", *(column.name for column in COLUMNS[1:6])]
    return frame[[*first, "coverage", "vaccinated", "target", "code", "flags"]]


def _states(table: Table) -> list[str]:
    """A state that is named once, in merged cells, runs on below."""
    states = table.labels("state")
    named = [state for state in states if state]
    if states[0] and len(set(named)) == len(named) <= len(states) / 2:
        return filled_down(states)
    return states


def _totals(frame: pd.DataFrame, reading: Reading) -> Bools:
    """The rows that add up others. A name alone makes one only if its figures allow that."""
    names, states = frame["district"].tolist(), frame["state"].tolist()
    figures = frame.filter(_ADDITIVE).to_numpy()
    texts = [name or state for name, state in zip(names, states, strict=True)]
    worded = {text for text in {*texts, *states} if hints_at_total(text)}
    hinted = np.array(
        [not n or n == s or n in worded or s in worded for n, s in zip(names, states, strict=True)]
    )
    largest = int(np.nan_to_num(figures[:, 0]).argmax())
    hinted[largest] |= (
        len(names) > 3 and bool(country_code(names[largest])) and len(names[largest]) > 2
    )
    if reading.options.get("total_row") == "none" or len(frame) < 2:
        return np.zeros(len(frame), dtype=bool)
    copies = (
        frame.duplicated().to_numpy()
        if len(set(names)) < len(names)
        else np.zeros(len(names), bool)
    )
    found = np.zeros(len(frame), dtype=bool)
    rest = np.flatnonzero(~copies)
    found[rest] = total_rows(
        figures[rest], hinted[rest], [states[n] for n in rest] if any(states) else ()
    )
    if asked := reading.options.get("total_row"):
        found |= frame["district"].to_numpy() == asked

    for index in np.flatnonzero(hinted & ~found)[:2000]:
        reading.check_time()
        if texts[index] in worded and _is_called_total(figures, found, index, texts[index], states):
            found[index] = True
            if not np.isnan(figures[index]).all():
                reading.cautions.append(
                    f"{quote(texts[index])} is left out as a total, but the rows do not quite add"
                    " up to it."
                )
    if found.all():
        return ~found
    totals = {(names[index], states[index]) for index in np.flatnonzero(found)}
    return found | (copies & np.array([each in totals for each in zip(names, states, strict=True)]))


def _is_called_total(
    figures: Floats, found: Bools, index: int, name: str, states: list[str]
) -> bool:
    """Whether a row that is named like a total is about as large as its state, or the rest."""
    others = ~found & (np.arange(len(found)) != index)
    kin = others & (np.array(states, dtype=object) == states[index])
    own = figures[index]
    if is_total(name):
        return not own[0] < np.nanmax(figures[kin if kin.any() else others, 0], initial=0)
    return any(
        rows.sum() > 1 and agree(own, np.nansum(figures[rows], axis=0), 0.1)
        for rows in (others, kin)
    )


def _flagged(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """Refuse what cannot be, and mark the rows that cannot be ranked."""
    doubtful = frame.index[(frame["population"] < 1) | (frame["district"] == "")]
    nowhere = [
        n for n in doubtful if is_unknown(frame["district"][n]) or np.isnan(frame["population"][n])
    ]
    frame.loc[nowhere, "population"] = np.nan
    frame.loc[frame.index.isin(nowhere) & (frame["district"] == ""), "district"] = "No name"
    for column, wrong, problem in (
        ("district", frame["district"] == "", "needs a name"),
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
    frame["flags"] = np.select(
        [incomplete, frame["cases"] == 0, frame["deaths"].isna() & has_deaths],
        ["incomplete", "no_cases", "blank_deaths"],
        "",
    )
    return frame.fillna({"deaths": 0} if has_deaths else {}).astype({"census_code": "Int64"})


def _without_repeats(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """Drop a row that is given twice. Ask about one name with two sets of figures."""
    reading, names = table.reading, frame["district"].str.casefold()
    if names.is_unique:
        return frame
    copies = frame.duplicated()
    for index in np.flatnonzero(copies):
        reading.leave_out(table.rows[index], "a copy of another row")
    frame = frame[~copies]

    identity = frame[["census_code", "state", "code"]].assign(district=names)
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
