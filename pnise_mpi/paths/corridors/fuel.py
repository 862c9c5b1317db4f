"""Passes between lower bounds and the labels of a search by tiles."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import int32, int64, uint64

from ..jit import helper, kernel
from ..teams.sifting import sift
from ..tiles.search import TileSearch
from ..tiles.window import FULL
from .blend import FROM_SOURCE, TO_TARGET, Blend, mix, passes
from .bounds import COARSE_STEPS, rounded_down, steps_a_cost
from .corridor import Corridor

# The slots of a search's nodes, or none if those are the nodes themselves; and its two arrays.
Labels = tuple[np.ndarray, np.ndarray, np.ndarray]


def set_hopes(tiles: TileSearch, corridor: Corridor) -> None:
    arguments = *corridor.ends, corridor.scaled_blend(), 1 / tiles.unit
    _each_strip(tiles, _set_hopes, *arguments)


def within(tiles: TileSearch, radius: int) -> tuple[np.ndarray, np.ndarray]:
    """The nodes on routes shorter than `radius`, and their slots."""
    kept = sift(tiles.team, tiles.size, _test_strip, _labels(tiles), radius)
    return (tiles.nodes[kept], tiles.slots[kept]) if len(tiles.nodes) else (kept, kept)


def coarse_bounds(tiles: TileSearch, optimum: float, radius: int | None) -> np.ndarray:
    """For every node, from searches that followed each route shorter than `radius`.

    With none, they followed each route that matters, and the other nodes are closed for good.
    The bounds take the place of the labels in `behind`.
    """
    values = tiles.behind[: tiles.size].view(np.uint16).reshape(-1, 2)
    per_step = min(tiles.unit * steps_a_cost(optimum), 1e6)
    _each_strip(tiles, _coarsen_in_place, values, radius or FULL, radius is None, per_step)
    return values


def fine_bounds(tiles: TileSearch) -> np.ndarray:
    """Nodes that the searches did not reach are closed for good."""
    values = tiles.team.array((tiles.size, 2), np.float32)
    _each_strip(tiles, _gather, values, tiles.unit)
    return values


def _labels(tiles: TileSearch) -> Labels:
    return tiles.slots, tiles.ahead, tiles.behind


def _cut(labels: Labels, strip: slice) -> Labels:
    slots, ahead, behind = labels
    return (slots[strip], ahead, behind) if len(slots) else (slots, ahead[strip], behind[strip])


def _each_strip(tiles: TileSearch, function: Callable[..., None], *arguments: Any) -> None:
    """The arrays among the `arguments` have a row for each node."""
    tiles.team.by_strips(tiles.size, _call, function, _labels(tiles), arguments)


def _call(strip: slice, function: Callable[..., None], labels: Labels, arguments: Any) -> None:
    cut = (value[strip] if isinstance(value, np.ndarray) else value for value in arguments)
    function(*_cut(labels, strip), *cut)


def _test_strip(strip: slice, passed: np.ndarray, labels: Labels, radius: int) -> None:
    _test(*_cut(labels, strip), radius, passed)


@helper
def hope(left: np.ndarray, right: np.ndarray, blend: Blend, per_unit: float, index: int) -> int:
    rest = int32(min(mix(blend, left, right, index, TO_TARGET) * per_unit, float(FULL)))
    return FULL - rest if passes(blend, left, right, index) else 0


@kernel
def _set_hopes(
    slots: np.ndarray,
    _ahead: np.ndarray,
    behind: np.ndarray,
    left: np.ndarray,
    right: np.ndarray,
    blend: Blend,
    per_unit: float,
) -> None:
    if len(slots):
        for index in range(len(slots)):
            behind[uint64(slots[index])] = hope(left, right, blend, per_unit, index)
    else:  # Apart, so that it is compiled to vector instructions.
        for index in range(len(left)):
            behind[index] = hope(left, right, blend, per_unit, index)


@kernel
def _test(
    slots: np.ndarray, ahead: np.ndarray, behind: np.ndarray, radius: int, passed: np.ndarray
) -> None:
    needed = int32(2 * FULL - radius)
    if len(slots):
        for index in range(len(slots)):
            passed[index] = ahead[uint64(slots[index])] + behind[uint64(slots[index])] > needed
    else:
        for index in range(len(passed)):
            passed[index] = int32(ahead[index] + behind[index]) > needed


def _coarsen_in_place(
    _slots: np.ndarray, ahead: np.ndarray, behind: np.ndarray, *rest: Any
) -> None:
    _coarsen(ahead, behind.copy(), *rest)


@helper
def _steps(length: int, per_step: float) -> int:
    return int32(min(int32(length) * per_step, float(COARSE_STEPS)))


@kernel
def _coarsen(
    ahead: np.ndarray,
    behind: np.ndarray,
    values: np.ndarray,
    radius: int,
    closes: bool,
    per_step: float,
) -> None:
    for node in range(len(values)):
        from_source = min(int32(FULL - ahead[node]), int32(radius))
        to_target = min(int32(FULL - behind[node]), int32(radius - from_source))
        least = int32(COARSE_STEPS if closes & (behind[node] == 0) else 0)
        values.flat[2 * node + FROM_SOURCE] = max(_steps(from_source, per_step), least)
        values.flat[2 * node + TO_TARGET] = max(_steps(to_target, per_step), least)


@kernel
def _gather(
    slots: np.ndarray, ahead: np.ndarray, behind: np.ndarray, values: np.ndarray, unit: float
) -> None:
    for index in range(len(values)):
        slot = uint64(slots[index] if len(slots) else index)
        left_ahead, left_behind = int64(ahead[slot]), behind[slot]
        never = 0.0 if left_behind else np.inf
        values.flat[2 * index + FROM_SOURCE] = rounded_down((FULL - left_ahead) * unit) + never
        values.flat[2 * index + TO_TARGET] = rounded_down((FULL - left_behind) * unit) + never
