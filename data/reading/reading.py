"""What a user may say about a file, and what the reader says back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

MEGABYTE = 2**20

Cell = str | float
"""Text, or a number that a spreadsheet stored as one. An empty cell is an empty string."""

CHOICES = {
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    "decimal": {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"},
    "counts": {"cumulative": "Running totals", "daily": "Doses each day"},
    "duplicates": {"first": "Keep the first", "last": "Keep the last", "sum": "Add them up"},
    "shares": {"fraction": "Fractions: 0.45", "percent": "Percentages: 45"},
    "encoding": {
        "utf-8": "UTF-8",
        "cp1252": "Windows Western",
        "cp1250": "Windows Central European",
        "cp1251": "Windows Cyrillic",
        "cp1253": "Windows Greek",
        "cp1254": "Windows Turkish",
        "cp1256": "Windows Arabic and Urdu",
        "cp874": "Windows Thai",
        "cp932": "Windows Japanese",
        "gbk": "Windows Simplified Chinese",
        "cp949": "Windows Korean",
        "cp950": "Windows Traditional Chinese",
        "mac-roman": "Mac Western",
    },
}
"""The options with fixed values. The others are `sheet`, `place`, `column_…` and `match_…`."""


def is_option(name: str) -> bool:
    """Whether a name is that of a reading option."""
    return name in (*CHOICES, "sheet", "place") or name.startswith(("column_", "match_"))


class ReadError(Exception):
    """A file cannot be read. `option` names the option that would settle it, if one would."""

    def __init__(self, message: str, option: str | None = None) -> None:
        super().__init__(message)
        self.option = option

    def with_remedy(self) -> str:
        """The message for someone who sets options by name."""
        if self.option is None:
            return str(self)
        values = " or ".join(CHOICES.get(self.option, ["its name in the file"]))
        return f"{self} Set {self.option} to {values}."


@dataclass(frozen=True)
class Limits:
    """Past these, a file is refused."""

    size: int = 30 * MEGABYTE
    rows: int = 500_000
    unpacked: int = 200 * MEGABYTE


@dataclass
class Reading:
    """One attempt to read a file: the options going in, and an account of it coming out.

    The account is filled in as far as the reader gets, so it helps with a refusal too.
    """

    options: Mapping[str, str] = field(default_factory=dict)
    limits: Limits = field(default_factory=Limits)

    decided: dict[str, str] = field(default_factory=dict)
    """The value in force for each option that mattered, whether given or worked out."""
    offered: dict[str, list[str]] = field(default_factory=dict)
    """The file's own sheets, places, headers and unmatched names."""
    notes: list[str] = field(default_factory=list)
    left_out: dict[str, list[int]] = field(default_factory=dict)
    """Row numbers, by the reason for leaving them out."""
    today: date = field(default_factory=date.today)

    def __post_init__(self) -> None:
        for option, value in self.options.items():
            if option in CHOICES and value not in CHOICES[option]:
                raise ReadError(f"{quote(value)} is not a value of {option}.", option)
            if not is_option(option):
                known = ", ".join([*CHOICES, "sheet", "place", "column_<name>", "match_<name>"])
                raise ReadError(f"{quote(option)} is not a reading option. They are {known}.")

    def decide(self, option: str, work_out: Callable[[], str]) -> str:
        """The user's choice for an option, or else the reader's."""
        self.decided[option] = self.options.get(option) or work_out()
        return self.decided[option]

    def leave_out(self, row: int, reason: str) -> None:
        """Note a row that holds no data."""
        self.left_out.setdefault(reason, []).append(row)

    def account(self) -> list[str]:
        """The notes and the rows left out, as sentences."""
        return self.notes + [
            f"Left out as {reason}: {'rows' if len(rows) > 1 else 'row'} {some(sorted(rows))}."
            for reason, rows in self.left_out.items()
        ]


def quote(cell: Cell) -> str:
    """A cell's content, short enough for a message."""
    text = f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split())
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"


def some(items: Sequence[object], most: int = 8) -> str:
    """The first few of a list, and how many more there are."""
    shown = ", ".join(str(item)[:60] for item in items[:most])
    return f"{shown} and {len(items) - most:,} more" if len(items) > most else shown
