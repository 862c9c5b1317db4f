"""Lengths on a map that may have no metres."""

from ..showing.route_lines import Ground
from ..wording import distance, number


def length_text(length: float, ground: Ground) -> str:
    return distance(length) if ground.crs else f"{number(length, 4)} {ground.grid.length_unit}"
