"""Handles on `assets/`: its files, and its few React components."""

import zlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent

Node = Any
"""Whatever Dash can draw: a component, text, None, or a list of those."""


def widget(component: str, /, **props: Any) -> Node:
    """One of the components on `window.vaxboard`."""
    return {"namespace": "vaxboard", "type": component, "props": props}


def aria(**attributes: str) -> dict[str, Any]:
    """ARIA attributes, to unpack into an HTML component."""
    return {f"aria-{name}": value for name, value in attributes.items()}


def asset_names(suffix: str, first: Sequence[str] = (), last: Sequence[str] = ()) -> list[str]:
    """Every asset of a kind: by name, between those that come `first` and `last`."""
    names = sorted(path.name for path in (FOLDER / "assets").glob(f"*{suffix}"))
    return [*first, *(name for name in names if name not in (*first, *last)), *last]


@cache
def asset_path(name: str) -> str:
    """An asset's address, which changes with its content so that browsers may keep it for good."""
    return f"assets/{name}?m={zlib.crc32((FOLDER / 'assets' / name).read_bytes())}"
