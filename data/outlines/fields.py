"""Finding which layer and fields of a user's outlines name a table's rows."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from data.outlines import spelling
from data.outlines.matching import Fit, Place, match
from data.outlines.sets import Area, OutlineSet

Fields = Mapping[str, Sequence[str]]
"""A layer's attributes: for each field, every area's value."""

_NAME_LIKE = re.compile("nam|nom|adm|dist|count|prov|regi|stat", re.IGNORECASE)


@dataclass(frozen=True)
class Join:
    """A table laid on one layer of a file, and the fields that it went by."""

    fit: Fit
    layer: int
    name: str
    code: str | None
    parent: str | None


def join(
    places: Sequence[Place],
    layers: Sequence[Fields],
    title: str,
    agreed: Mapping[str, str] = {},
) -> Join:
    """The layer that matches the most rows; of two that match as many, the plainer."""
    places = [place._replace(code=place.code or place.census_code) for place in places]
    said = {
        "name": _forms((place.name for place in places), spelling.stem),
        "code": _forms((place.code for place in places), spelling.code),
        "parent": _forms((place.parent for place in places), spelling.stem),
    }
    joins = [_on(places, said, number, each, title, agreed) for number, each in enumerate(layers)]
    return max(joins, key=lambda each: (len(each.fit.found), -_count(layers[each.layer])))


def _count(fields: Fields) -> int:
    return len(next(iter(fields.values())))


def _forms(values: Iterable[str], form: Callable[[str], str]) -> set[str]:
    return set(map(form, set(values))) - {""}


def _on(
    places: Sequence[Place],
    said: Mapping[str, set[str]],
    layer: int,
    fields: Fields,
    title: str,
    agreed: Mapping[str, str],
) -> Join:
    stems = {field: _forms(values, spelling.stem) for field, values in fields.items()}

    def shared(kind: str, field: str) -> int:
        return len(said[kind] & stems[field])

    def wordiness(field: str) -> tuple[int, bool]:
        return sum(stem.isalpha() for stem in stems[field]), bool(_NAME_LIKE.search(field))

    name = max(fields, key=lambda field: (shared("name", field), wordiness(field)))
    others = [field for field in fields if field != name]
    parent = max(others, key=lambda field: shared("parent", field), default=None)
    parent = parent if parent and shared("parent", parent) else None

    def fit(code: str | None, its_codes: str | None = None) -> Fit:
        areas = _areas(fields, name, code or its_codes, parent)
        outlines = OutlineSet(f"own{layer}", title, areas, title)
        return match(places if code else [p._replace(code="") for p in places], outlines, agreed)

    # A table's names may themselves be codes, such as 007 for the file's 7.
    by_name = fit(None, None if shared("name", name) else _best(fields, (p.name for p in places)))
    code = _code_field(places, said["code"], fields, by_name) if said["code"] else None
    return Join(fit(code) if code else by_name, layer, name, code, parent)


def _best(fields: Fields, codes: Iterable[str]) -> str | None:
    """The field that has the most of these codes, if any has one."""
    wanted = _forms(codes, spelling.code)
    counts = {field: len(wanted & _forms(fields[field], spelling.code)) for field in fields}
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] else None


def _code_field(
    places: Sequence[Place], codes: set[str], fields: Fields, by_name: Fit
) -> str | None:
    """Any two lists of small numbers overlap, so a field of codes must agree with the names."""
    pairs = [
        (spelling.code(places[row].code), int(area.id))
        for row, area in list(by_name.found.items())[:200]
        if places[row].code and area.id.isdecimal()
    ]
    agreeing = {
        field: values
        for field, values in fields.items()
        if 2 * sum(code == spelling.code(values[at]) for code, at in pairs) > len(pairs)
        or not pairs
    }
    return _best(agreeing, codes) if agreeing else None


def _areas(fields: Fields, name: str, code: str | None, parent: str | None) -> tuple[Area, ...]:
    """An area for each shape; or, where a field names larger areas, for each group of shapes."""
    names = fields[name]
    if not code and not parent and 0 < 2 * len(set(names) - {""}) <= sum(map(bool, names)):
        groups = defaultdict(list)
        for number, each in enumerate(names):
            groups[each].append(str(number))
        return tuple(Area(" ".join(ids), each) for each, ids in groups.items() if each)
    return tuple(
        Area(
            str(number),
            each,
            codes=(fields[code][number],) if code else (),
            parents=(fields[parent][number],) if parent else (),
        )
        for number, each in enumerate(names)
    )
