"""Routes across cost rasters."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..geo.distortion import move_lengths, scaled_to_ground
from ..geo.grid import Grid
from ..geo.preview import make_preview
from ..geo.ruler import Ruler
from ..nise.tasks import Solver
from ..result import Description
from .base import Problem, Setup, describe
from .labelled_rasters import placed_layers
from .route_problem import RouteProblem
from .routing import LARGEST_COST, MOST_NODES, Pairs, named_pairs, raster_solver, role
from .rules.barriers import find_barriers
from .rules.closures import Closures
from .rules.grade import checked_grade
from .rules.no_route import NoRasterRoute
from .rules.places import Place, find_place, via_stops
from .rules.raster_rules import RasterRules
from .rules.stops import first_ends, stops_content, via_summary
from .rules.turns import checked_max_turn, checked_turn_cost
from .rules.width import checked_width

# The largest squared length of a move, by radius.
REACH = {0: 1, 1: 2, 2: 5}
TWO_NAMES = ("cost1", "cost2")
MOST_LAYERS = 6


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
    names: Sequence[str] = TWO_NAMES,
    via: Any = None,
    barriers: Any = None,
    barrier_buffer: float | Sequence[float] = 0.0,
    width: float = 0.0,
    elevation: Any = None,
    max_grade: float | None = None,
    max_turn: float | None = None,
    turn_cost: Sequence[float] | None = None,
) -> Problem:
    """Routes between (row, column) cells of two 2-D arrays of costs.

    A list of one to six arrays may stand in place of the two: raster_problem([a, b, c], s, t).
    NaN, +inf and masked cells are barriers. `radius` 0, 1 or 2 gives 4, 8 or 16 moves. `pairs`
    maps names to (source, target). `transform` is a rasterio Affine or its first six numbers.
    One cost may be "length", which is 1 in every cell.

    An end, or a stop in the list `via`, may also be a list of cells, a boolean mask or shapely
    geometries; the route uses its best cell. `barriers` are masks or geometries. `barrier_buffer`,
    `width` and `elevation` are in metres, `max_grade` in percent and `max_turn` in degrees.
    `turn_cost` is what each degree turned adds to each objective.
    """
    if radius not in REACH:
        raise InputError(f"the radius must be 0, 1 or 2, not {radius!r}")
    costs = [cost1, cost2]
    if _lists_layers(cost1):
        costs = list(cost1)
        if cost2 is not None and source is not None and target is not None:
            raise InputError("give two layers, or one list of layers, but not both")
        if cost2 is not None:  # The ends follow the list, and so come one place early.
            source, target = cost2, target if source is None else source
    elif cost2 is None:
        raise InputError("give two layers, or a list of one to six")
    if names is TWO_NAMES:
        names = [f"cost{n}" for n in range(1, len(costs) + 1)]
    layers, heights, grid = _layers(costs, elevation, names, transform, crs)
    moves, ruler = _moves(radius), Ruler(grid)
    lengths = move_lengths(grid, moves, per_map_unit, ground_lengths)
    rules = RasterRules(
        ruler,
        moves,
        find_barriers(barriers, barrier_buffer, grid),
        checked_width(width, ruler),
        heights,
        checked_grade(heights, max_grade),
        checked_max_turn(max_turn),
        checked_turn_cost(turn_cost, len(layers)),
    )
    closures = rules.closures(layers)
    places = _places(named_pairs(source, target, pairs), via, grid, closures)
    rules.warn(closures)

    description = _describe([*layers, lengths.astype(np.float32)], places, rules, names)
    description.grid, description.preview = grid, make_preview(layers, closures.cause)
    return RasterProblem(description, layers, moves, lengths, rules, closures, ground_lengths)


@dataclass(eq=False)
class RasterProblem(RouteProblem):
    description: Description
    layers: list[np.ndarray]  # As given, before any rule.
    moves: np.ndarray  # (moves, 2): rows down, columns right.
    lengths: np.ndarray  # (1 or rows, moves)
    rules: RasterRules
    closures: Closures
    ground_lengths: bool

    @property
    def cost1(self) -> np.ndarray:
        return self.layers[0]

    @property
    def cost2(self) -> np.ndarray:
        return self.layers[1]

    def priced_layers(self) -> list[np.ndarray]:
        """The costs that a route pays. A cell is closed unless it is finite in all of them."""
        layers = self.rules.layers(self.layers, self.closures)
        if self.ground_lengths:
            return list(scaled_to_ground(layers, self.rules.ruler.grid))
        return layers

    def build(self, setup: Setup) -> Solver:
        rules, stops, moves = self.rules, self.description.stops, self.moves
        layers, allowed = self.priced_layers(), rules.allowed_moves()
        no_route = NoRasterRoute(stops, self.closures, moves, allowed, self.description.rules)
        turns = rules.turn_costs(len(layers))
        cost1, cost2 = layers
        return raster_solver(
            cost1, cost2, moves, self.lengths, stops, no_route, setup, allowed, turns
        )


def check_costs(layer: np.ndarray, name: str) -> None:
    if np.fmin.reduce(layer, None) >= 0 and np.fmax.reduce(layer, None) <= LARGEST_COST:
        return
    for wrong, cause in (
        (layer < 0, "negative"),
        ((layer > LARGEST_COST) & (layer < np.inf), f"above {LARGEST_COST:g}"),
    ):
        if not wrong.any():
            continue
        row, column = divmod(int(wrong.argmax()), layer.shape[1])
        value, count = float(layer[row, column]), int(wrong.sum())
        text = repr(value).removesuffix(".0")
        subject = "1 cost is" if count == 1 else f"{count:,} costs are"
        message = f"{name}: {subject} {cause}; the first is {text} at cell ({row}, {column})"
        if (layer[wrong] == value).all() and (abs(value) >= 99 or value in (-1, -9)):
            message += f"; if that value marks missing data, add --nodata {text}"
        raise InputError(message)


def _layers(
    costs: list[Any], elevation: Any, names: Sequence[str], transform: Any, crs: Any
) -> tuple[list[np.ndarray], np.ndarray | None, Grid]:
    """The costs and the heights as arrays, and their grid."""
    count = len(costs)
    if count > MOST_LAYERS:
        raise InputError(f"a route can have at most {MOST_LAYERS} layers of costs, not {count}")
    if isinstance(names, str) or len(names) != count:
        raise InputError(f"`names` must have one entry for each objective, which makes {count}")
    given = {n: cost for n, cost in enumerate(costs) if not _is_length(cost)}
    if not given or len(given) < count - 1:
        raise InputError('only one of the costs can be "length", and another must be an array')
    if elevation is not None:
        given[count] = elevation
    titles = [*names, "elevation"]
    found, grid = placed_layers([*given.values()], [titles[n] for n in given], transform, crs)
    if not 0 < found[0].size <= MOST_NODES:
        raise InputError(f"a raster must have from 1 to {MOST_NODES:,} cells")
    arrays = dict(zip(given, found, strict=True))
    layers = [arrays[n] if n in arrays else np.ones(found[0].shape) for n in range(count)]
    for layer, name in zip(layers, names, strict=True):
        check_costs(layer, name)
    return layers, arrays.get(count), grid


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


def _places(
    pairs: dict[str, tuple[Any, Any]], via: Any, grid: Grid, closures: Closures
) -> dict[str, list[Place]]:
    """Each pair's stops in order."""

    def find(given: Any, what: str) -> Place:
        return find_place(given, what, grid, closures)

    between = [find(stop, f"via point {n}") for n, stop in enumerate(via_stops(via), 1)]
    return {
        name: [find(start, role(name, "source")), *between, find(end, role(name, "target"))]
        for name, (start, end) in pairs.items()
    }


def _describe(
    network: list[Any], places: dict[str, list[Place]], rules: RasterRules, names: Sequence[str]
) -> Description:
    stops = [[place.cells for place in query] for query in places.values()]
    ends = first_ends(stops)
    content = [*network, ends, [*places], *rules.content(), *stops_content(stops)]
    description = describe("raster", content, names)
    description.queries, description.ends, description.stops = list(places), ends, stops
    description.rules = via_summary(stops) | rules.summary()
    features = [(query[0].features, query[-1].features) for query in places.values()]
    # A pair that is the two ends of one line has that line's name already.
    are_lines = "" not in places and all(a.names == b.names == a.names[:1] for a, b in features)
    if not are_lines and any(end.names for pair in features for end in pair):
        description.end_features = features
    return description
