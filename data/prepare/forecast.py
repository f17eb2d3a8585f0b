"""Fit the forecast's ten numbers again: `python -m data.prepare.forecast WORLD WAVES...`."""

import argparse
import hashlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from models.scoreboard.campaign import Campaign
from models.scoreboard.forecast import fitted
from models.scoreboard.forecast.fit import Example, fit
from models.scoreboard.forecast.law import Weights
from models.scoreboard.forecast.state import USUAL_UPTAKE

_TWO_DOSE_GROUPS = (" adol", " child")
"""How the waves' names end where the course was two doses: Malaysia's adolescents and children."""


def read_world(path: Path) -> list[Example]:
    """Two-dose campaigns in Our World in Data's layout, whose rate per 100 gives a population."""
    examples = []
    for name, rows in _places(path, "country", "total_vaccinations_per_hundred"):
        if (per_hundred := rows["total_vaccinations_per_hundred"].max()) > 0:
            population = 100 * rows["total_vaccinations"].max() / per_hundred
            examples.append(_example(name, rows, 2 * population))
    return examples


def read_waves(paths: Sequence[Path]) -> list[Example]:
    """Campaigns of one wave or season, each with its eligible population."""
    return [
        _example(name, rows, rows["population"].max() * (1 + name.endswith(_TWO_DOSE_GROUPS)))
        for path in paths
        for name, rows in _places(path, "place", "population")
        if rows["population"].max() > 0
    ]


def _places(path: Path, place: str, size: str) -> list[tuple[str, pd.DataFrame]]:
    kinds = {place: "str", "date": "str", "total_vaccinations": "float64", size: "float64"}
    try:
        table = pd.read_csv(path, usecols=list(kinds), dtype=kinds)
        table["date"] = pd.to_datetime(table["date"], format="ISO8601")
    except (OSError, ValueError) as error:
        raise ValueError(f"{path} cannot be read as {', '.join(kinds)}: {error}") from error
    table = table.dropna(subset=["date", "total_vaccinations"]).sort_values("date", kind="stable")
    reports = table.drop_duplicates([place, "date"], keep="last")
    return [(str(name), rows) for name, rows in reports.groupby(place)]


def _example(name: str, rows: pd.DataFrame, doses_for_all: float) -> Example:
    total, unknown = rows["total_vaccinations"].to_numpy(), np.full(len(rows), np.nan)
    campaign = Campaign(rows["date"].to_numpy("datetime64[D]"), total, unknown, unknown, unknown)
    return Example(name, campaign, USUAL_UPTAKE * doses_for_all)


def add_sources(parser: argparse.ArgumentParser) -> None:
    """The arguments that name the files."""
    parser.add_argument(
        "world",
        type=Path,
        help="CSV of country, date, total_vaccinations, total_vaccinations_per_hundred",
    )
    parser.add_argument(
        "waves", type=Path, nargs="+", help="CSV of place, date, total_vaccinations, population"
    )


def as_module(weights: Weights, places: dict[Path, int]) -> str:
    """The source of `fitted.py`: the numbers, and the files that they came from."""
    sources = "".join(
        f"{path.name}: {count} campaigns\n"
        f"    SHA-256 {hashlib.sha256(path.read_bytes()).hexdigest()}\n"
        for path, count in places.items()
    )
    centre, scale = (", ".join(f"{number:.3f}" for number in each) for each in weights)
    return (
        '"""The forecast\'s ten numbers. `python -m data.prepare.forecast` writes this file.\n\n'
        "They were fitted to these files, which `docs/forecast.md` credits.\n\n"
        f'{sources}"""\n\n'
        "from models.scoreboard.forecast.law import Weights\n\n"
        f"WEIGHTS = Weights(\n    centre=({centre}),\n    scale=({scale}),\n)\n"
    )


def main(argv: Sequence[str] | None = None) -> None:
    """Print the numbers beside those in use, and replace them if asked to."""
    parser = argparse.ArgumentParser(description=__doc__)
    add_sources(parser)
    parser.add_argument(
        "--write",
        type=Path,
        nargs="?",
        const=Path(fitted.__file__),
        metavar="FILE",
        help="save them, by default over the numbers in use",
    )
    arguments = parser.parse_args(argv)
    try:
        world = read_world(arguments.world)
        waves = {path: read_waves([path]) for path in arguments.waves}
        weights = fit(world, [each for examples in waves.values() for each in examples])
        for part, new, old in zip(Weights._fields, weights, fitted.WEIGHTS, strict=True):
            for label, numbers in (("fitted", new), ("in use", old)):
                print(f"{part:<6} {label}", *(f"{number:7.3f}" for number in numbers))
        if arguments.write:
            places = {path: len(each) for path, each in ({arguments.world: world} | waves).items()}
            arguments.write.write_text(as_module(weights, places), encoding="utf-8")
            print(f"Saved to {arguments.write}")
    except (OSError, ValueError) as error:
        parser.exit(1, f"{error}\n")


if __name__ == "__main__":
    main()
