"""The columns of a table of districts, and how to know them."""

import re
from dataclasses import replace

from data.reading.cells import parse_number, text_of
from data.reading.doses.columns import OF_A_DOSE, is_other_measure, is_target
from data.reading.reading import ReadError, quote, quoted
from data.reading.table import (
    Column,
    Table,
    by_name,
    chosen,
    is_declined,
    locate,
)
from data.reading.words import PLACES, RATES, Words

_COUNTED = (
    "deaths",
    "cases",
    "hospitals",
    "population",
    "target",
    "other",
    "supply",
    "unvaccinated",
)


def _counts(said: Words, meaning: str) -> bool:
    """Whether a header names a plain count of one thing."""
    others = (each for each in _COUNTED if each != meaning)
    return said.has(meaning) and not said.has(*RATES, *others, "vaccinated", "code", "date")


def _is_coverage(said: Words) -> bool:
    is_share = said.has("percent", "share") and said.has(
        "vaccinated", "doses", "an antigen", *OF_A_DOSE
    )
    return (said.has("coverage") or is_share) and not said.has(
        "immune", "booster", "target", "unvaccinated", "deaths", "cases"
    )


def _is_vaccinated(said: Words) -> bool:
    of_people = said.has("vaccinated", "first or more", "fully") or (
        (said.has("doses") and said.has("given"))
        or (said.number == 1 and said.has("doses", "an antigen"))
    )
    return of_people and not is_other_measure(said) and not said.has("booster", "additional")


DISTRICT = Column(
    "district", "District", "district name,name,area,county,municipality,region", True,
    lambda said: said.has(*PLACES, "name"), is_text=True,
)  # fmt: skip


STATE = Column("state", "State", "state name,state/ut,state or territory,province", is_text=True)


_TARGET = Column(
    "target", "People to reach", fits=lambda said: is_target(said) and said.has("target")
)
COLUMNS = (
    DISTRICT,
    Column(
        "population", "Population", "total population,pop,people,inhabitants", True,
        lambda said: is_target(said) and _counts(said, "population"),
    ),
    Column(
        "immune_share", "Immune share",
        "immune,immunity,share immune,percent immune,immune percent,immune pct,seroprevalence",
        fits=lambda said: said.has("immune") and not said.has("count"),
    ),
    Column(
        "cases", "Cases", "confirmed,confirmed cases,total cases,cumulative cases",
        fits=lambda said: _counts(said, "cases"),
    ),
    Column(
        "deaths", "Deaths", "deceased,total deaths,cumulative deaths,fatalities",
        fits=lambda said: said.has("deaths") and not said.has(*RATES, "other", "date"),
    ),
    Column(
        "hospitals", "Hospitals", "number of hospitals,no of hospitals,hospital count,facilities",
        fits=lambda said: _counts(said, "hospitals"),
    ),
    STATE,
    Column("census_code", "Census 2011 code", "census 2011 code"),
    Column("coverage", "Coverage", fits=_is_coverage),
    Column("vaccinated", "People vaccinated", fits=_is_vaccinated),
    _TARGET,
    Column("code", "Code", "pcode", is_text=True),
)  # fmt: skip


def headers_of(table: Table) -> dict[str, str]:
    """Each column's header. A table with people to reach and no population uses them for both."""
    reading, known = table.reading, _name_columns(table)
    said = {header: table.said(header) for header in list(table.cells)[:500]}
    has_target = "column_target" in reading.options or any(map(_TARGET.fits, said.values()))
    needed = ("district",) if has_target else ("district", "population")
    found = locate(table, [replace(each, required=each.name in needed) for each in COLUMNS], known)
    if "population" not in found:
        found = (
            found | {"population": found["target"]}
            if "target" in found
            else locate(table, COLUMNS, known)
        )

    if "vaccinated" in found and not reading.options.keys() & {
        "column_vaccinated",
        "column_coverage",
    }:
        _check_vaccinated(table, found)
    free = [h for h in said if h not in found.values() and table.is_numeric(h)]
    if not found.keys() & {"cases", "coverage", "vaccinated", "immune_share"}:
        raise _nothing_to_rank_by(table, [h for h in free if not is_other_measure(said[h])])
    children = [h for h in free if _counts(said[h], "population") and _is_of_children(said[h])]
    reached = found.keys() & {"coverage", "vaccinated"}
    if reached and len(children) == 1 and not ("target" in found or is_declined(reading, _TARGET)):
        found["target"] = reading.decided["column_target"] = children[0]
        reading.roles[children[0]] = _TARGET.label
        reading.cautions.append(f"Column {quote(children[0])} was taken as the people to reach.")
    return found


def _check_vaccinated(table: Table, found: dict[str, str]) -> None:
    """Under "fully vaccinated", 45.2 is a share and not a count."""
    reading, header = table.reading, found["vaccinated"]
    texts = [text_of(cell) for cell in table.sampled(header)]
    if not all(
        re.fullmatch(r"1?\d?\d([.,]\d\d?|[.,]\d{4,})? ?%?|0[.,]\d+", text) for text in texts
    ):
        return
    if all(map(str.isdecimal, texts)):
        if any(len(text_of(cell)) > 4 for cell in table.sampled(found["population"])):
            reading.cautions.append(
                f"Column {quote(header)} was read as people, and not as percent."
            )
        return
    del found["vaccinated"], reading.decided["column_vaccinated"]
    if found.setdefault("coverage", header) == header:
        reading.decided["column_coverage"], reading.roles[header] = header, "Coverage"


def _is_of_children(said: Words) -> bool:
    ages = re.findall(r"\d+", " ".join(said.subgroup))
    return (
        bool(ages)
        and not re.search(r"[+>≥]|plus|over", " ".join(said.subgroup))
        and int(ages[0]) < 15
    )


def _nothing_to_rank_by(table: Table, free: list[str]) -> ReadError:
    problem = "No column is headed as coverage, people vaccinated or cases."
    shares = [
        header
        for header in free
        if all((parse_number(text_of(cell), "point") or 0) <= 150 for cell in table.sampled(header))
    ]
    if not free:
        return ReadError(f"{problem} The headers are {quoted(table.cells, 12)}.")
    name = "coverage" if shares and "column_coverage" not in table.reading.options else "cases"
    answers = [*shares[:200], "none"] if name == "coverage" else free[:200]
    return table.reading.ask(f"column_{name}", f"{problem} Which has the {name}?", answers)


def _name_columns(table: Table) -> dict[str, str]:
    """The narrowest places are the rows' names, and the next wider ones their states."""
    said = {header: table.said(header) for header in list(table.cells)[:500]}
    texts = [header for header in said if table.sampled(header) and not table.is_numeric(header)]
    coded = [header for header in said if said[header].has("code") and not said[header].has("name")]
    sizes = {header: len(set(table.cells[header])) for header in (*texts, *coded)}
    words = [h for h in texts if not said[h].has("code", "level", "remark", "date")]
    named = [header for header in words if said[header].has(*PLACES, "name", "site")]

    def is_unique(header: str) -> bool:
        return sizes.get(header, len(table.rows)) >= 0.9 * len(table.rows)

    known = by_name(table, DISTRICT)
    name = known if known and is_unique(known) else max(named, key=sizes.__getitem__, default=known)
    if picked := chosen(table, DISTRICT):
        name = picked
    elif (unique := [*filter(is_unique, words)]) and 2 * sizes.get(name or "", 0) < len(table.rows):
        name = unique[0]
        table.reading.notes.append(f"The rows' names are from column {quote(name)}.")
    if name is None:
        return {}

    found = {DISTRICT.name: name}
    wider = [h for h in named if said[h].has("state", "district") and sizes[h] < sizes.get(name, 0)]
    # A state's code tells namesakes apart as well as its name.
    wider = wider or [
        h for h in coded if said[h].has("state") and 1 < sizes[h] < sizes.get(name, 0)
    ]
    state = by_name(table, STATE, [name]) or max(wider, key=sizes.__getitem__, default=None)
    if state and not is_declined(table.reading, STATE):
        found[STATE.name] = state
    codes = [h for h in coded if h in texts or said[h].has(*PLACES)]
    codes = [h for h in codes if is_unique(h) and not said[h].has("population")]
    if codes and "column_code" not in table.reading.options:
        found["code"] = max(codes, key=lambda header: said[header].has(*PLACES))
    return found
