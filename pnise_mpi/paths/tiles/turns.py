"""What a search by tiles must know of a raster's headings, at one weight and in one direction."""

from typing import NamedTuple

import numpy as np

from ..networks.arcs import Staged
from ..networks.tiling import HALF_MOVES, Tiling
from ..teams.team import Team
from ..vectors import LANES
from .window import DOWN, FULL, ROUNDED_DOWN, STRIPE

# The columns of the table of moves. COST_AT leads from the stripe of the row that the fuel leaves
# to the move's costs, in the lanes where it arrives. LANES_REACHED has a bit for each such lane.
ROWS_DOWN, COLUMNS_RIGHT, COST_AT, LANES_REACHED = range(4)


class Turns(NamedTuple):
    moves: np.ndarray  # int64 (headings, 4): how the fuel of each heading moves
    costs: np.ndarray  # int32 (arriving, leaving): FULL if the turn is forbidden
    rightward: int  # The two headings whose fuel stays in its row.
    leftward: int
    is_back: bool


def make_turns(
    team: Team, tiling: Tiling, arcs: Staged, per_unit: np.ndarray, is_back: bool
) -> Turns:
    """`arcs` lead forward, and `per_unit` is the weight in units of fuel."""
    count = len(arcs.first_choice)
    costs = np.full((count, count), FULL, np.int32)
    with np.errstate(over="ignore"):
        fuel = np.minimum((arcs.turn_cost * (per_unit * ROUNDED_DOWN)).sum(axis=2), FULL)
    for heading, first in enumerate(arcs.first_choice):
        costs[heading, arcs.choices[heading, first:, 0]] = fuel[heading, first:]
    steps = _steps(tiling, -1 if is_back else 1)
    moves = np.array([_move(*step) for step in steps], np.int64)
    by_arrival = team.shared(np.ascontiguousarray(costs.T if is_back else costs))
    return Turns(team.shared(moves), by_arrival, steps.index((0, 1)), steps.index((0, -1)), is_back)


def _steps(tiling: Tiling, sign: int) -> list[tuple[int, int]]:
    """A raster lists its moves in reading order, so their opposites are in the reverse order."""
    half = sorted(move for move, bit in zip(HALF_MOVES, tiling.move_bits, strict=True) if bit)
    return ([(-down, -right) for down, right in half[::-1]] + half)[::sign]


def _move(down: int, right: int) -> tuple[int, int, int, int]:
    if (down, right) in HALF_MOVES:
        cost_at = DOWN + HALF_MOVES.index((down, right)) * LANES - right
    else:
        cost_at = DOWN + HALF_MOVES.index((-down, -right)) * LANES + down * STRIPE
    return (
        down,
        right,
        cost_at,
        sum(1 << lane for lane in range(LANES) if 0 <= lane - right < LANES),
    )
