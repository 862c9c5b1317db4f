"""Building the solver of routes that have one objective, or three to six."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from .base import Setup
from .routing import RANK_BYTES, raster_solver, require_room

if TYPE_CHECKING:
    from ..paths.simplex.solver import ManyRouteSolver
    from ..paths.solver import RouteSolver


def many_raster_solver(
    layers: Sequence[np.ndarray],
    moves: np.ndarray,
    lengths: np.ndarray,
    stops: Sequence[Sequence[np.ndarray]],
    no_route: Sequence[str],
    setup: Setup,
    allowed: np.ndarray | None = None,
    turn_costs: np.ndarray | None = None,
) -> "ManyRouteSolver":
    """As `raster_solver`, with a turn cost for each layer. Any layer may close a cell."""
    cells, legs = layers[0].size, max(map(len, stops)) - 1
    nodes = cells * legs * (1 if turn_costs is None else len(moves))
    needed = _run_bytes(nodes, 18 * cells, 16 * cells, len(layers), setup)
    require_room(f"a raster of {cells:,} cells in {len(layers)} layers", needed, setup)

    from ..paths.simplex.solver import ManyRouteSolver

    is_open = np.logical_and.reduce([np.isfinite(layer) for layer in layers])
    rest = moves, lengths, stops, no_route, setup._replace(network="raster"), allowed
    pairs = [
        raster_solver(
            np.where(is_open, layers[first], np.nan),
            layers[second],
            *rest,
            None if turn_costs is None else turn_costs[..., [first, second]],
            may_narrow=False,
        )
        for first, second in _pairs(len(layers))
    ]
    return ManyRouteSolver(pairs, len(layers))


def many_graph_solver(
    build: Callable[[np.ndarray], "RouteSolver"], costs: np.ndarray, setup: Setup
) -> "ManyRouteSolver":
    """`costs` has a row for each arc, and `build` makes the solver for two of its columns."""
    from ..paths.simplex.solver import ManyRouteSolver

    objectives = costs.shape[1]
    first, *others = ([*pair] for pair in _pairs(objectives))
    pairs = [build(costs[:, first])]
    nodes, arcs = pairs[0].network.nodes, pairs[0].network.arcs
    needed = _run_bytes(nodes, 24 * nodes + 48 * arcs, 32 * arcs, objectives, setup)
    require_room(f"a graph of {len(costs):,} arcs with {objectives} costs", needed, setup)
    return ManyRouteSolver(pairs + [build(costs[:, pair]) for pair in others], objectives)


def _pairs(objectives: int) -> list[tuple[int, int]]:
    """An odd one out is paired with itself."""
    return [(first, min(first + 1, objectives - 1)) for first in range(0, objectives, 2)]


def _run_bytes(
    nodes: int, pair_bytes: float, blend_bytes: float, objectives: int, setup: Setup
) -> float:
    """The peak on the master's node: the pairs, and each rank's blend, labels and corridors."""
    corridors = 4 * (4 + 2 * objectives) * nodes if setup.prune and objectives > 1 else 0
    private = RANK_BYTES + blend_bytes + 16 * nodes + corridors
    return len(_pairs(objectives)) * pair_bytes + setup.ranks_on_node * private
