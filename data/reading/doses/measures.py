"""Which columns are the doses, the people and the boosters, and which only repeat them."""

from dataclasses import dataclass

import numpy as np

from data.reading.doses import kinds
from data.reading.doses.choosing import Chooser, narrows
from data.reading.doses.columns import (
    BOOSTERS,
    COUNTED,
    DOSES,
    FULLY,
    JOINER,
    OF_DOSES,
    PEOPLE,
    is_other_measure,
)
from data.reading.doses.kinds import Measure
from data.reading.doses.layout import Long
from data.reading.reading import quote, quoted
from data.reading.table import is_declined
from data.reading.totals import agree, parts_of
from data.reading.words import Words
from models.arrays import Floats, Ints

_THREE_DOSES = ("penta", "dtp", "dpt", "dtc", "opv", "vpo", "pcv", "hepb")


@dataclass(frozen=True)
class Counts:
    """Each row's step in each of a campaign's four counts, NaN where it says nothing."""

    steps: list[Floats]
    running: bool
    course: int
    names: list[str]
    """The columns that the doses are from."""


def slot(said: Words, course: int) -> str:
    """What a count is of. Those in one slot are the same thing, or parts of it."""
    number = said.number or 0
    if said.has("booster", "additional"):
        return f"booster {number}" if said.has("booster") else f"booster additional {number}"
    if number > course:
        return f"booster {number - course}"
    if said.has("first or more"):
        return "anyone"
    if said.has("single"):
        return "single"
    if number:
        return f"dose {number}"
    if said.has("partly", "fully"):
        return "dose 1" if said.has("partly") else "fully"
    return "anyone" if said.has("vaccinated", "people") and not said.has("doses") else "all"


def counts_of(long: Long, series: Ints) -> Counts:
    """Find the four counts among a file's columns."""
    chooser, reading = Chooser(long, series), long.table.reading
    measures = chooser.candidates
    course = _course(chooser, measures)
    slots: dict[str, list[Measure]] = {}
    pins = {column.name: [m for m in chooser.pinned(column) if m in measures] for column in COUNTED}
    for each in measures:
        if not any(each in pinned for pinned in pins.values()):
            slots.setdefault(slot(each.figures.said, course), []).append(each)
    first = pins[DOSES.name] or max(
        (slots[name] for name in ("all", "anyone", "dose 1") if name in slots),
        default=measures,
        key=lambda group: any(each.figures.said.has(*OF_DOSES) for each in group),
    )
    lead = max(first, key=lambda m: (chooser.merit(m), np.nansum(m.figures.values)))
    chooser.running = kinds.are_running(measures, lead, reading)

    _drop_narrower(chooser, slots, course)
    total = _chosen_total(chooser, pins[DOSES.name], slots, course)
    if not pins[DOSES.name]:
        total = _own_total(chooser, slots)
    slots.pop("all", None)
    doses = {
        name: chooser.settle(group, must=not total and not name.startswith("booster"))
        for name, group in slots.items()
    }
    for name, column in (("anyone", PEOPLE), ("fully", FULLY)):
        if pins[column.name]:
            doses[name] = pins[column.name]
    if pins[BOOSTERS.name] or is_declined(reading, BOOSTERS):
        doses = {name: group for name, group in doses.items() if not name.startswith("booster")}
        doses |= {"booster 0": pins[BOOSTERS.name]} if pins[BOOSTERS.name] else {}
    return _combined(chooser, total, doses, course)


def _drop_narrower(chooser: Chooser, slots: dict[str, list[Measure]], course: int) -> None:
    """One product's second doses are part of the people fully vaccinated, and so on."""
    for alike in (("dose 1", "anyone"), (f"dose {course}", "fully"), ("booster 1", "booster 0")):
        for name, other in (alike, alike[::-1]):
            for whole in slots.get(other, []):
                parts = [
                    each
                    for each in slots.get(name, [])
                    if narrows(each.figures.said, whole.figures.said)
                    and chooser.size(each) <= chooser.size(whole)
                ]
                chooser.explain(parts, f"Part of {quote(whole.name)}")
                slots[name] = [each for each in slots.get(name, []) if each not in parts]
    for name in [name for name, group in slots.items() if not group]:
        del slots[name]


def _course(chooser: Chooser, measures: list[Measure]) -> int:
    """How many doses come before the boosters."""
    saids = [each.figures.said for each in chooser.pinned(DOSES) or measures]
    if not any((said.number or 0) > 2 and not said.has("booster") for said in saids):
        return int(chooser.reading.options.get("course", 2))
    is_three = any(name.startswith(_THREE_DOSES) for said in saids for name in said.antigen)
    return int(chooser.reading.decide("course", lambda: "3" if is_three else "2"))


def _chosen_total(
    chooser: Chooser, pinned: list[Measure], slots: dict[str, list[Measure]], course: int
) -> list[Measure]:
    """Columns for single doses, if the user chose those, are all that is counted."""
    places = [slot(each.figures.said, course) for each in pinned]
    if all(place == "all" for place in places):
        return pinned
    slots.clear()
    if len(set(places)) < len(places) or len(pinned) == 1:
        return pinned
    slots |= {place: [each] for place, each in zip(places, pinned, strict=True)}
    return slots.get("all", [])


def _own_total(chooser: Chooser, slots: dict[str, list[Measure]]) -> list[Measure]:
    """The file's column of all doses, if it has one that can be believed."""
    general = slots.get("all", [])
    by_dose = [max(group, key=chooser.size) for name, group in slots.items() if name != "all"]
    if not by_dose or not general:
        return chooser.settle(general, must=True)
    left = chooser.wholes(general)
    for each in left:
        terms = [chooser.like(each, other) for other in by_dose]
        whole = chooser.like(each, each)
        if parts_of(whole, terms) or any(agree(whole, term) for term in terms):
            if chooser.size(each) >= 0.98 * max(map(chooser.size, by_dose)):
                return [each]
    least = 0.98 * max(map(chooser.size, by_dose))
    named = [each for each in left if each.figures.said.has("doses", "given")]
    return (
        found
        if named
        and chooser.size(*(found := chooser.settle(named, must=chooser.size(*named) >= least)))
        >= least
        else []
    )


def _combined(
    chooser: Chooser, total: list[Measure], doses: dict[str, list[Measure]], course: int
) -> Counts:
    reading = chooser.reading
    first, anyone, fully, single = (
        doses.get(name, []) for name in ("dose 1", "anyone", "fully", "single")
    )
    last = doses.get(f"dose {course}", [])
    # A count of people that stops early, or is of some group, falls short of the doses.
    if (
        first
        and anyone
        and chooser.size(*anyone) < 0.9 * chooser.size(*first)
        and not chooser.pinned(PEOPLE)
    ):
        anyone = []
    # And a count of first or last doses that falls far short of the people is of something else.
    if anyone and chooser.size(*first, *single) < 0.8 * chooser.size(*anyone):
        first = []
    if fully and chooser.size(*last, *single) < 0.2 * chooser.size(*fully):
        last = []
    middle = [each for number in range(2, course) for each in doses.get(f"dose {number}", [])]
    # A count of people holds the single doses already.
    singles = 1 - (not first and bool(anyone)) - (not last and bool(fully))
    primary = [*(first or anyone), *middle, *(last or fully)]
    added = _sum(chooser.added(primary), singles * chooser.added(single))
    people = chooser.added(anyone or (first + single if first else []))
    done = chooser.added(fully or (last + single if last else []))
    if _is_only_one_dose(chooser, first, last or fully):
        added = _sum(added, done)
        people = people if anyone else _sum(people, done)

    boosters = [
        each for name, group in doses.items() if name.startswith("booster") for each in group
    ]
    if (
        doses.get("booster 0")
        and doses.get("booster 1")
        and chooser.size(*doses["booster 0"]) >= chooser.size(*doses["booster 1"])
    ):
        chooser.explain(
            [m for m in boosters if m not in doses["booster 0"]],
            f"Part of {quote(doses['booster 0'][0].name)}",
        )
        boosters = doses["booster 0"]
    if not (total or primary or single):
        total, boosters = boosters, []
        reading.notes.append("The file counts boosters alone, so they are the campaign's doses.")
    extra = chooser.added(boosters)

    if total:
        everything = chooser.added(total)
        if primary and (first or anyone) and (last or fully):
            everything, extra = _reconciled(
                chooser,
                total,
                added,
                extra,
                doses,
                by_dose=bool(first and last) and _as_plain([*first, *last], total[0]),
            )
    else:
        everything = _sum(added, extra)
        if not (last or fully or first or middle):
            people = np.full(len(added), np.nan)
    used = total or [*primary, *(single if singles else [])]
    _record(chooser, used, anyone or first, fully or last, boosters, single)
    nothing = np.full(len(added), np.nan)
    people, done = (
        nothing if is_declined(reading, c) else steps
        for c, steps in ((PEOPLE, people), (FULLY, done))
    )
    running = any(chooser.running[each.name] for each in used)
    return Counts([everything, people, done, extra], running, course, [each.name for each in used])


def _as_plain(doses: list[Measure], total: Measure) -> bool:
    """Whether no header names a group that the total's does not."""
    said = total.figures.said
    return all(not m.figures.said.subgroup and m.figures.said.rest <= said.rest for m in doses)


def _sum(a: Floats, b: Floats) -> Floats:
    return np.where(np.isnan(a), b, a + np.nan_to_num(b))


def _is_only_one_dose(chooser: Chooser, first: list[Measure], last: list[Measure]) -> bool:
    """Whether "partly vaccinated" loses each person who completes the course."""
    if not (
        first and last and first[0].figures.said.has("partly") and chooser.running[first[0].name]
    ):
        return False
    return chooser.size(*last) > 1.2 * chooser.size(*first)


def _reconciled(
    chooser: Chooser,
    total: list[Measure],
    added: Floats,
    extra: Floats,
    doses: dict[str, list[Measure]],
    by_dose: bool,
) -> tuple[Floats, Floats]:
    """All doses, and the boosters within them, as the other columns bear out."""
    everything = chooser.added(total)
    beyond, boosted = float(np.nansum(everything) - np.nansum(added)), float(np.nansum(extra))
    name = quote(total[0].name)
    if boosted and abs(beyond) <= 0.02 * boosted:
        chooser.reading.notes.append(f"Column {name} does not hold the boosters.")
        return _sum(everything, extra), extra
    if (unnumbered := doses.get("booster 0")) and abs(
        beyond - chooser.size(*unnumbered)
    ) <= 0.02 * (boosted - chooser.size(*unnumbered)):
        return everything, chooser.added(unnumbered)
    same_rows = (np.isnan(everything) == np.isnan(added)).all()
    if by_dose and same_rows and beyond - boosted > 0.01 * np.nansum(everything):
        chooser.reading.cautions.append(
            f"Column {name} has {beyond - boosted:,.0f} doses that no other column explains. They"
            " may be boosters, so only the doses of the course are counted."
        )
        return everything, everything - added
    return everything, extra


def _record(
    chooser: Chooser,
    used: list[Measure],
    people: list[Measure],
    fully: list[Measure],
    boosters: list[Measure],
    single: list[Measure],
) -> None:
    """Check the columns that are relied on, and say what each is."""
    reading = chooser.reading
    chooser.check(dict.fromkeys([*used, *people, *fully, *boosters, *single]))
    names = [n for n, each in chooser.all.items() if not is_other_measure(each.figures.said)][:200]
    for column, group in zip(COUNTED[::-1], (boosters, fully, people, used), strict=True):
        option, answer = f"column_{column.name}", JOINER.join(each.name for each in group)
        if group and not is_declined(reading, column):
            reading.decided[option] = answer
            label = "Boosters, left out" if column is BOOSTERS else column.label
            reading.roles.update(dict.fromkeys((each.name for each in group), label))
        reading.offer(
            option,
            dict.fromkeys(
                [*filter(None, [answer]), *names, *["none"] * (not column.required)]
            ).keys(),
        )
    chooser.explain(single, "Single doses")
    if boosters:
        reading.notes.append(f"Left out as boosters: {quoted(each.name for each in boosters)}.")
    if len(used) > 1:
        reading.notes.append(f"The doses are the sum of {quoted(each.name for each in used)}.")

    # Columns in words that are not known may be the total's parts, and boosters among them.
    unknown = [
        m
        for m in chooser.all.values()
        if m not in chooser.candidates and not is_other_measure(m.figures.said)
    ][:40]
    if len(used) == 1 and (
        parts := parts_of(used[0].figures.values, [m.figures.values for m in unknown])
    ):
        chooser.explain((unknown[n] for n in parts), f"Part of {quote(used[0].name)}")
        if not (boosters or people or is_declined(reading, BOOSTERS)):
            reading.cautions.append(
                f"Column {quote(used[0].name)} is the sum of {quoted(unknown[n].name for n in parts)}."
                " If any of those is boosters, they are counted until you say so."
            )
    said = used[0].figures.said
    if (
        said.rest
        and not said.has(*OF_DOSES, "people")
        and not said.number
        and not chooser.pinned(DOSES)
    ):
        reading.cautions.append(f"Column {quote(used[0].name)} was taken to count doses.")
