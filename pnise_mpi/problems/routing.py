"""What rasters and graphs have in common: pairs of ends, legal costs, the memory of a run."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError
from ..memory import require_memory
from ..nise.plan import MOST_NODES_SIDE_BY_SIDE, PRUNED_OPENINGS, Plan
from .base import Setup
from .labelled import pairs_of

if TYPE_CHECKING:
    from ..paths.solver import RouteSolver

Pairs = Mapping[str, tuple[Any, Any]] | Iterable[tuple[Any, Any]]
MOST_NODES = 2**32 - 1
MOST_STATES = MOST_NODES * 7 / 8  # The rest is for the hubs.
LARGEST_COST = 1e150  # Products of two sums must stay finite.
# Beyond this, storing every arc costs more time and memory than it saves.
MOST_CSR_CELLS = 2_500_000
# What a rank's hulls usually take: so much for each node of the network, and at most so much.
HULL_BYTES_A_NODE, HULL_BYTES = 40, 300e6
# A rank that solves a pair alone keeps its openings' bounds, but hands a long pair back early.
WHOLE_PAIR_BYTES = 300e6
RANK_BYTES = 110e6  # Python, NumPy, numba and MPI, less what the ranks of a node share.


def named_pairs(source: Any, target: Any, pairs: Pairs | None) -> dict[str, tuple[Any, Any]]:
    if pairs is None:
        if source is None or target is None:
            raise InputError("give a source and a target, or pairs")
        return {"": (source, target)}
    if source is not None or target is not None:
        raise InputError("give a source and a target, or pairs, but not both")
    pairs = pairs_of(pairs)
    items = pairs.items() if isinstance(pairs, Mapping) else enumerate(pairs, 1)
    try:
        named = {str(name): (start, end) for name, (start, end) in items}
    except (TypeError, ValueError):
        raise InputError("each pair must be (source, target)") from None
    if not named:
        raise InputError("there are no pairs")
    return named


def role(pair: str, end: str) -> str:
    """How a message calls the source or target of a pair."""
    return f"the {end} of pair {pair!r}" if pair else f"the {end}"


def raster_solver(
    cost1: np.ndarray,
    cost2: np.ndarray,
    moves: np.ndarray,
    lengths: np.ndarray,
    stops: Sequence[Sequence[np.ndarray]],
    no_route: Sequence[str],
    setup: Setup,
    allowed: np.ndarray | None = None,
    turn_costs: np.ndarray | None = None,
    may_narrow: bool = True,
) -> "RouteSolver":
    """The solver of routes that pass, for each query, one cell of each of its `stops` in order.

    `allowed` is a symmetric bit a cell and move. `turn_costs` is (entering move, leaving move, 2),
    NaN where the turn is forbidden and zero straight on.
    """
    cells, legs = cost1.size, max(map(len, stops)) - 1
    has_areas = any(len(stop) > 1 for query in stops for stop in query)
    is_staged = legs > 1 or has_areas or turn_costs is not None
    arcs_pay = not setup.prune and cells <= MOST_CSR_CELLS  # With pruning, tiles are quicker.
    stores_arcs = not is_staged and (
        arcs_pay if setup.network == "auto" else setup.network == "csr"
    )
    headings = 1 if turn_costs is None else len(moves)
    require_raster_room(cells, len(moves) * stores_arcs, len(stops), setup, legs * headings)

    from ..paths.networks.cells import DOUBLE, narrowest_for
    from ..paths.networks.network import Trip, raster_network
    from ..paths.networks.stops import staged_trips
    from ..paths.solver import RouteSolver

    storage = narrowest_for(cells) if may_narrow and not stores_arcs else DOUBLE
    network = raster_network(cost1, cost2, moves, lengths, stores_arcs, allowed, storage)
    if network.tiling and not len(network.tiling.palette):  # It took more than was reckoned.
        require_raster_room(cells, 0, len(stops), setup, legs * headings)
    if is_staged:
        return RouteSolver(staged_trips(network, moves, stops, turn_costs), no_route, setup.prune)
    trips = [Trip(network, int(sources[0]), int(targets[0])) for sources, targets in stops]
    return RouteSolver(trips, no_route, setup.prune)


def require_raster_room(
    cells: int, arcs_a_cell: int, queries: int, setup: Setup, states: int = 1
) -> None:
    """A cell has `states` nodes: one for each leg between stops, and for each heading."""
    what = f"a raster of {cells:,} cells"
    if states > 1:
        what += f", each searched in {states} states for its via points and turns,"
        if cells * states > MOST_STATES:
            raise InputError(f"{what} is too large; use a smaller or coarser input")
    cures = ["--network raster"] if arcs_a_cell else []
    needed = raster_bytes(cells, arcs_a_cell, queries, setup, states)
    require_room(what, needed, setup, cures, shared=_network_bytes(cells, arcs_a_cell))


def raster_bytes(cells: int, arcs_a_cell: int, queries: int, setup: Setup, states: int) -> float:
    network = _network_bytes(cells, arcs_a_cell)
    return run_bytes(cells * states, network, queries, setup, not arcs_a_cell)


def _network_bytes(cells: int, arcs_a_cell: int) -> int:
    """Without stored arcs, the least: how narrowly the costs can be stored is not known yet."""
    return cells * (8 + 20 * arcs_a_cell if arcs_a_cell else 4)


def run_bytes(
    nodes: int, network_bytes: float, queries: int, setup: Setup, by_tiles: bool = False
) -> float:
    """The peak on the master's node, beyond the inputs."""
    ranks, labels = setup.ranks_on_node, 8 * nodes
    if not setup.prune:
        return network_bytes + ranks * RANK_BYTES + max(ranks * labels, network_bytes * (ranks > 1))
    takes_turns = by_tiles and nodes > MOST_NODES_SIDE_BY_SIDE
    plan = Plan(queries, setup.ranks, prunes=True, scale=(1, 1), takes_turns=takes_turns)
    private = RANK_BYTES + nodes / 4 + min(HULL_BYTES_A_NODE * nodes, HULL_BYTES)
    if plan.goes_whole(0):
        private += min(4 * PRUNED_OPENINGS * nodes, WHOLE_PAIR_BYTES)
    # The widest corridors: the openings' bounds, those in solves, and their children's.
    wide_tasks = min(ranks, queries * min(PRUNED_OPENINGS, plan.most_wide_tasks))
    held = 14 if takes_turns else 20  # In turns, one part of the frontier is finished first.
    corridors = held * nodes + wide_tasks * (labels + (2 if by_tiles else 32) * nodes)
    return network_bytes + ranks * private + max(corridors, network_bytes * (ranks > 1))


def require_room(
    what: str, needed: float, setup: Setup, cures: Iterable[str] = (), shared: float = 0
) -> None:
    """`shared` is the part of the need that every rank maps."""
    options = [
        *cures,
        *(["fewer ranks a node"] if setup.ranks_on_node > 1 else []),
        *(["--no-prune (far slower)"] if setup.prune else []),
        "a smaller or coarser input",
    ]
    ranks = setup.ranks_on_node
    what += f" on {ranks} ranks of one node" if ranks > 1 else " on one rank"
    cure = f"use {', '.join(options)}, or more memory"
    require_memory(needed, what, cure, elsewhere=(needed - shared) * (1 - 1 / ranks))
