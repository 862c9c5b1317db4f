"""Noticing routes that the raster's own edge holds back. Nothing can be proved beyond it."""

import numpy as np

from ...geo.grid import Grid
from ...result import Result, description_of

SIDES = ("top", "bottom", "left", "right")
# A route counts if so many of its cells lie on one edge, and not near its own ends.
LEAST_CELLS, NEAR_CELLS, NEAR_SHARE = 4, 5, 0.1
ON_AN_ENDS_EDGE = 0.2  # On an edge that holds an end, it takes this share of the route.
MOST_ROUTES = 2_000  # Neighbours in a longer list are nearly alike.


def tight_clip_warning(result: Result) -> str:
    """Empty unless routes run along an edge, where better land may lie just beyond."""
    grid = description_of(result).grid
    if not grid or min(grid.rows, grid.columns) < 3:
        return ""
    step = sum(map(len, result.frontiers)) // MOST_ROUTES + 1
    found: dict[str, tuple[int, int]] = {}
    for frontier in result.frontiers:
        for index in {*range(0, len(frontier), step), *range(len(frontier))[-1:]}:
            found |= _edges_followed(frontier.solutions[index].nodes, grid)
    if not found:
        return ""
    sides = sorted(found, key=SIDES.index)
    return (
        f"routes run along the raster's {' and '.join(sides)} edge{'s' * (len(sides) > 1)} away "
        f"from their ends, as at cell {found[sides[0]]}, so the map may be clipped too tightly: "
        "better routes may lie beyond it"
    )


def _edges_followed(nodes: np.ndarray, grid: Grid) -> dict[str, tuple[int, int]]:
    """Each with a cell in the middle of the stretch."""
    cells = np.column_stack(np.divmod(nodes, grid.columns))
    on_edges = cells[:, [0, 0, 1, 1]] == (0, grid.rows - 1, 0, grid.columns - 1)
    if on_edges.sum() < LEAST_CELLS:
        return {}
    from_start, from_end = (np.hypot(*(cells - cells[end]).T) for end in (0, -1))
    is_far = np.minimum(from_start, from_end) > max(NEAR_CELLS, NEAR_SHARE * from_start[-1])
    stretches = {side: cells[on_edges[:, n] & is_far] for n, side in enumerate(SIDES)}
    least = np.maximum(LEAST_CELLS, ON_AN_ENDS_EDGE * len(cells) * (on_edges[0] | on_edges[-1]))
    return {
        side: tuple(along[len(along) // 2].tolist())
        for (side, along), enough in zip(stretches.items(), least, strict=True)
        if len(along) >= enough
    }
