"""The share of the routes, or of the preferences, for which a route crosses each cell."""

from collections.abc import Sequence

import numpy as np

from ...formats.raster_output import write_cells
from ...geo.grid import Grid
from ...result import Route
from ...storage.atomic import FilePath
from ..choosing.selection import Chosen
from ..showing.steps import Steps


def write_density(output: FilePath, chosen: Chosen, objectives: int, grid: Grid) -> None:
    """With two objectives every route counts the same. Otherwise every pair does."""
    routes = [frontier.solutions[index] for frontier, picks in chosen for index in picks]
    if objectives == 2:
        weights, total = np.ones(len(routes)), len(routes)
    else:
        shares = [frontier.share[list(picks)] for frontier, picks in chosen if picks]
        weights, total = np.concatenate([[], *shares]), len(shares)
    cells, sums = _crossed(routes, weights, grid)
    write_cells(output, cells, (sums / max(total, 1)).astype(np.float32), grid)


def _crossed(
    routes: Sequence[Route], weights: np.ndarray, grid: Grid
) -> tuple[np.ndarray, np.ndarray]:
    """The flat cells that routes cross, and the weight of those routes in each."""
    steps = Steps(routes)
    firsts = np.array([route.nodes[0] for route in routes], np.int64)
    crossed = _cells_after_the_tail(steps, grid)
    cells = np.union1d(firsts, crossed)
    of_step, sums = cells.searchsorted(crossed), np.zeros(len(cells))
    for first, own, weight in zip(cells.searchsorted(firsts), steps.of_route, weights, strict=True):
        # An index that is repeated adds only once, so a route counts once in each cell.
        sums[np.append(of_step.take(own, axis=0), first)] += weight
    return cells, sums


def _cells_after_the_tail(steps: Steps, grid: Grid) -> np.ndarray:
    """(steps, 3). A knight's move also crosses the two cells that meet at its middle."""
    tails, heads = (np.array(np.divmod(ends, grid.columns)) for ends in (steps.tails, steps.heads))
    is_knight = np.abs(heads - tails).max(axis=0, initial=0) == 2
    middles = [np.where(is_knight, (tails + heads + up) // 2, heads) for up in (0, 1)]
    return np.column_stack([row * grid.columns + column for row, column in (heads, *middles)])
