"""What each column of labels does to the rows: name a place, a group, a dose or a measure."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from data.countries import country_code
from data.names import name_key
from data.reading.doses.columns import JOINER, OF_A_DOSE, OF_DOSES, is_count, is_other_measure
from data.reading.doses.layout import Labels, Long, picked, split
from data.reading.reading import ReadError, quote, quoted
from data.reading.series import PLACE
from data.reading.table import chosen, header_key, is_declined
from data.reading.words import PLACES, SUBGROUPS, is_total, words

ALL = "all"
_FEWEST_PLACES = 4
_SEASON_GAP = 45
_ORDER = ("dose", "measure", "group", "site", "unknown", "season", "level", "code")


@dataclass
class Splits:
    """The columns that tell one series from another."""

    places: list[str] = field(default_factory=list)
    """The column of names, and then any that tell namesakes apart."""
    parents: list[str] = field(default_factory=list)
    """Columns of wider places, the narrowest first."""
    groups: list[str] = field(default_factory=list)
    doubtful: list[str] = field(default_factory=list)
    """Groups that may not be added up, unless their own figures or the user say so."""
    measures: list[str] = field(default_factory=list)
    levels: list[str] = field(default_factory=list)
    """Columns that say which kind of place or group a row has."""
    records: bool = False
    """Whether each row has an identifier of its own."""

    @property
    def series(self) -> list[str]:
        """The columns that make a series, once each measure has a column."""
        return [*self.places, *self.groups]


def account_for(long: Long) -> tuple[Long, Splits]:
    """Give every column of labels its part, and keep the rows that the user chose."""
    reading = long.table.reading
    long = _with_codes(_unmerged(long))
    roles = {column: _role(long, column) for column in long.labels}
    for column in sorted(long.labels, key=lambda column: roles[column] == "season"):
        long = _narrowed(long, column, roles)
    for option in reading.options:
        if option.startswith("rows_") and option not in reading.decided:
            raise ReadError(f"No column that splits the rows is headed {quote(option[5:])}.")
    long = _within_place(long, roles)

    splits = _places(long, roles)
    ids = long.ids(splits.places, dated=True)
    others = [
        column for column, role in roles.items() if role in _ORDER and column not in splits.places
    ]
    for column in sorted(others, key=lambda column: _ORDER.index(roles[column])):
        role, labels = roles[column], long.labels[column]
        finer = split(ids, labels.codes)
        gain = (finer.max() - ids.max()) / (finer.max() + 1)
        if role == "level":
            splits.levels.append(column)
        if role in ("dose", "measure"):
            splits.measures.append(column)
        elif gain and role in ("code", "unknown") and len(labels.names) > 0.8 * len(ids):
            # A few repeats are reports given twice. Many are a list of records.
            splits.records |= gain > 0.2 and not _counts_up(labels)
            continue
        elif (gain > 0.02 and role in ("group", "site")) or (
            role == "season" and len(labels.names) > 1
        ):
            splits.groups.append(column)
        elif gain > 0.2 and reading.options.get("duplicates") not in ("first", "last"):
            splits.groups.append(column)
            splits.doubtful += [column] * (reading.options.get("duplicates") != "sum")
        else:
            continue
        ids = finer
    return long, splits


def _counts_up(labels: Labels) -> bool:
    """Whether a column only numbers the rows."""
    return labels.names[:3] in (["0", "1", "2"], ["1", "2", "3"])


def _unmerged(long: Long) -> Long:
    """Fill blanks from above, where the rows then continue what is named there."""
    filled = {}
    for column, labels in long.labels.items():
        rows = labels.take(np.unique(long.index, return_index=True)[1])
        blank = rows.where([""])
        repeats = (rows.codes[1:] == rows.codes[:-1]) & ~blank[1:]
        if blank.any() and not blank[0] and not repeats.any():
            above = np.where(labels.where([""]), 0, np.arange(len(labels.codes)))
            filled[column] = labels.take(np.maximum.accumulate(above))
    for column in list(filled):
        trial = replace(long, labels=long.labels | filled)
        ids = trial.ids(trial.labels, dated=True)
        was_blank = long.labels[column].where([""])
        if np.isin(ids[was_blank], ids[~was_blank]).any():
            del filled[column]
    return replace(long, labels=long.labels | filled)


def _with_codes(long: Long) -> Long:
    """A few numbers that recur through the dates, and tell rows apart, are labels."""
    ids, asked = long.ids(long.labels, dated=True), picked(long.table)
    for name, each in long.figures.items():
        if ids.max() + 1 == len(ids):
            break
        if each.said.meanings - {"filler", "name"} or name in asked or len(long.figures) < 2:
            continue
        codes, values = pd.factorize(each.values, use_na_sentinel=False)
        finer = split(ids, codes)
        dates = len(np.unique(long.when.last))
        if (
            finer.max() > 1.3 * ids.max()
            and len(values) * min(dates, 4) <= len(ids) * 1.01
            and dates > 1
        ):
            labels = Labels.of(long.table.labels(name)).take(long.index)
            figures = {other: kept for other, kept in long.figures.items() if other != name}
            long, ids = replace(long, labels=long.labels | {name: labels}, figures=figures), finer
    return long


def _role(long: Long, column: str) -> str:
    table = long.table
    table.reading.check_time()
    said, names = table.said(column), [name for name in long.labels[column].names[:40] if name]
    values = [words(name) for name in names if not is_total(name)]

    def most(*meanings: str) -> bool:
        return 2 * sum(each.has(*meanings) for each in values) > len(values)

    numbered = 2 * sum(bool(v.number or v.has(*OF_A_DOSE)) for v in values) > len(values)
    if column == chosen(table, PLACE):
        return "place"
    if said.has("remark") and not (numbered and most(*OF_DOSES)):
        return "remark"
    if len({each.antigen for each in values if each.antigen}) > 1:
        return "measure"
    if said.has("season", "year"):
        return "season"
    if said.has(*PLACES) and not said.has("level", "measure"):
        return "place"
    if said.has("district") and said.number:  # DHIS2's orgunitlevel2
        return "place"
    if said.has("sex", "age", "product", "group", "site") and not said.has("dose number"):
        if not (numbered and most(*OF_DOSES)):
            return "site" if said.has("site") else "group"
    if said.has("measure") or header_key(column) == "data":
        return "measure"
    if said.has("dose number") or (said.has("doses") and (numbered or said.only("doses", "level"))):
        return "dose"
    if said.has("code") or len(long.labels[column].names) > max(0.8 * len(long.index), 12):
        return "code"
    if most(*OF_DOSES, "supply", "people", "running", "periodic") or (
        numbered
        and all(
            not each.rest and not name.isdigit() for name, each in zip(names, values, strict=False)
        )
    ):
        return "measure"
    if most(*SUBGROUPS):
        return "group"
    if said.has("level"):
        return "level"
    if len(names) > 1 and all(len(name) > 2 and country_code(name) for name in names[:5]):
        return "place"
    return "unknown"


def answer_for(long: Long, column: str) -> str | None:
    """What the user chose for the rows that a column splits."""
    for option, answer in long.table.reading.options.items():
        if option.startswith("rows_") and header_key(option[5:]) == header_key(column):
            long.table.reading.decided[option] = answer
            return answer
    return None


def ask_rows(long: Long, column: str, question: str, together: bool = True) -> ReadError:
    """Ask which of a column's values to count."""
    return long.table.reading.ask(f"rows_{column}", question, _answers(long, column, together))


def _answers(long: Long, column: str, together: bool) -> dict[str, str]:
    names = [name for name in long.labels[column].names[:100] if name]
    answers = {name: name for name in names if not is_other_measure(words(name))}
    if long.table.said(column).has("doses", "dose number"):
        runs = (JOINER.join(sorted(names)[:length]) for length in range(2, min(len(names), 5)))
        answers |= {run: run for run in runs}
    return answers | ({ALL: "All of them, added up"} if together else {})


def _narrowed(long: Long, column: str, roles: dict[str, str]) -> Long:
    """Keep the rows that the user chose, or ask where the file holds several things."""
    labels, role, reading = long.labels[column], roles[column], long.table.reading
    named = [name for name in labels.names if name]
    if (answer := answer_for(long, column)) is not None:
        reading.offer(f"rows_{column}", _answers(long, column, together=True))
        keys = {name_key(name) or name for name in (answer, *answer.split(JOINER))}
        exact = {answer, *answer.split(JOINER)} & set(named)
        kept = exact or {name for name in named if (name_key(name) or name) in keys}
        if answer != ALL and not kept:
            raise ask_rows(long, column, f"Column {quote(column)} has no {quote(answer)}.")
        roles[column] = "season" if role == "season" else role if role == "place" else "group"
        if answer == ALL and answer not in named:
            return long
        reading.notes.append(f"Only the rows for {quoted(sorted(kept))} were read.")
        return long.take(labels.where(kept))

    if len(named) > 1 and role in ("dose", "measure"):
        said = [words(f"dose {name}" if name.isdecimal() else name) for name in named[:200]]
        known = [is_count(each) or is_other_measure(each) for each in said]
        if not all(known) or len(named) > 200:
            question = (
                f"Column {quote(column)} has {quoted(named)}. Which of them counts the doses?"
            )
            raise ask_rows(long, column, question, together=role == "dose" or not any(known))
    if len(named) > 1 and (role == "season" or (role == "unknown" and _are_seasons(long, labels))):
        if (
            role == "season"
            and (long.table.said(column).has("season") or len(set(long.index)) < len(long.index))
        ) or _are_seasons(long, labels):
            question = (
                f"Column {quote(column)} has several campaigns: {quoted(named)}. Which one is it?"
            )
            raise ask_rows(long, column, question)
        roles[column] = "remark"
    return long


def _are_seasons(long: Long, labels: Labels) -> bool:
    """Whether each name has its own stretch of dates, far from the next."""
    if len(labels.names) > 30:
        return False
    spans = pd.Series(long.when.last).groupby(labels.codes).agg(["min", "max"]).sort_values("min")
    gaps = spans["min"].to_numpy()[1:] - spans["max"].to_numpy()[:-1]
    steps = np.diff(np.unique(long.when.last))
    return bool(len(steps) and (gaps >= max(_SEASON_GAP, 6 * np.median(steps))).all())


def _place_columns(long: Long, roles: dict[str, str]) -> list[str]:
    return [column for column, role in roles.items() if role == "place"]


def _within_place(long: Long, roles: dict[str, str]) -> Long:
    """If the place asked for holds several of the file's own, keep only those."""
    key = name_key(long.table.reading.options.get("place", ""))
    columns = sorted(_place_columns(long, roles), key=lambda c: -len(long.labels[c].names))
    for column in columns if key else ():
        labels = long.labels[column]
        if names := [name for name in labels.names if name_key(name) == key]:
            is_wider = len(labels.names) < 0.8 * len(long.labels[columns[0]].names)
            return long.take(labels.where(names)) if is_wider else long
    return long


def _places(long: Long, roles: dict[str, str]) -> Splits:
    """The narrowest places, under their fullest names."""
    table, reading = long.table, long.table.reading
    columns = _place_columns(long, roles)
    sizes = {column: len(labels.names) for column, labels in long.labels.items()}
    if all(sizes[column] == 1 for column in columns):
        columns += _unheaded_places(long, roles)
    reading.offer(
        f"column_{PLACE.name}", [*(c for c in roles if sizes[c] > 1 or c in columns), "none"]
    )
    if not columns or is_declined(reading, PLACE):
        roles.update(dict.fromkeys(columns, "group"))
        return Splits()

    def merit(column: str) -> tuple[float, ...]:
        letters = np.mean([sum(map(str.isalpha, name)) for name in long.labels[column].names[:200]])
        narrow = sizes[column] >= 0.8 * max(sizes[each] for each in columns)
        return narrow, not table.said(column).has("code"), letters > 3, sizes[column], letters

    name = chosen(table, PLACE) or max(columns, key=merit)
    reading.decided[f"column_{PLACE.name}"], reading.roles[name] = name, PLACE.label
    splits, ids = Splits([name]), long.ids([name], dated=True)
    for column in sorted(
        set(columns) - {name}, key=lambda c: (table.said(c).has("code"), -sizes[c], c)
    ):
        is_narrower = sizes[column] > 1.25 * sizes[name]
        if (finer := split(ids, long.labels[column].codes)).max() > ids.max():
            (splits.groups if is_narrower else splits.places).append(column)
            ids = finer
        if sizes[column] < sizes[name] or column in splits.places or sizes[column] == 1:
            splits.parents.append(column)
            reading.roles[column] = "A wider place"
    return splits


def _unheaded_places(long: Long, roles: dict[str, str]) -> list[str]:
    """With no column headed as places, one of sites or of many names stands in."""
    periods = len(np.unique(long.when.last))
    ids = long.ids(
        [c for c, role in roles.items() if role in ("dose", "measure", "group")], dated=True
    )
    for column in sorted(roles, key=lambda column: roles[column] != "site"):
        labels, said = long.labels[column], long.table.said(column)
        recurs = len(labels.names) * min(periods, 2) <= len(ids) and len(labels.names) <= 5000
        splits_rows = split(ids, labels.codes).max() > 1.25 * ids.max()
        named = roles[column] == "site" or said.only("name")
        if roles[column] in ("site", "unknown") and recurs and splits_rows and long.figures:
            if named:
                return [column]
            if len(labels.names) >= _FEWEST_PLACES:
                long.table.reading.cautions.append(
                    f"Column {quote(column)} was taken to name places: {quoted(labels.names, 3)}."
                )
                return [column]
    return []
