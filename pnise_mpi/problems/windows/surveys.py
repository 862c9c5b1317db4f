"""What is learnt of one query's window, on whichever rank finds it."""

import math
from typing import NamedTuple

from ...geo.preview import LONGEST_SIDE
from ...geo.window import Window
from ...result import QueryWindow
from ..rules.open_places import Place
from .clip import RasterProblem
from .growing import Grower
from .held_warnings import held_warnings

PREVIEW_PIXELS, SHORTEST_PREVIEW = 4_000_000, 64  # For all the queries, and a side of one.


class Survey(NamedTuple):
    window: QueryWindow
    places: list[Place]
    barrier_cells: int
    warnings: list[str]


def survey(grower: Grower, job: tuple[int, Window | None]) -> Survey | None:
    """None if the whole raster would serve better."""
    return surveyed(grower, *job)[1]


def surveyed(
    grower: Grower, query: int, known: Window | None
) -> tuple[RasterProblem, Survey] | tuple[None, None]:
    """A resumed run's window needs no second proof: its checksum shows that nothing changed."""
    raster = grower.raster
    with held_warnings() as warnings:
        clip = raster.clip(known, [query]) if known else grower.proved(query)
        if clip is None:
            return None, None
        clip.rules.warn(clip.closures)
    side = math.isqrt(PREVIEW_PIXELS // len(raster.queries))
    preview = clip.preview(min(max(side, SHORTEST_PREVIEW), LONGEST_SIDE))
    (places,) = clip.places.values()
    window = QueryWindow(clip.core, clip.checksum(), preview)
    return clip, Survey(window, places, clip.rules.barrier_cells(), warnings)
