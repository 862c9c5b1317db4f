"""A limit on turning, and a price for each degree turned."""

from typing import Any

import numpy as np

from ...errors import InputError
from ..routing import LARGEST_COST
from .limits import amount

# Degrees. Cells that are square but for a header's rounding still allow a turn of 45.
ANGLE_SLACK = 1e-3


def checked_max_turn(max_turn: Any) -> float | None:
    return None if max_turn is None else amount(max_turn, "--max-turn", "degrees", 180)


def checked_turn_cost(turn_cost: Any, objectives: int) -> tuple[float, ...] | None:
    if turn_cost is None:
        return None
    if np.shape(costs := np.atleast_1d(turn_cost)) != (objectives,):
        raise InputError(
            f"--turn-cost takes one cost for each objective, which makes {objectives}, "
            f"not {turn_cost!r}"
        )
    return tuple(amount(c, "--turn-cost", "costs a degree", LARGEST_COST) for c in costs.tolist())


def turn_costs(
    headings: np.ndarray, max_turn: float | None, turn_cost: tuple[float, ...]
) -> np.ndarray | None:
    """(entering move, leaving move, objective), NaN if forbidden; None if every turn is free."""
    angles = _angles(headings)
    costs = angles[..., None] * turn_cost
    if max_turn is not None:
        costs[angles > max_turn + ANGLE_SLACK] = np.nan
    return costs if costs.any() else None


def turning_advice(headings: np.ndarray, max_turn: float | None) -> str:
    """A route turns through the headings one by one, so too wide a gap confines it."""
    order = np.argsort(headings)
    widest = _angles(headings)[order, np.roll(order, 1)].max()
    if max_turn is None or widest <= max_turn + ANGLE_SLACK:
        return ""
    return (
        f"neighbouring headings of the {len(headings)} moves differ by up to {widest:.4g} degrees, "
        f"so --max-turn {max_turn:g} keeps a route to about one direction"
    )


def _angles(headings: np.ndarray) -> np.ndarray:
    difference = np.abs(headings[:, None] - headings)
    return np.minimum(difference, 360 - difference)
