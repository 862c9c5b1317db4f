"""Finding a query's window: a first guess, which grows until it is proved enough."""

from typing import NamedTuple

import numpy as np

from ...errors import TooLargeError
from ...geo.window import Window
from ...memory import require_memory
from ..base import Setup
from ..routing import MOST_STATES, raster_bytes, require_raster_room
from ..rules.places import Stop, extent
from .clip import RasterProblem
from .proof import sides_to_grow
from .raster_map import RasterMap

LEAST_MARGIN = 48
# Over even ground, each end must lie half the route's length from the window's sides.
MARGIN_SHARE = 0.65
# Reading and solving the whole raster costs no more than proving a window of this share of it.
WHOLE_SHARE = 0.25
LAYER_BYTES = 8


def first_window(raster: RasterMap, query: int) -> Window:
    """It holds the smaller end, and from there on the nearest cell of each further stop."""
    stops: list[Stop] = raster.stops[query]
    if extent(stops[-1]).size < extent(stops[0]).size:
        stops = stops[::-1]
    top, bottom, left, right = extent(stops[0]).edges
    cells = [((top + bottom) // 2, (left + right) // 2)]
    for stop in stops[1:]:
        cells.append(stop.nearest(cells[-1]))
    cells[0] = stops[0].nearest(cells[1])
    rows, columns = np.array([(top, left), (bottom - 1, right - 1), *cells]).T
    box = Window.of(rows.min(), rows.max() + 1, columns.min(), columns.max() + 1)
    margin = LEAST_MARGIN + int(MARGIN_SHARE * np.hypot(*np.diff(cells, axis=0).T).sum())
    if not box.padded(margin, raster.grid).contains(extent(stops[-1])):
        margin *= 2  # The other end may be met outside, so this one's floor must do for both.
    return box.padded(margin, raster.grid)


class Grower(NamedTuple):
    raster: RasterMap
    setup: Setup
    files: str  # For messages.

    def proved(self, query: int) -> RasterProblem | None:
        """The query on a window that is enough; None if the whole raster would serve better."""
        window, tried = first_window(self.raster, query), None
        while not (tried and self.prefers_whole(window.size)):
            self._require_room(query, window, tried)
            clip = self.raster.clip(window, [query])
            if not (sides := sides_to_grow(clip)).any():
                return clip
            del clip
            steps = np.repeat(window.shape, 2) // max(sides.sum(), 2) + 1
            window, tried = window.padded(sides * steps, self.raster.grid), window
        return None

    def prefers_whole(self, cells: float) -> bool:
        whole = Window.whole(self.raster.grid).size
        if cells <= WHOLE_SHARE * whole:
            return False
        if cells == whole:  # There is no choice, so it is refused unless it fits.
            require_raster_room(whole, 0, len(self.raster.queries), self.setup)
            return True
        try:
            self._require(whole, len(self.raster.queries), self.setup)
        except TooLargeError:
            return False
        return True

    def _require_room(self, query: int, window: Window, tried: Window | None) -> None:
        """Several queries are each solved by one rank, side by side."""
        side_by_side = min(len(self.raster.queries), self.setup.ranks_on_node)
        setup = self.setup._replace(ranks=1, ranks_on_node=1) if side_by_side > 1 else self.setup
        name = self.raster.queries[query]
        what = f"{self.files}: {f'pair {name!r}: ' * bool(name)}a window of {_size(window)} cells"
        cure = "use fewer ranks a node, " * (self.setup.ranks_on_node > 1)
        cure += "coarsen the rasters, or find more memory"
        if tried:
            what += f", which is next since routes may leave one of {_size(tried)},"
            cure += "; barriers may part the ends, or costs of 0 may let routes stray for free"
        self._require(window.size, 1, setup, side_by_side, what, cure)

    def _require(
        self, cells: int, queries: int, setup: Setup, times: int = 1, what: str = "", cure: str = ""
    ) -> None:
        raster, count = self.raster, len(self.raster.layers)
        headings = 1 if raster.rules.turn_costs(count) is None else len(raster.rules.moves)
        states = (len(raster.stops[0]) - 1) * headings
        needed = cells * count * LAYER_BYTES + raster_bytes(cells, 0, queries, setup, states)
        require_memory(times * needed, what, cure, elsewhere=(times - 1) * needed)
        if cells * states > MOST_STATES:
            raise TooLargeError(
                f"{what} has more cells than a search can number; coarsen the rasters"
            )


def _size(window: Window) -> str:
    return "{:,} x {:,}".format(*window.shape)
