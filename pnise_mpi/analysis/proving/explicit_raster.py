"""A raster's moves and turns, worked out plainly from the rules as the user stated them."""

from collections.abc import Iterator

import numpy as np

from ...geo.distortion import scaled_to_ground
from ...geo.ruler import SLACK
from ...problems.raster import RasterProblem
from ...problems.rules.turns import ANGLE_SLACK


def move_costs(problem: RasterProblem) -> np.ndarray:
    """(objectives, cells, moves): the cost of each move out of each cell, NaN if it is closed."""
    rules, layers = problem.rules, _layers(problem)
    rows, columns = problem.window.shape
    padded = np.pad(layers, ((0, 0), (2, 2), (2, 2)), constant_values=np.nan)

    def beside(down: int, right: int) -> np.ndarray:
        return padded[:, 2 + down : 2 + down + rows, 2 + right : 2 + right + columns]

    costs = np.empty((len(layers), rows, columns, len(problem.moves)))
    for move, (down, right) in enumerate(problem.moves.tolist()):
        crossed = {(0, 0), (down, right)}
        if abs(down * right) == 2:
            crossed |= {(down // 2, right // 2), (-(-down // 2), -(-right // 2))}
        mean = np.mean([beside(*cell) for cell in crossed], axis=0)
        if abs(down * right) == 1:
            mean[np.isnan(beside(down, 0)) & np.isnan(beside(0, right))] = np.nan
        if rules.max_grade is not None:
            mean[:, ~_is_gentle(problem, down, right)] = np.nan
        costs[..., move] = mean * problem.lengths[:, [move]]
    return costs.reshape(len(layers), rows * columns, -1)


def turn_costs(problem: RasterProblem) -> np.ndarray | None:
    """(objectives, entering move, leaving move), NaN if forbidden. The last entry sets out."""
    rules = problem.rules
    if rules.max_turn is None and rules.turn_cost is None:
        return None
    headings = rules.ruler.headings(problem.moves)
    turns = np.abs((headings - headings[:, None] + 180) % 360 - 180)
    turns = np.vstack([turns, np.zeros(len(headings))])
    if rules.max_turn is not None:
        turns[turns > rules.max_turn + ANGLE_SLACK] = np.nan
    return np.multiply.outer(rules.turn_cost or np.zeros(len(problem.layers)), turns)


def _layers(problem: RasterProblem) -> np.ndarray:
    layers = np.array(problem.layers, float)
    closed = ~np.isfinite(layers).all(axis=0)
    for barrier in problem.rules.barriers:
        closed |= barrier.cells
    layers[:, closed] = np.nan
    if problem.rules.width:
        # A barrier within reach makes the sum NaN, and so closes the cell.
        sums, counts = np.zeros_like(layers), np.zeros(closed.shape)
        for here, there in _within_reach(problem):
            sums[:, *here] += layers[:, *there]
            counts[here] += 1
        layers = sums / counts
    if problem.ground_lengths:
        layers = np.array(scaled_to_ground(list(layers), problem.grid, problem.window))
    is_rim = np.ones(closed.shape, bool)  # It was read only for the width.
    is_rim[problem.core.within(problem.window)] = False
    layers[:, is_rim] = np.nan
    return layers


def border_cells(problem: RasterProblem) -> np.ndarray:
    """Those from which one move could leave the window."""
    is_border = np.zeros(problem.window.shape, bool)
    core = is_border[problem.core.within(problem.window)]
    sides = core[:2], core[-2:], core[:, :2], core[:, -2:]
    for side, is_open in zip(sides, problem.core.open_sides(problem.grid), strict=True):
        side |= is_open
    return np.flatnonzero(is_border)


def _within_reach(problem: RasterProblem) -> Iterator[tuple[tuple[slice, ...], tuple[slice, ...]]]:
    """Pairs of windows whose cells are within half the width of each other."""
    for block, bars in problem.rules.ruler.discs(problem.rules.width / 2):
        for offset in ((down, left + n) for down, left, count in bars for n in range(count)):
            spans = [
                (max(part.start, -step), min(part.stop, size - step), step)
                for part, step, size in zip(block, offset, problem.window.shape, strict=True)
            ]
            if all(start < stop for start, stop, _ in spans):
                here = tuple(slice(start, stop) for start, stop, _ in spans)
                yield here, tuple(slice(start + step, stop + step) for start, stop, step in spans)


def _is_gentle(problem: RasterProblem, down: int, right: int) -> np.ndarray:
    """Rolling wraps round only for moves that leave the map, which are closed anyway."""
    rules = problem.rules
    assert rules.elevation is not None and rules.max_grade is not None
    if (down, right) < (0, 0):  # A move is measured from its upper end.
        return np.roll(_is_gentle(problem, -down, -right), (-down, -right), (0, 1))
    heights = np.asarray(rules.elevation, float)
    with np.errstate(invalid="ignore"):
        rise = np.abs(np.roll(heights, (-down, -right), (0, 1)) - heights)
    run = rules.ruler.move_metres(down, right)
    return np.asarray(100 * rise <= rules.max_grade * (1 + SLACK) * run)
