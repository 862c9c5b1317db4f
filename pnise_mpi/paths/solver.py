"""The weighted-sum solver for shortest paths."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..errors import NoSolutionError, SolverError
from ..nise.geometry import Probe
from ..nise.plan import has_queries_after
from ..nise.tasks import Answer, Interval, Solve, Solver, Split
from ..result import Route
from . import through
from .arcs import Csr
from .bounds import CLOSED
from .braids.braid import Branch
from .braids.solving import BraidSearch
from .corridors import Corridor, Region, opening_bounds
from .hints import Bounds
from .narrowness import BRAID_SHARE, is_narrow, small_size
from .network import Network
from .numbering import Numbering
from .routes import add_up
from .search import Search
from .tiles.guiding import GuidedOpening
from .tiles.search import TileSearch
from .tiles.solving import TileCorridor, TileOpening, WideSearch


class Workspace:
    """What one rank searches with."""

    def __init__(self, network: Network, most_nodes: int, prunes: bool) -> None:
        self.search, self.label = Search(), np.full(most_nodes, CLOSED)
        self.braids = BraidSearch()
        places = most_nodes >> network.ruler.heading_bits
        self.tiles = TileSearch(network.tiling, places) if prunes and network.tiling else None


@dataclass
class RouteSolver(Solver):
    network: Network
    ends: list[tuple[int, int]]
    no_route: Sequence[str]  # The message for each query, which may take a search to word.
    prunes: bool = True
    node_ids: np.ndarray | None = None
    arc_ids: np.ndarray | None = None
    # (n, legs): node v is a graph's node v % n, or virtual from n * legs on.
    copies: tuple[int, int] | None = None
    staged: list[Network] | None = None  # Each query's own network, if a raster has rules.
    _workspace: Workspace | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        means = self.network.sample.mean(axis=0) if len(self.network.sample) else (0, 0)
        self._most_nodes = max(network.nodes for network in self.staged or [self.network])
        self.small_nodes = small_size(self._most_nodes)
        self.scale = (float(means[0]) or 1.0, float(means[1]) or 1.0)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_workspace": None}

    def facts(self) -> dict[str, Any]:
        layout = "csr" if isinstance(self.network.forward, Csr) else "raster"
        return {
            "network": layout,
            "network_nodes": self.network.nodes,
            "network_arcs": self.network.arcs,
        }

    def is_quick(self, task: Split) -> bool:
        return self.prunes and is_narrow(task, self.small_nodes)

    def hint_from(self, arrays: tuple[np.ndarray, ...]) -> Bounds | None:
        return Bounds(*arrays) if self.prunes else None

    def has_pairs_after(self, query: int) -> bool:
        """While later pairs keep the ranks busy, sending corridors or bands about gains nothing."""
        return has_queries_after(query, len(self.ends))

    def workspace(self, query: int) -> tuple[Search, Region]:
        """This rank's search, and a query's whole network. Leave its labels CLOSED."""
        own, network = self._own_workspace(), self._network(query)
        return own.search, Region(network, *self.ends[query], own.label[: network.nodes])

    def route_of(self, query: int, nodes: np.ndarray, arcs: np.ndarray) -> Route:
        """A path of the query's network as users see it. Only a graph's `arcs` are read."""
        numbering = self._numbering(query)
        if self.arc_ids is None:
            return Route(numbering.cells(nodes), None)
        is_real = self.arc_ids[arcs] >= 0
        places = numbering.graph_nodes(nodes, is_real)
        return Route(
            places if self.node_ids is None else self.node_ids[places], self.arc_ids[arcs[is_real]]
        )

    def has_route(self, query: int) -> bool:
        search, whole = self.workspace(query)
        search.begin(0.5, 0.5, whole.network.bucket_width(0.5, 0.5, None))
        whole.label.fill(np.inf)
        search.settle(whole.network, whole.label, whole.source, whole.target)
        is_reached = bool(whole.label[whole.target] < np.inf)
        whole.label.fill(CLOSED)
        return is_reached

    def gateway_costs(self, query: int, weight: tuple[float, float]) -> np.ndarray:
        """For each cell or graph node, the cost of the best route through it; inf if none is."""
        search, whole = self.workspace(query)
        w1, w2 = map(float, weight)
        search.begin(w1, w2, whole.network.bucket_width(w1, w2, None))
        through = np.full(whole.network.nodes, np.inf)
        search.settle(whole.network, through, whole.source)
        whole.label.fill(np.inf)
        search.settle(whole.network, whole.label, whole.target, back=True)
        through += whole.label
        whole.label.fill(CLOSED)
        return self._numbering(query).least(through)

    def nodes_under(self, query: int, weight: tuple[float, float], limit: float) -> through.Through:
        """The nodes of the routes that cost less than `limit`, with bounds. It may be none."""
        search, whole = self.workspace(query)
        w1, w2 = map(float, weight)
        if (tiles := self._own_workspace().tiles) and not self.network.has_turns:
            return through.by_tiles(tiles, whole, (w1, w2), limit)
        search.begin(w1, w2, whole.network.bucket_width(w1, w2, limit))
        return through.by_dijkstra(search, whole, limit)

    def solve(self, task: Solve) -> Answer:
        search, whole = self.workspace(task.query)
        distance = task.weight.value(task.interval.left) if isinstance(task, Split) else None
        search.begin(*task.weight, self.network.bucket_width(*task.weight, distance))
        tiles = self._own_workspace().tiles
        wide = tiles and WideSearch(tiles, search, whole)
        answer = (wide and self._open_by_tiles(task, wide)) or self._open(task, search, whole)
        return answer._replace(settled=search.settled)

    def split(self, task: Split) -> Answer:
        if not self.prunes:
            return self.solve(task)
        (search, whole), interval = self.workspace(task.query), task.interval
        distance = task.weight.value(interval.left)
        search.begin(*task.weight, self.network.bucket_width(*task.weight, distance))
        if (tiles := self._own_workspace().tiles) and not self.network.has_turns:
            wide = WideSearch(tiles, search, whole)
            answer = self._solve_in_corridor(task, TileCorridor(wide, interval, task.weight))
        else:
            answer = self._solve_in_corridor(task, Corridor(search, whole, interval, task.weight))
        return answer._replace(settled=search.settled)

    def close(self, task: Split) -> Answer:
        by_tiles = self.network.tiling and not self.network.has_turns
        most = self.small_nodes * (BRAID_SHARE if by_tiles else 1)
        if isinstance(task.interval.hints[0], Branch) or (self.prunes and is_narrow(task, most)):
            return self._solve_in_braid(task, task.interval, self.workspace(task.query)[1])
        return self.split(task)

    def warm_up(self) -> None:
        from .rehearsal import rehearse  # It builds solvers of its own.

        rehearse(self)
        self._own_workspace()

    def _network(self, query: int) -> Network:
        return self.staged[query] if self.staged else self.network

    def _numbering(self, query: int) -> Numbering:
        return Numbering(*self.copies) if self.copies else Numbering.of(self._network(query))

    def _own_workspace(self) -> Workspace:
        if self._workspace is None:
            self._workspace = Workspace(self.network, self._most_nodes, self.prunes)
        return self._workspace

    def _open(self, task: Solve, search: Search, whole: Region) -> Answer:
        whole.label.fill(np.inf)
        search.settle(whole.network, whole.label, *whole.ends)
        if whole.label[whole.target] == np.inf:
            whole.label.fill(CLOSED)
            raise NoSolutionError(self.no_route[task.query])
        answer = self._answer(task, search.route(whole.network, whole.label, *whole.ends))
        if not self.prunes:
            return answer
        hint = opening_bounds(search, whole, _optimum(task, answer))
        return answer._replace(left_hints=(None, hint), right_hints=(hint, None))

    def _open_by_tiles(self, task: Solve, wide: WideSearch) -> Answer | None:
        opening = GuidedOpening(wide) if self.network.has_turns else TileOpening(wide)
        if (nodes := opening.route()) is None:
            return None
        answer = self._answer(task, nodes)
        hint = opening.bounds(_optimum(task, answer))
        return answer._replace(left_hints=(None, hint), right_hints=(hint, None))

    def _solve_in_corridor(self, task: Solve, corridor: Corridor | TileCorridor) -> Answer:
        if (nodes := corridor.route()) is None:
            raise SolverError(f"the corridor at weights {tuple(task.weight)} holds no route")
        answer = self._answer(task, nodes)
        left, right = corridor.split(Probe(task.weight, answer.z1, answer.z2), self.accuracy)
        return answer._replace(left_hints=left, right_hints=right)

    def _solve_in_braid(self, task: Solve, interval: Interval, whole: Region) -> Answer:
        solved = self._own_workspace().braids.solve(whole, interval, task.weight)
        if self.network.has_turns:
            z1, z2, route = self._answer(task, solved.nodes)[:3]
        else:
            z1, z2 = solved.z1, solved.z2
            route = self.route_of(task.query, solved.nodes, solved.arcs)
        return Answer(z1, z2, route, solved.left_hints, solved.right_hints, solved.settled)

    def _answer(self, task: Solve, nodes: np.ndarray) -> Answer:
        if self.network.has_turns:
            nodes = self._numbering(task.query).straight_start(nodes)
        arcs = np.empty(len(nodes) - 1, np.int64)
        z1, z2 = add_up(self._network(task.query).forward, *task.weight, nodes, arcs)
        return Answer(z1, z2, self.route_of(task.query, nodes, arcs))


def _optimum(task: Solve, answer: Answer) -> float:
    return task.weight.value(Probe(task.weight, answer.z1, answer.z2))
