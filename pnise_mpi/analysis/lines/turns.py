"""How often, and how sharply, routes and lines turn."""

from collections.abc import Sequence

import numpy as np

from ...geo.ruler import Ruler
from ...result import Route
from ..showing.route_lines import Ground

LEAST_TURN = 0.05  # Degrees. Less than this comes from the rounding of coordinates.
ROUTES_A_BATCH = 64  # Few enough to stay in the processor's cache.
MOVES = np.array([(down, right) for down in range(-2, 3) for right in range(-2, 3)])


def route_turns(routes: Sequence[Route], ground: Ground) -> tuple[np.ndarray, np.ndarray]:
    """Each route's number of angles, and its sharpest turn in degrees."""
    angles, sharpest = np.zeros(len(routes), np.int64), np.zeros(len(routes))
    by_move = Ruler(ground.grid).headings(MOVES) if ground.description.grid else None
    for first in range(0, len(routes), ROUTES_A_BATCH):
        batch = [route.nodes for route in routes[first : first + ROUTES_A_BATCH]]
        nodes = np.concatenate(batch, dtype=np.int64)
        if by_move is None:
            distinct, place = np.unique(nodes, return_inverse=True)
            xy = ground.xy(distinct)[place]
            directions = headings(xy[:-1], xy[1:], ground)
        else:
            rows = nodes // ground.grid.columns
            moves = np.diff(nodes - rows * (ground.grid.columns - 5)) + len(MOVES) // 2
            directions = by_move.take(moves, mode="clip")
        owners = np.repeat(np.arange(first, first + len(batch)), [len(own) for own in batch])
        is_step = (owners[:-1] == owners[1:]) & ~np.isnan(directions)
        owners, turns = owners[1:][is_step], turns_between(directions[is_step])
        turning = np.flatnonzero((turns > LEAST_TURN) & (owners[:-1] == owners[1:]))
        np.add.at(angles, owners[turning], 1)
        np.maximum.at(sharpest, owners[turning], turns[turning])
    return angles, sharpest


def headings(starts: np.ndarray, ends: np.ndarray, ground: Ground) -> np.ndarray:
    """In degrees, as the rules for turning measure them. NaN for a segment of no length."""
    grid, (across, up) = ground.grid, (ends - starts).T
    if ground.description.grid:
        moves = np.subtract(grid.position(*ends.T), grid.position(*starts.T))
        degrees = Ruler(grid).headings(moves.T)
    elif grid.is_geographic:
        narrowing = np.cos(np.radians((starts + ends)[:, 1] / 2))
        degrees = np.degrees(np.arctan2(up, ((across + 180) % 360 - 180) * narrowing))
    else:
        degrees = np.degrees(np.arctan2(up, across))
    return np.where((across == 0) & (up == 0), np.nan, degrees)


def turns_between(directions: np.ndarray) -> np.ndarray:
    """From each heading to the next: 0 for straight on, up to 180 for straight back."""
    difference = np.abs(np.diff(directions))
    return np.minimum(difference, 360 - difference)
