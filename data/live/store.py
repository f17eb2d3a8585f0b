"""Refreshed data on disk: one JSON file, replaced whole."""

import json
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

from data import settings
from data.countries import countries
from data.storage import reading_json, replace_file
from models.scoreboard.campaign import Campaign

FORMAT = 1
_COUNTS = [each.name for each in fields(Campaign)][1:]


@dataclass(frozen=True)
class Stored:
    """The last good download."""

    origin: str
    """A hash of the address and the reading options, which may hold a secret."""
    credit: str
    version: str
    conditions: dict[str, str]
    columns: list[str]
    populations: dict[str, float]
    campaigns: dict[str, Campaign]


def data_path() -> Path:
    """Where the data is kept."""
    return settings.home() / "doses.json"


def save(stored: Stored, path: Path) -> None:
    """Put new data in service, whole or not at all."""
    campaigns = {
        code: {"dates": campaign.dates.astype(str).tolist()}
        | {
            name: [None if np.isnan(n) else n for n in getattr(campaign, name).tolist()]
            for name in _COUNTS
        }
        for code, campaign in stored.campaigns.items()
    }
    document = {"format": FORMAT, **vars(stored), "campaigns": campaigns}
    replace_file(path, json.dumps(document, separators=(",", ":")).encode())


def load(path: Path) -> Stored:
    """Read stored data and check it."""
    with reading_json(path, FORMAT) as document:
        campaigns = {
            code: _campaign(code, each) for code, each in document.pop("campaigns").items()
        }
        return Stored(campaigns=campaigns, **document)


def _campaign(code: str, columns: dict[str, list[object]]) -> Campaign:
    counts = np.array([columns[name] for name in _COUNTS], dtype=float)
    campaign = Campaign(np.array(columns["dates"], dtype="datetime64[D]"), *counts)
    if (
        code not in countries()
        or len(campaign.dates) != counts.shape[1]
        or not campaign.reported.any()
    ):
        raise ValueError(f"its entry for {code} is damaged")
    return campaign
