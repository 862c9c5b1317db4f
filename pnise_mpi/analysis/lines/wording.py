"""Sentences about lines, on a map that may have no metres."""

import logging
import math
import textwrap
from collections.abc import Sequence

from ..showing.route_lines import Ground
from ..wording import column, distance, number

log = logging.getLogger("pnise_mpi")
WIDTH = 100


def length_text(length: float, ground: Ground) -> str:
    return distance(length) if ground.crs else f"{number(length, 4)} {ground.grid.length_unit}"


def known_column(values: Sequence[float | None], lean: float = 0) -> list[str]:
    """Numbers that line up, with a dash for one that is not known."""
    known = {n: v for n, v in enumerate(values) if v is not None and not math.isnan(v)}
    texts = dict(zip(known, column(list(known.values()), lean=lean), strict=True))
    return [texts.get(n, "-") for n in range(len(values))]


def warn_if_not_in_metres(ground: Ground) -> None:
    if not ground.crs:
        log.warning(
            "the coordinate system is unknown, so length_m is in %s; --crs states it",
            ground.grid.length_unit,
        )


def filled(text: str) -> str:
    return textwrap.fill(text, WIDTH, break_on_hyphens=False, break_long_words=False)
