"""One pair's part of the map: where it opens, its stops, and the gaps that its routes take."""

from typing import Any

import numpy as np

from ...geo.preview import BARRIER
from ..lines.scoring import ScoredLine
from ..showing.route_lines import Ground
from .map_data import Box
from .route_web import RouteWeb

MOST_LABELS = 12  # An end with more features than this has only the one in use named.
MARGIN = 0.045  # Room for the labels of the ends.
SAMPLES_A_STEP = 8


def opening_box(web: RouteWeb, lines: list[ScoredLine], ground: Ground) -> Box:
    """Around the routes, and as much of the lines as is on the map."""
    parts = (part.clip(*ground.extent()) for line in lines for part in line.parts)
    points = np.vstack([ground.xy(web.nodes), *parts])
    low, high = points.min(axis=0), points.max(axis=0)
    if not (size := (high - low).max()):
        size = np.ptp(ground.extent(), axis=0).max() / max(ground.grid.rows, ground.grid.columns)
        size /= MARGIN
    return np.array([low - MARGIN * size, high + MARGIN * size])


def route_map(query: int, web: RouteWeb, ground: Ground) -> dict[str, Any]:
    description = ground.description
    return {
        "stops": [_stop(stop, web, ground) for stop in description.stops[query]],
        "labels": _feature_labels(query, ground) if description.end_features else [],
        "gates": _gates(query, web, ground).astype(np.uint32),
    }


def _gates(query: int, web: RouteWeb, ground: Ground) -> np.ndarray:
    """The rows and columns of cells that routes take, but that a coarse preview shows closed."""
    preview = ground.description.preview_of(query)
    if not preview or preview.step == 1:
        return np.empty((0, 2))
    places = np.column_stack(np.divmod(web.nodes, ground.grid.columns))
    tails, moves = places[web.tails], places[web.heads] - places[web.tails]
    shares = (np.arange(SAMPLES_A_STEP)[:, None, None] + 0.5) / SAMPLES_A_STEP
    cells = (tails + shares * moves).round().astype(np.int64).reshape(-1, 2)
    rows, columns = ((cells - (preview.top, preview.left)) // preview.step).T
    return np.unique(cells[preview.levels[0, rows, columns] == BARRIER], axis=0)


def _feature_labels(query: int, ground: Ground) -> list[dict[str, Any]]:
    """The names of the features that routes may start or end on, each at one of its cells."""
    description, labels = ground.description, []
    for end, (names, owners) in zip((0, -1), description.end_features[query], strict=True):
        for owner in np.unique(owners) if 0 < len(names) <= MOST_LABELS else ():
            cells = description.stops[query][end][owners == owner]
            labels.append({"name": names[owner], "xy": ground.xy(cells[[len(cells) // 2]])[0]})
    return labels


def _stop(stop: np.ndarray, web: RouteWeb, ground: Ground) -> dict[str, Any]:
    """The nodes of an end or a via stop that routes visit and, if it has several, all of them."""
    data = {"visited": np.flatnonzero(np.isin(web.nodes, stop)).astype(np.uint32)}
    if len(stop) == 1:
        return data
    if not ground.description.grid:
        return {**data, "xy": ground.xy(stop).astype(np.float64)}
    rows, columns = np.divmod(stop, ground.grid.columns)
    starts = np.flatnonzero((np.diff(stop, prepend=-2) != 1) | (columns == 0))
    runs = np.column_stack([rows[starts], columns[starts], np.diff(starts, append=len(stop))])
    return {**data, "runs": runs.astype(np.uint32)}
