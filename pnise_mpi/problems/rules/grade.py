"""A limit on how steeply a route may climb or fall."""

import logging
from typing import Any

import numpy as np

from ...errors import InputError
from ...geo.ruler import SLACK, Ruler
from ...geo.window import Window
from .limits import amount

log = logging.getLogger("pnise_mpi")


def checked_grade(elevation: Any, max_grade: Any) -> float | None:
    if (elevation is None) != (max_grade is None):
        raise InputError("--max-grade and --elevation go together; give both or neither")
    return None if max_grade is None else amount(max_grade, "--max-grade", "a percentage")


def warn_of_unknown_heights(elevation: np.ndarray, is_open: np.ndarray, window: Window) -> None:
    if (unknown := is_open & ~np.isfinite(elevation)).any():
        log.warning(
            "the elevation lacks %s of the open cells, the first at %s; no move may start or end "
            "there",
            f"{unknown.sum():,}",
            window.cell(int(unknown.argmax())),
        )


def gentle_moves(
    elevation: np.ndarray, max_grade: float, moves: np.ndarray, ruler: Ruler
) -> np.ndarray:
    """For each cell, a bit for each move that is no steeper than `max_grade` percent."""
    rows, columns = elevation.shape
    bit_of = {(down, right): np.uint16(1 << n) for n, (down, right) in enumerate(moves.tolist())}
    allowed = np.zeros(elevation.shape, np.uint16)
    # A move and its reverse share one test, so that they cannot disagree.
    for down, right in (move for move in bit_of if move > (0, 0)):
        height, span = max(rows - down, 0), max(columns - abs(right), 0)
        start = np.s_[:height, max(-right, 0) : max(-right, 0) + span]
        end = np.s_[down : down + height, max(right, 0) : max(right, 0) + span]
        limit = ruler.move_metres(down, right) * (max_grade / 100 * (1 + SLACK))
        with np.errstate(invalid="ignore"):
            rise = elevation[end] - elevation[start]
        is_gentle = np.abs(rise, out=rise) <= np.broadcast_to(limit, elevation.shape)[start]
        allowed[start] |= is_gentle * bit_of[down, right]
        allowed[end] |= is_gentle * bit_of[-down, -right]
    return allowed
