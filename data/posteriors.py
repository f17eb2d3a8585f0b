"""Fits on disk: the one that ships, or a user's own."""

import hashlib
import json
import math
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from data import BUILTIN, settings
from data.storage import reading_json, replace_file
from models.sindh.posterior import Posterior
from models.sindh.reporting import BOUNDS

FORMAT = 1
BUILTIN_FIT = BUILTIN / "sindh" / "fit.json"
DURATIONS = (1.0, 2.5, 5.0, math.inf)
"""The mean years of natural immunity for which there is a fit."""


@dataclass(frozen=True, eq=False)
class Fit:
    """A posterior for each duration of natural immunity, and how they were made."""

    posteriors: dict[float, Posterior]
    reports_sha256: str
    first_day: str
    last_day: str
    seed: int
    weekly: list[tuple[str, float, float]] | None = None
    """A user's own reports, as week, cases and deaths, so that the page can draw them."""

    @cached_property
    def version(self) -> str:
        """Changes whenever anything in the fit does."""
        return hashlib.sha256(_encode(self)).hexdigest()[:16]


def duration_name(years: float) -> str:
    """A duration as URLs and fit files spell it."""
    return "lifelong" if math.isinf(years) else f"{years:g}"


def diagnostics(fit: Fit) -> pd.DataFrame:
    """By duration: the medians of t0 and R0, how well they were sampled, and the DIC."""
    return pd.DataFrame(
        {
            "natural_years": duration_name(years),
            **{name: np.median(each.sample[name]) for name in ("t0", "r0")},
            **{f"r_hat_{name}": each.r_hat[name] for name in ("t0", "r0")},
            **{f"ess_{name}": round(each.effective_size[name]) for name in ("t0", "r0")},
            "dic": each.dic,
        }
        for years, each in fit.posteriors.items()
    )


def save(fit: Fit, path: Path) -> None:
    """Write a fit, whole or not at all."""
    replace_file(path, _encode(fit))


def _encode(fit: Fit) -> bytes:
    posteriors = {duration_name(years): asdict(each) for years, each in fit.posteriors.items()}
    document = {"format": FORMAT, **asdict(fit), "posteriors": posteriors}
    return json.dumps(document, default=np.ndarray.tolist).encode() + b"\n"


def load(path: Path) -> Fit:
    """Read a fit and check it."""
    with reading_json(path, FORMAT) as document:
        stored = document.pop("posteriors")
        return Fit({y: _posterior(**stored[duration_name(y)]) for y in DURATIONS}, **document)


def _posterior(sample: dict[str, list[float]], **diagnostics: Any) -> Posterior:
    arrays = {name: np.array(sample[name], dtype=float) for name in BOUNDS}
    if len({values.shape for values in arrays.values()}) > 1 or not arrays["r0"].size:
        raise ValueError("its parameters do not have the same number of draws")
    for name, (low, high) in BOUNDS.items():
        if not ((arrays[name] >= low) & (arrays[name] <= high)).all():
            raise ValueError(f"a draw of {name} lies outside {low} to {high}")
    return Posterior(arrays, **diagnostics)


@cache
def served() -> Fit:
    """The fit that the pages use: VAXBOARD_FIT, or else the built-in one."""
    return load(settings.fit_path() or BUILTIN_FIT)
