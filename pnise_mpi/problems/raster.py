"""Routes across cost rasters."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import InputError
from ..geo.distortion import check_lengths
from ..geo.grid import Grid
from ..geo.nodata import narrowed
from ..geo.ruler import Ruler
from ..result import Description
from .base import Problem
from .labelled_rasters import placed_layers
from .objectives import in_their_places, names_for
from .routing import MOST_NODES, Pairs
from .rules.barriers import find_barriers
from .rules.costs import check_costs
from .rules.grade import checked_grade
from .rules.queries import find_queries
from .rules.raster_rules import RasterRules
from .rules.turns import checked_max_turn, checked_turn_cost
from .rules.width import checked_width
from .windows.clip import RasterProblem
from .windows.problem import WindowedProblem
from .windows.raster_map import RasterMap, UnreadLayer

__all__ = ["RasterProblem", "check_costs", "raster_problem"]
# The largest squared length of a move, by radius.
REACH = {0: 1, 1: 2, 2: 5}


def raster_problem(
    cost1: Any,
    cost2: Any = None,
    source: Any = None,
    target: Any = None,
    *,
    pairs: Pairs | None = None,
    radius: int = 2,
    transform: Sequence[float] | None = None,
    crs: Any = None,
    per_map_unit: bool = False,
    ground_lengths: bool = False,
    names: Sequence[str] = ("cost1", "cost2"),
    via: Any = None,
    barriers: Any = None,
    barrier_buffer: float | Sequence[float] = 0.0,
    width: float = 0.0,
    elevation: Any = None,
    max_grade: float | None = None,
    max_turn: float | None = None,
    turn_cost: Sequence[float] | None = None,
    each_source: bool = False,
) -> Problem:
    """Routes between (row, column) cells of two 2-D arrays of costs.

    A list of one to six arrays may stand in place of the two: raster_problem([a, b, c], s, t).
    NaN, +inf and masked cells are barriers. `radius` 0, 1 or 2 gives 4, 8 or 16 moves. `pairs`
    maps names to (source, target). `transform` is a rasterio Affine or its first six numbers.
    A cost may be "length", which is 1 in every cell.

    An end, or a stop in the list `via`, may also be a list of cells, a boolean mask or shapely
    geometries; the route uses its best cell. `barriers` are masks or geometries. `barrier_buffer`,
    `width` and `elevation` are in metres, `max_grade` in percent and `max_turn` in degrees.
    `turn_cost` is what each degree turned adds to each objective. `each_source` makes a pair of
    each of the source's geometries or cells, and the target.
    """
    if radius not in REACH:
        raise InputError(f"the radius must be 0, 1 or 2, not {radius!r}")
    if _lists_layers(cost1):
        costs, (source, target) = list(cost1), in_their_places(cost2, source, target)
    else:
        costs = [cost1] if cost2 is None else [cost1, cost2]
    titles = names_for(len(costs), names)
    layers, heights, grid = _layers(costs, elevation, titles, transform, crs)
    check_lengths(grid, ground_lengths)
    ruler = Ruler(grid)
    rules = RasterRules(
        ruler,
        _moves(radius),
        find_barriers(barriers, barrier_buffer, grid),
        checked_width(width, ruler),
        heights,
        checked_grade(heights, max_grade),
        checked_max_turn(max_turn),
        checked_turn_cost(turn_cost, len(layers)),
    )
    queries = find_queries(source, target, pairs, via, each_source, grid)
    raster = RasterMap(
        grid, layers, titles, rules, per_map_unit, ground_lengths, [*queries], [*queries.values()]
    )
    if any(isinstance(layer, UnreadLayer) for layer in layers):
        return WindowedProblem(raster, Description("raster", "", titles, grid=grid))
    return raster.whole()


def _layers(
    costs: list[Any], elevation: Any, names: Sequence[str], transform: Any, crs: Any
) -> tuple[list[Any], Any, Grid]:
    """The costs, the heights and their grid."""
    count = len(costs)
    given = {n: cost for n, cost in enumerate(costs) if not _is_length(cost)}
    if not given:
        raise InputError('only one of two costs can be "length": a problem needs an array')
    if elevation is not None:
        given[count] = elevation
    if isinstance(first := next(iter(given.values())), UnreadLayer):
        grid = first.grid
    else:
        titles = [[*names, "elevation"][n] for n in given]
        found, grid = placed_layers([*given.values()], titles, transform, crs)
        if not 0 < found[0].size <= MOST_NODES:
            raise InputError(f"a raster must have from 1 to {MOST_NODES:,} cells")
        given = dict(zip(given, found, strict=True))
        for index, layer in given.items():
            if index < count:
                check_costs(layer, names[index])
            given[index] = narrowed(layer) if index < count else np.asarray(layer, np.float64)
    ones = np.broadcast_to(np.float32(1), (grid.rows, grid.columns))
    return [given.get(n, ones) for n in range(count)], given.get(count), grid


def _lists_layers(given: Any) -> bool:
    """As against one layer that is written as a list of rows."""
    if not (isinstance(given, list | tuple) and given):
        return False
    first = given[0]
    if isinstance(first, list | tuple):
        return bool(first) and isinstance(first[0], list | tuple | np.ndarray)
    return _is_length(first) or hasattr(first, "data_vars") or getattr(first, "ndim", 0) >= 2


def _is_length(cost: Any) -> bool:
    return isinstance(cost, str) and cost == "length"


def _moves(radius: int) -> np.ndarray:
    steps = range(-2, 3)
    return np.array(
        [(r, c) for r in steps for c in steps if 0 < r * r + c * c <= REACH[radius] and (r | c) & 1]
    )
