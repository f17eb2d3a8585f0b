"""A view cut down for a frame on another site: its answer alone, or one picture."""

from collections.abc import Iterator
from typing import Any

from components import blocks
from components.formats import listed
from components.widgets import Node
from pages.page import EMBED, Page

ANSWER = "answer"
_FIRST = "chart"
"""Stands for the first picture of the tab, whatever its name."""


def asked(page: Page[Any], string: str) -> str | None:
    """What a query string embeds, if anything."""
    name: str | None = page.query(string, strict=False)[EMBED.name]
    return ANSWER if name in ("1", "true") else name


def cautions(summary: list[Node]) -> list[Node]:
    """The warnings and errors of a summary, as JSON. No answer should travel without them."""
    kinds = {"notice warning", "notice error"}
    return [node for node in _components(summary) if node["props"].get("className") in kinds]


def credit(detail: list[Node]) -> list[Node]:
    """The source and date of a tab's first picture, from its JSON, to go under the answer."""
    shared = [node for node in _components(detail) if node["type"] == "SharePicture"]
    return [blocks.note(node["props"]["source"]) for node in shared[:1]]


def picture(detail: list[Node], name: str) -> list[Node]:
    """One picture of a tab, from its JSON, or a notice of those that there are."""
    cards = {
        props["data-picture"]: node
        for node in _components(detail)
        if "data-picture" in (props := node["props"])
    }
    if card := cards.get(next(iter(cards), "") if name == _FIRST else name):
        return [card]
    others = listed([f"“{each}”" for each in (ANSWER, *cards)], "or")
    return [
        blocks.notice(
            f"This view has no picture called “{name}”. It can embed {others}.", tone="warning"
        )
    ]


def _components(tree: Node) -> Iterator[dict[str, Any]]:
    if isinstance(tree, list):
        for branch in tree:
            yield from _components(branch)
    elif isinstance(tree, dict):
        yield tree
        yield from _components(tree["props"].get("children"))
