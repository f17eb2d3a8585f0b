"""How a visitor's file was read: any open question, what came out, and how to correct it."""

from collections.abc import Mapping, Sequence

from components import blocks, formats, html, tables
from components.widgets import Node, widget
from data.reading.cells import text_of
from data.reading.dates import EARLIEST, LATEST
from data.reading.reading import CHOICES, Cell, ReadError, Reading, is_aside
from data.reading.table import Column

_LABELS = {
    "sheet": "Sheet",
    "counts": "The figures are",
    "course": "Doses that are not boosters",
    "first_day": "First day",
    "date_order": "Order of dates",
    "decimal": "Decimal mark",
    "duplicates": "Rows that are given twice",
    "total_row": "Row that is the total",
    "shares": "Shares are",
    "encoding": "Text encoding",
}
_SHOWN_ROWS, _SHOWN_COLUMNS = 3, 10


def report(name: str, reading: Reading, error: ReadError | None, columns: Sequence[Column]) -> Node:
    """The question or the totals come first. The rest is there to check them by."""
    labels = _LABELS | {f"column_{column.name}": f"Column: {column.label}" for column in columns}
    labels |= {
        option: f"Rows of “{option[5:60]}”"
        for option in reading.answers
        if option.startswith("rows_")
    }
    asked = error.option if error and error.option in labels else None
    options = {
        option: answers
        for option in labels
        if (answers := _answers(reading, option, columns, error if option == asked else None))
        is not None
    }
    controls = {
        option: _control(reading, option, labels[option], answers, is_asked=option == asked)
        for option, answers in options.items()
    }

    if error is None:
        figures = (blocks.stat(label, formats.whole(n)) for label, n in reading.totals.items())
        outcome = [blocks.stats(*figures)] if reading.totals else []
    else:
        question = blocks.columns(controls.pop(asked)) if asked in controls else None
        outcome = [blocks.notice(str(error), tone="warning" if question else "error"), question]
    notes = [html.Li(sentence) for sentence in reading.account()[len(reading.cautions) :]]
    corrections = html.Details(
        [html.Summary("Correct the reading"), blocks.columns(*controls.values())],
        className="group",
        open=bool(reading.cautions or (error and not asked)),
    )
    return blocks.panel(
        f"One question about {name}" if asked else f"How {name} was read",
        *outcome,
        *(blocks.notice(caution, tone="warning") for caution in reading.cautions if not error),
        *_columns(reading),
        html.Ul(notes) if notes else None,
        corrections if controls else None,
        lead=None if error else "Check these against your own totals.",
    )


def _columns(reading: Reading) -> list[Node]:
    """The first rows on their side, so that any number of columns fits. The unused are folded."""

    def table(caption: str, headers: list[str]) -> Node:
        rows = [
            [header[:80], reading.roles.get(header, "–"), _first_rows(reading.sample[header])]
            for header in headers
        ]
        return tables.table(caption, ["Your column", "Read as", "First rows"], rows, left=3)

    in_use = [header for header in reading.sample if not is_aside(reading.roles.get(header, ""))]
    shown = in_use[:_SHOWN_COLUMNS] if len(reading.sample) > _SHOWN_COLUMNS else [*reading.sample]
    rest = [header for header in reading.sample if header not in shown]
    more = [html.Summary(formats.count(len(rest), "more column")), table("Other columns", rest)]
    return [
        table("Your columns", shown) if shown else None,
        html.Details(more, className="group") if rest else None,
    ]


def _first_rows(cells: Sequence[Cell]) -> str:
    return " · ".join(text_of(cell)[:30] or "blank" for cell in cells[:_SHOWN_ROWS])


def _answers(
    reading: Reading, option: str, columns: Sequence[Column], error: ReadError | None
) -> Mapping[str, str] | None:
    """The values to offer for an option, with their labels. None if it played no part."""
    is_column = option.startswith("column_")
    if option in reading.answers:
        answers = reading.answers[option]
    elif is_column and reading.sample:
        needed = any(each.required and option == f"column_{each.name}" for each in columns)
        answers = {name: name for name in [*reading.offered["header"], *["none"] * (not needed)]}
    elif error or option in reading.decided or option in reading.options:
        names = error.answers if error else CHOICES.get(option) or reading.offered.get(option, [])
        answers = {name: CHOICES.get(option, {}).get(name, name) for name in names}
    else:
        return None
    if (current := reading.decided.get(option)) and current not in answers:
        answers = {current: CHOICES.get(option, {}).get(current, current), **answers}
    return {value: "None" if label == "none" else label[:70] for value, label in answers.items()}


def _control(
    reading: Reading, option: str, label: str, answers: Mapping[str, str], is_asked: bool
) -> Node:
    value = "" if is_asked else reading.decided.get(option, "")
    kind: dict[str, object]
    if option == "first_day":
        kind = {"kind": "date", "min": str(EARLIEST), "max": str(LATEST)}
    else:
        unset = [] if value else [("", "Choose…" if is_asked else "Not found")]
        kind = {"kind": "select", "options": [*unset, *answers.items()]}
    identity = f"file-{option.encode().hex()}"
    return widget(
        "Control",
        id=identity,
        name=option,
        label=label,
        ofFile=True,
        value=value,
        standard="",
        **kind,
    )
