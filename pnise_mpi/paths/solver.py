"""The weighted-sum solver for shortest paths."""

import mmap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import NoSolutionError, SolverError
from ..nise.plan import MOST_NODES_SIDE_BY_SIDE, WIDE_BYTES_A_NODE
from ..nise.tasks import NO_HINTS, Answer, Hints, Solve, Solver, Split, hint_bytes
from ..nise.trace import Teamwork
from ..result import Route
from .caching import compilations
from .corridors.bounds import Bounds
from .corridors.by_dijkstra import ByDijkstra
from .corridors.by_headings import ByHeadings
from .corridors.by_tiles import ByTiles
from .corridors.corridor import Corridor
from .corridors.narrowness import is_brief, is_narrow, listed_nodes, small_size
from .exact.search import Path
from .hulls.corners import Corners, corners_in
from .networks.arcs import Csr
from .networks.naming import Naming, RasterNaming
from .networks.network import Network, Trip
from .networks.subset import EVERY_NODE
from .rehearsal import rehearse, scenes, tiny_trip
from .teams.node import NodeTeam
from .teams.team import Team

# The most that a team's arena may hold for each node of a query in hand, and besides.
ARENA_BYTES_A_NODE, ARENA_BYTES = 200, 1 << 30


@dataclass
class RouteSolver(Solver):
    """The trips' networks differ at most in their stops."""

    trips: list[Trip]
    no_route: Sequence[str]  # The message for each query, which may take a search to word.
    prunes: bool = True
    naming: Naming = field(default_factory=RasterNaming)

    def __post_init__(self) -> None:
        network = self.network
        means = network.sample.mean(axis=0) if len(network.sample) else (0, 0)
        self.scale = (float(means[0]) or 1.0, float(means[1]) or 1.0)
        self._kind: type[ByDijkstra] = ByDijkstra
        if self.prunes and network.tiling:
            self._kind = ByHeadings if network.has_turns else ByTiles
        self.small_nodes = small_size(network)
        self.takes_turns = self._kind is not ByDijkstra and network.nodes > MOST_NODES_SIDE_BY_SIDE

    def __getstate__(self) -> dict[str, Any]:
        return {k: v for k, v in vars(self).items() if k != "searches"}

    @property
    def network(self) -> Network:
        return self.trips[0].network

    @cached_property
    def searches(self) -> ByDijkstra:
        """Made on first use, so that each rank has its own."""
        return self._kind(Team())

    def solve(self, task: Solve) -> Answer:
        trip, searches = self.trips[task.query], self.searches
        if not self.prunes:
            distance = task.weight.value(task.interval.left) if isinstance(task, Split) else None
            if path := searches.best(trip, task.weight, distance):
                return self._answer(task, path, NO_HINTS, NO_HINTS)
        elif solved := searches.opening(trip, task.weight):
            hint = Bounds(EVERY_NODE, solved[1])
            return self._answer(task, solved[0], (None, hint), (hint, None))
        raise NoSolutionError(self.no_route[task.query])

    def split(self, task: Split) -> Answer:
        if not self.prunes:
            return self.solve(task)
        trip = self.trips[task.query]
        corridor = Corridor(task, trip.network.nodes, self.accuracy)
        if not (solved := self.searches.inside(trip, corridor)):
            raise SolverError(f"the corridor {task.where()} holds no route")
        team = self.searches.team.for_size(len(solved[1]))
        return self._answer(task, solved[0], *corridor.split(team, *solved))

    def close(self, task: Split) -> Answer:
        trip, corners = self.trips[task.query], task.interval.hints[0]
        if not isinstance(corners, Corners) and self._is_narrow(task):
            corridor = Corridor(task, trip.network.nodes, self.accuracy)
            corners = corners_in(trip, corridor, self.searches)
        if not isinstance(corners, Corners):
            return self.split(task)
        return self._answer(task, corners.best(task.weight), (corners, None), (corners, None))

    def is_quick(self, task: Split) -> bool:
        return self._is_narrow(task) or (self.prunes and is_brief(task, self.network.nodes))

    def is_wide(self, task: Split) -> bool:
        is_large = hint_bytes(task.interval.hints) >= WIDE_BYTES_A_NODE * self.network.nodes
        return is_large or not listed_nodes(task)

    def hint_from(self, arrays: tuple[np.ndarray, ...]) -> Bounds | None:
        return Bounds(*arrays) if self.prunes else None

    def has_route(self, query: int) -> bool:
        return self.searches.best(self.trips[query], (0.5, 0.5)) is not None

    def route_of(self, query: int, nodes: np.ndarray, arcs: np.ndarray) -> Route:
        return self.naming.route(self.trips[query], nodes, arcs)

    def facts(self) -> dict[str, Any]:
        network = self.network
        layout = "csr" if isinstance(network.forward, Csr) else "raster"
        return {"network": layout, "network_nodes": network.nodes, "network_arcs": network.arcs}

    def stand_in(self) -> "RouteSolver":
        return RouteSolver([tiny_trip(self.network)], self.no_route, self.prunes)

    def warm_up(self) -> None:
        rehearse(self.stand_in())

    def warm_up_parts(self) -> list[Callable[[], Any]]:
        return scenes(self.stand_in())

    def has_compiled(self) -> bool:
        return compilations.has_announced

    def team_bytes(self, ranks: int) -> int:
        in_hand = min(len(self.trips), ranks)
        return (ARENA_BYTES + ARENA_BYTES_A_NODE * self.network.nodes * in_hand) * self.prunes

    def join_team(
        self, memory: mmap.mmap, rank: int, ranks: int, map_pages: Callable[[np.ndarray], None]
    ) -> NodeTeam:
        team = NodeTeam(memory, rank, ranks, [self.network.tiling or object()], map_pages)
        self.searches.team = team
        return team

    def teamwork(self) -> Teamwork:
        return self.searches.team.take_record()

    def _is_narrow(self, task: Split) -> bool:
        return self.prunes and is_narrow(task, self.small_nodes)

    def _answer(self, task: Solve, path: Path, left: Hints, right: Hints) -> Answer:
        route = self.route_of(task.query, path.nodes, path.arcs)
        return Answer(path.z1, path.z2, route, left, right, self.searches.exact.take_settled())
