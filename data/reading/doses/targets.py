"""The people that each place is to reach."""

import numpy as np
import pandas as pd

from data.reading.doses.choosing import Chooser
from data.reading.doses.columns import JOINER, TARGET, is_target
from data.reading.doses.long import Long
from data.reading.doses.places import Places
from data.reading.doses.splits import Splits
from data.reading.reading import quote
from data.reading.table import is_declined
from data.reading.words import ages_overlap
from models.arrays import Bools, Floats, Ints


def targets(long: Long, splits: Splits, places: Places, keep: Bools) -> tuple[Floats, str]:
    """Each place's people to reach, or else its population, and which of the two it is."""
    reading, series = long.table.reading, long.ids(splits.series)
    names = _columns(long, series)
    if not names or is_declined(reading, TARGET):
        return np.full(len(places.names), np.nan), ""
    reading.decided[f"column_{TARGET.name}"] = JOINER.join(names)
    for name in names:
        reading.roles[name] = TARGET.label
        for column in long.figures[name].sources:
            long.numbers.counts(column, signed=column != name)

    values = np.nansum([long.figures[name].values for name in names], axis=0)
    rows = pd.DataFrame({"place": places.codes, "people": values})[keep & (values > 0)]
    groups = rows.groupby(series[rows.index]).last()
    # A figure that a place's groups repeat is the place's own.
    if len(groups) and groups.duplicated(keep=False).mean() > 0.5:
        groups = groups.drop_duplicates()
    people = groups.groupby("place")["people"].sum().reindex(range(len(places.names)))
    said = long.figures[names[0]].said
    is_everyone = said.has("population") and not said.has("target")
    return people.to_numpy(), "population" if is_everyone else "target"


def _columns(long: Long, series: Ints) -> list[str]:
    """A target before a population. One for boys and one for girls are both taken."""

    def is_steady(values: Floats) -> bool:
        moves = np.diff(values)[np.diff(series) == 0]
        return bool((values > 0).any() and 3 * np.count_nonzero(np.nan_to_num(moves)) <= len(moves))

    steady = {name: each.said for name, each in long.figures.items() if is_steady(each.values)}
    long.table.reading.offer(f"column_{TARGET.name}", [*list(steady)[:200], "none"])
    if pinned := Chooser(long, series).pinned(TARGET):
        return [each.name for each in pinned]
    found = {name: said for name, said in steady.items() if is_target(said)}
    if not found:
        return []

    def merit(name: str) -> tuple[int, ...]:
        said = found[name]
        return not said.has("doses"), said.has("target"), -len(said.subgroup), -len(said.rest)

    best = max(found, key=merit)
    if found[best].has("doses") and not found[best].has("population", "people"):
        long.table.reading.cautions.append(f"Column {quote(best)} was taken as people to reach.")
    alike = [name for name, said in found.items() if said.meanings == found[best].meanings]
    ages = [" ".join(found[name].subgroup) for name in alike]
    return alike if all(ages) and len(set(ages)) == len(ages) and not ages_overlap(ages) else [best]
