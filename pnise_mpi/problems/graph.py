"""Routes through a graph with a cost on each arc for each objective."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError
from ..nise.box_tasks import BoxSearcher
from ..nise.tasks import Solver
from ..result import Description
from .base import Problem, Setup, describe
from .edges import Edges, make_edges
from .many_routes import many_graph_solver
from .objectives import listed_costs, names_for
from .route_problem import RouteProblem
from .routing import LARGEST_COST, Pairs, named_pairs, require_room, role, run_bytes
from .rules.graph_stops import Arcs, find_nodes, find_via_nodes, through_stops
from .rules.no_route import NoGraphRoute, no_graph_route
from .rules.stops import Stops, are_plain, first_ends, stops_content, via_summary

if TYPE_CHECKING:
    from ..paths.solver import RouteSolver


def graph_problem(
    tails: Any,
    heads: Any,
    cost1: Any,
    cost2: Any = None,
    source: Any = None,
    target: Any = None,
    *,
    pairs: Pairs | None = None,
    undirected: bool = False,
    names: Sequence[str] = ("cost1", "cost2"),
    via: Any = None,
) -> Problem:
    """Routes over the arcs tails[i] -> heads[i]. Nodes are named by integers or text.

    An end may be a list of nodes, of which the route uses the best. `via` lists the nodes to pass,
    in order; an entry that is itself a list means any one of those. `cost1` may be a list of every
    objective's costs, and `cost2` is then left out.
    """
    costs, source, target = listed_costs(1, cost1, cost2, source, target)
    edges = make_edges(tails, heads, costs)
    return routes_over(edges, named_pairs(source, target, pairs), undirected, names, via)


def sparse_problem(
    cost1: Any,
    cost2: Any = None,
    source: Any = None,
    target: Any = None,
    *,
    pairs: Pairs | None = None,
    undirected: bool = False,
    names: Sequence[str] = ("cost1", "cost2"),
    via: Any = None,
) -> Problem:
    """Routes over square SciPy sparse matrices. `cost1` may be a list of every objective's.

    An entry stored in any matrix, even a zero, is an arc; where another matrix has none, that
    cost is zero. Arcs are numbered by row, then column.
    """
    costs, source, target = listed_costs(2, cost1, cost2, source, target)
    if not all(hasattr(cost, "tocoo") for cost in costs):
        raise InputError("the costs must be SciPy sparse matrices")
    size = costs[0].shape[0]
    if any(cost.shape != (size, size) for cost in costs):
        found = ", ".join(str(cost.shape) for cost in costs)
        raise InputError(f"the matrices must be square and alike: {found}")
    matrices = [cost.tocoo() for cost in costs]
    keys = [matrix.row.astype(np.int64) * size + matrix.col for matrix in matrices]
    arcs = np.unique(np.concatenate(keys))
    sums = [
        np.bincount(arcs.searchsorted(own), matrix.data, len(arcs))
        for own, matrix in zip(keys, matrices, strict=True)
    ]
    edges = make_edges(*np.divmod(arcs, size), sums, np.arange(size))
    return routes_over(edges, named_pairs(source, target, pairs), undirected, names, via)


def routes_over(
    edges: Edges,
    named: dict[str, tuple[Any, Any]],
    undirected: bool,
    names: Sequence[str],
    via: Any = None,
) -> "GraphProblem":
    names = names_for(edges.cost.shape[1], names)
    wrong = (edges.cost < 0) | (edges.cost > LARGEST_COST)
    if wrong.any():
        arc, layer = np.argwhere(wrong)[0]
        raise InputError(
            f"{names[layer]}: a cost is negative or above {LARGEST_COST:g} "
            f"({wrong[:, layer].sum():,} in all); the first is {edges.cost[arc, layer]:g} on arc "
            f"{arc}, from {edges.names[edges.tail[arc]]} to {edges.names[edges.head[arc]]}"
        )
    between = find_via_nodes(edges, via)
    stops = [
        [
            find_nodes(edges, start, role(name, "source")),
            *between,
            find_nodes(edges, end, role(name, "target")),
        ]
        for name, (start, end) in named.items()
    ]
    content = [*edges.content, bool(undirected), first_ends(stops), [*named]]
    description = describe("graph", [*content, *stops_content(stops)], names, count=len(names))
    description.queries, description.labels = list(named), edges.labels
    description.stops = (
        stops if description.labels else [[edges.names[stop] for stop in query] for query in stops]
    )
    description.ends, description.rules = first_ends(description.stops), via_summary(stops)
    return GraphProblem(description, edges, bool(undirected), stops)


@dataclass(eq=False)
class GraphProblem(RouteProblem):
    description: Description
    edges: Edges
    undirected: bool
    stops: Stops  # Positions in `edges.names`.

    def build(self, setup: Setup) -> Solver:
        if self.edges.cost.shape[1] == 2:
            return self._solver(setup, self.edges.cost)
        return many_graph_solver(partial(self._solver, setup), self.edges.cost, setup)

    def box_searcher(self, exact_front: bool) -> BoxSearcher:
        from ..paths.front.listing import ListingSearcher

        return ListingSearcher()

    def _solver(self, setup: Setup, cost: np.ndarray) -> "RouteSolver":
        """For two costs of each arc."""
        names, count, legs = self.edges.names, len(self.edges.tail), len(self.stops[0]) - 1
        network_bytes = legs * (24 * len(names) + 110 * count)
        needed = run_bytes(legs * len(names), network_bytes, len(self.stops), setup)
        require_room(f"a graph of {count:,} arcs", needed, setup)

        from ..paths.networks.naming import GraphNaming
        from ..paths.networks.network import Trip, graph_network
        from ..paths.networks.numbering import Numbering
        from ..paths.solver import RouteSolver

        arcs, ends = self._arcs(cost), first_ends(self.stops)
        advice = "" if self.undirected else " (arcs are one-way unless the graph is undirected)"
        no_route: Sequence[str] = [
            no_graph_route(names[query[0]], names[query[-1]], advice) for query in self.stops
        ]
        if legs > 1:
            no_route = NoGraphRoute(self.stops, names, arcs.tail, arcs.head, advice)
        if not are_plain(self.stops):
            arcs, ends = through_stops(arcs, self.stops)
        is_symmetric = self.undirected and are_plain(self.stops)
        network, order = graph_network(arcs.nodes, arcs.tail, arcs.head, arcs.cost, is_symmetric)
        node_ids = None if names.dtype == object else names
        naming = GraphNaming(Numbering(len(names), legs), node_ids, arcs.given[order])
        return RouteSolver([Trip(network, *pair) for pair in ends], no_route, setup.prune, naming)

    def _arcs(self, cost: np.ndarray) -> Arcs:
        tail, head = self.edges.tail, self.edges.head
        given = self.edges.numbered(np.arange(len(tail)))
        if self.undirected:
            tail, head = np.r_[tail, head], np.r_[head, tail]
            cost, given = np.r_[cost, cost], np.r_[given, given]
        return Arcs(len(self.edges.names), tail, head, cost, given)
