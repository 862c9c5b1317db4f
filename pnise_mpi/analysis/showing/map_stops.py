"""The places on a figure's map where routes may start, pass and end."""

import math
from typing import Any

import numpy as np

from ...result import Route
from .drawing import PALETTE
from .map_scale import view_of
from .route_lines import Ground

AREA_COLOUR = PALETTE[2]
AREA_PIXELS = 300  # Along the map's longer side: few enough that a line of cells stays visible.
FEW_CELLS = 20  # So few are drawn as dots, since single cells are hard to see.
STOP_STYLE = {"ls": "", "mfc": "white", "mec": "black", "clip_on": False, "zorder": 5}


def draw_stops(axes: Any, ground: Ground, routes_of: dict[int, list[Route]]) -> None:
    """Where each query's routes may start, pass and end, and where they do."""
    all_stops = ground.description.stops
    # Many pairs may have the same candidates.
    candidates = {n.tobytes(): n for query in routes_of for n in all_stops[query] if len(n) > 1}
    for nodes in candidates.values():
        if ground.description.grid and len(nodes) > FEW_CELLS:
            _shade_cells(axes, nodes, ground)
        else:
            axes.plot(*ground.xy(nodes).T, "o", c=AREA_COLOUR, ms=4, label="candidate")
    for query, (first, *_) in routes_of.items():
        for number, nodes in enumerate(all_stops[query][1:-1], 1):
            passed = nodes if len(nodes) == 1 else first.nodes[np.isin(first.nodes, nodes)]
            point = ground.xy(passed[:1])[0]
            axes.plot(*point, marker="D", ms=8, label="via point", **STOP_STYLE)
            axes.text(*point, str(number), ha="center", va="center_baseline", fontsize=6, zorder=6)
    for end, marker, label in ((0, "^", "source"), (-1, "s", "target")):
        used = ground.xy(np.unique([r.nodes[end] for routes in routes_of.values() for r in routes]))
        axes.plot(*used.T, marker=marker, ms=6 if len(used) < 9 else 4, label=label, **STOP_STYLE)


def _shade_cells(axes: Any, cells: np.ndarray, ground: Ground) -> None:
    from matplotlib.colors import to_rgba
    from matplotlib.transforms import Affine2D

    grid, (low, high), points = ground.grid, view_of(ground), ground.xy(cells)
    if not len(cells := cells[((points >= low) & (points <= high)).all(axis=1)]):
        return
    axes.fill([], [], color=AREA_COLOUR, alpha=0.6, label="candidate area")
    step = math.ceil(
        np.abs(np.subtract(grid.position(*low), grid.position(*high))).max() / AREA_PIXELS
    )
    rows, columns = (places // step for places in np.divmod(cells, grid.columns))
    top, left = rows.min(), columns.min()
    pixels = np.zeros((rows.max() - top + 1, columns.max() - left + 1, 4))
    pixels[rows - top, columns - left] = to_rgba(AREA_COLOUR, 0.6)
    a, b, c, d, e, f = grid.affine
    axes.imshow(
        pixels,
        extent=step * np.array([left, columns.max() + 1, rows.max() + 1, top]),
        interpolation="nearest",
        aspect=axes.get_aspect(),
        transform=Affine2D.from_values(a, d, b, e, c, f) + axes.transData,
    )
