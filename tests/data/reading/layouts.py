"""A random campaign, and the many ways in which a ministry might save it."""

import csv
import io
import itertools
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from babel.dates import format_date

from tests.helpers import workbook

# Date, place, sex, dose number, count, total, running, first, second, booster, target, the sexes.
WORDS = {
    "en": "Date|District|Sex|Dose|Number|Total|cumulative|First doses|Second doses|Boosters"
    "|Target population|Male|Female",
    "fr": "Jour|Département|Sexe|Rang de la dose|Nombre|Ensemble|cumul|Premières doses"
    "|Deuxièmes doses|Rappels|Population cible|Hommes|Femmes",
    "es": "Fecha|Municipio|Sexo|Dosis|Cantidad|Total general|acumuladas|Primera dosis|Segunda dosis"
    "|Dosis de refuerzo|Población objetivo|Hombres|Mujeres",
    "pt": "Data|Município|Sexo|Dose|Quantidade|Total geral|acumulado|1ª dose|2ª dose|Reforço|Meta"
    "|Masculino|Feminino",
    "de": "Datum|Landkreis|Geschlecht|Impfserie|Anzahl|Insgesamt|kumulativ|Erstimpfungen"
    "|Zweitimpfungen|Auffrischimpfungen|Zielgruppe|Männer|Frauen",
    "it": "Data|Provincia|Sesso|Dose|Numero|Totale|cumulativo|Prima dose|Seconda dose|Richiami"
    "|Platea|Maschi|Femmine",
    "id": "Tanggal|Kabupaten|Jenis kelamin|Dosis ke|Jumlah|Semua|kumulatif|Dosis pertama"
    "|Dosis kedua|Dosis penguat|Sasaran|Laki-laki|Perempuan",
}
PLACES = ["Alder", "Total Bay", "Sum Valley", "Côte", "Birch", "Elm"]


@dataclass
class Saved:
    content: bytes
    answers: dict[str, str]
    """What the user would say, if asked."""
    days: list[date]
    doses: dict[str, np.ndarray]
    """Each place's running total of first and second doses, on each day."""
    targets: dict[str, int]
    layout: dict


def saved(seed):
    rng = np.random.default_rng(seed)

    def one(*options):
        return options[rng.integers(len(options))]

    layout = {
        "language": one(*WORDS),
        "shape": one("columns", "rows", "numbers", "across", "two headers"),
        "running": one(True, False),
        "marked": one(True, False),
        "places": one(1, 2, 4, 6),
        "sexes": one(False, True),
        "boosters": one(False, True),
        "place total": one(None, "word", "Zed", ""),
        "sex total": one(None, "word", "0"),
        "dose total": one(False, True),
        "target": one(False, True),
        "gaps": one(False, True),
        "monthly": one(False, False, True),
        "dates": one("yyyy-MM-dd", "dd/MM/yyyy", "d MMMM yyyy", "d MMM yyyy"),
        "file": one(",", ";", "\t", ",", ";", "\t", "xlsx"),
        "shuffled": one(False, True),
        "title": one(False, True),
    }
    when, place, sex, dose, count, total, running, *rest = WORDS[layout["language"]].split("|")
    names, target, sexes = rest[: 2 + layout["boosters"]], rest[3], rest[4:]
    days, labels = _periods(layout, int(rng.integers(6, 25)))

    places = [str(name) for name in rng.permutation(PLACES)[: layout["places"]]]
    groups = sexes if layout["sexes"] else [""]
    sizes = rng.uniform(1, 30, (len(places), 1, 1, 1))
    given = (rng.integers(20, 300, (len(places), len(groups), len(names), len(days))) * sizes) // 1
    # On a day with no report, a place gives nothing, so that every layout has the same truth.
    silent = (rng.random((len(places), len(days))) < 0.15) & layout["gaps"]
    silent[:, [0, -1]] = False
    given *= ~silent[:, None, None, :]
    doses = dict(zip(places, given[:, :, :2].sum(axis=(1, 2)).cumsum(axis=1), strict=True))
    targets = {name: int(rng.integers(10**5, 10**6)) for name in places} if layout["target"] else {}

    def with_total(values, axis, labels, label):
        if label is None or len(labels) < 2:
            return values, labels
        added = values.sum(axis=axis, keepdims=True)
        return np.concatenate([values, added], axis), [*labels, total if label == "word" else label]

    given, rows_of = with_total(given, 0, places, layout["place total"])
    given, groups = with_total(given, 1, groups, layout["sex total"])
    numbered = layout["shape"] == "numbers"
    names = [str(n + 1) for n in range(len(names))] if numbered else names
    given, names = with_total(given, 2, names, "word" if layout["dose total"] else None)
    values = (given.cumsum(axis=3) if layout["running"] else given).astype(int).astype(object)
    values[: len(places)] = np.where(silent[:, None, None, :], "", values[: len(places)])

    mark = f" {running}" * (layout["running"] and layout["marked"])
    head = [place, *[sex] * layout["sexes"], *[target] * layout["target"]]
    series = [
        (
            [name, *[group] * layout["sexes"]]
            + [targets.get(name, sum(targets.values()))] * layout["target"],
            values[p, g],
        )
        for (p, name), (g, group) in itertools.product(enumerate(rows_of), enumerate(groups))
    ]
    top, body = _shaped(layout["shape"], head, series, names, labels, mark, (when, dose, count))
    if layout["shuffled"]:
        body = [body[n] for n in rng.permutation(len(body))]
    rows = [["Vaccination report"], []] * layout["title"] + top + body
    answers = {"counts": "cumulative" if layout["running"] else "daily", "date_order": "dmy"}
    return Saved(_written(rows, layout["file"]), answers, days, doses, targets, layout)


def _periods(layout, length):
    language = layout["language"]
    if not layout["monthly"]:
        days = [date(2025, 1, 25) + timedelta(n) for n in range(length)]
        return days, [format_date(day, layout["dates"], language) for day in days]
    days = [date(2024 + (n + 1) // 12, (n + 1) % 12 + 1, 1) - timedelta(1) for n in range(length)]
    form = {"yyyy-MM-dd": "yyyy-MM", "dd/MM/yyyy": "yyyyMM"}.get(layout["dates"], "LLLL yyyy")
    return days, [format_date(day, form, language) for day in days]


def _shaped(shape, head, series, names, labels, mark, words):
    when, dose, count = words
    dated = list(enumerate(labels))
    if shape == "columns":
        rows = [[day, *keys, *cells[:, d]] for keys, cells in series for d, day in dated]
        return [[when, *head, *(name + mark for name in names)]], rows
    if shape in ("rows", "numbers"):
        rows = [
            [day, *keys, name, cells[n, d]]
            for keys, cells in series
            for n, name in enumerate(names)
            for d, day in dated
            if cells[n, d] != ""
        ]
        return [[when, *head, dose, count + mark]], rows
    if shape == "across":
        rows = [[*keys, name, *cells[n]] for keys, cells in series for n, name in enumerate(names)]
        return [[*head, dose, *labels]], rows
    upper = [cell for day in labels for cell in (day, *[""] * (len(names) - 1))]
    lower = [name + mark for name in names] * len(labels)
    rows = [[*keys, *cells.T.ravel()] for keys, cells in series]
    return [[*head, *upper], [*[""] * len(head), *lower]], rows


def _written(rows, kind):
    if kind == "xlsx":
        return workbook(Sheet=[[None if cell == "" else cell for cell in row] for row in rows])
    text = io.StringIO()
    csv.writer(text, delimiter=kind).writerows(rows)
    return text.getvalue().encode()
