"""A raster cut into tiles, each of which is searched through a slightly larger window.

A window is LANES cells wide and HEIGHT high. Neighbouring windows overlap, so that every move
from a tile's own cells ends inside its window. Tiles on the raster's edge own their margin too.
"""

from typing import NamedTuple

import numpy as np

from ..vectors import LANES
from .arcs import Raster

MARGIN = 2  # The reach of a knight's move.
TILE_WIDTH, TILE_HEIGHT = LANES - 2 * MARGIN, 20
HEIGHT = TILE_HEIGHT + 2 * MARGIN
# One of each two opposite moves, as (rows down, columns right).
HALF_MOVES = ((1, 0), (1, -1), (1, 1), (1, -2), (1, 2), (2, -1), (2, 1), (0, 1))


class Tiling(NamedTuple):
    cost: np.ndarray  # As in Raster.
    palette: np.ndarray
    open_moves: np.ndarray
    move_bits: np.ndarray  # uint16, for each of HALF_MOVES; 0 if the raster has no such move
    factors: np.ndarray  # float32 (1 or rows, half moves): length over the cells crossed
    radius: int
    rows: int
    columns: int
    tiles_down: int
    tiles_across: int


def make_tiling(raster: Raster, moves: np.ndarray) -> Tiling:
    rows, columns = raster.rows, raster.columns
    move_bits = np.zeros(len(HALF_MOVES), np.uint16)
    factors = np.ones((len(raster.quarter_lengths), len(HALF_MOVES)), np.float32)
    for number, move in enumerate(map(tuple, moves.tolist())):
        if move in HALF_MOVES:
            place, is_knight = HALF_MOVES.index(move), 2 in map(abs, move)
            move_bits[place] = 1 << number
            factors[:, place] = raster.quarter_lengths[:, number] * (1 if is_knight else 2)
    return Tiling(
        raster.cost,
        raster.palette,
        raster.open_moves,
        move_bits,
        factors,
        (len(moves) > 4) + (len(moves) > 8),
        rows,
        columns,
        max(-(-(rows - 2 * MARGIN) // TILE_HEIGHT), 1),
        max(-(-(columns - 2 * MARGIN) // TILE_WIDTH), 1),
    )
