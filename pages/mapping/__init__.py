"""The pieces of a map that pages share: its outlines, its drawing, and the visitor's say."""

from pages.mapping.atlas import Atlas, Kept
from pages.mapping.choosing import MAP, chooser, panel
from pages.mapping.drawing import area_map, remarks

__all__ = ["MAP", "Atlas", "Kept", "area_map", "chooser", "panel", "remarks"]
