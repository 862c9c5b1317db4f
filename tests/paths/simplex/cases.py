"""Small hostile problems, each with its solver and an explicit graph for SciPy."""

from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from pnise_mpi import graph_problem
from pnise_mpi.problems.base import Setup
from pnise_mpi.problems.many_routes import many_raster_solver
from tests.oracles import raster_arc
from tests.paths.test_stops import moves_of

KINDS = ("classes", "noise", "equal", "sum", "length", "dollars", "free", "zero", "wild")


class Case(NamedTuple):
    solver: Any
    query: int
    arcs: list  # (tail, head, costs). The source is node 0, and the target node 1.
    costs_of: Any  # Of a Route, which it also checks.

    def optima(self, weights):
        """The least weighted cost at each row of `weights`."""
        tails, heads, costs = map(np.array, zip(*self.arcs, strict=True))
        size, found = max(tails.max(), heads.max(), 1) + 1, []
        for values in np.atleast_2d(weights) @ costs.T:
            order = values.argsort()  # SciPy would add parallel arcs up.
            best = order[np.unique((tails * size + heads)[order], return_index=True)[1]]
            matrix = csr_array((values[best], (tails[best], heads[best])), (size, size))
            found.append(dijkstra(matrix, indices=0)[1])
        return np.array(found)


def hostile_costs(random, kind, objectives, shape):
    costs = random.choice([1.0, 1.8, 5.8, 10], (objectives, *shape))
    if kind == "noise":
        costs = random.random(costs.shape)
    elif kind == "equal":
        costs[-1] = costs[0]
    elif kind == "sum":
        costs[-1] = costs[:2].sum(axis=0)
    elif kind == "length":
        costs[:, random.random(shape) < 0.7] = costs[-1] = 1
    elif kind == "dollars":
        costs[0] *= 1e9
        costs[-1] *= 1e-6
    elif kind == "free":
        costs[random.random(costs.shape) < 0.3] = costs[:, random.random(shape) < 0.3] = 0
    elif kind == "zero":
        costs[0] = 0
    elif kind == "wild":
        costs = 10 ** random.uniform(-3, 6, costs.shape)
    return costs


def raster_case(random, layers, radius, legs=1, has_turns=False, has_areas=False, prune=True):
    moves, (objectives, rows, columns) = moves_of(radius), layers.shape
    layers[-1].ravel()[1:-1][random.random(rows * columns - 2) < 0.08] = np.nan
    closed = np.where(np.isnan(layers[-1]), np.nan, layers)
    cell_arcs = {}
    for start, (move, step) in product(np.ndindex(rows, columns), enumerate(moves.tolist())):
        end = start[0] + step[0], start[1] + step[1]
        if costs := raster_arc([closed[0], *closed], start, end, radius):
            ends = start[0] * columns + start[1], end[0] * columns + end[1]
            cell_arcs[ends] = move, np.array(costs[1:])
    turn_costs = None
    if has_turns:
        degrees = np.degrees(np.angle((moves @ [1, 1j])[:, None] / (moves @ [1, 1j]))).round(6)
        turn_costs = np.abs(degrees)[..., None] * random.choice([0, 0.01, 0.1], objectives)
        turn_costs[np.abs(degrees) > 100] = np.nan
    cells = np.flatnonzero(np.isfinite(closed[0]))
    stops = [cells[:1], *random.choice(cells, (legs - 1, 1)), cells[-1:]]
    if has_areas:
        stops = [np.union1d(stop, random.choice(cells, 2)) for stop in stops]

    def costs_of(route):
        path, later = route.nodes.tolist(), 0
        assert path[0] in stops[0] and path[-1] in stops[-1]
        for stop in stops:
            later = next(place for place in range(later, len(path)) if path[place] in stop)
        steps = [cell_arcs[pair] for pair in pairwise(path)]
        turns = [turn_costs[a[0], b[0]] for a, b in pairwise(steps) if has_turns]
        return sum([*(step[1] for step in steps), *turns], np.zeros(objectives))

    queries, lengths = [[cells[-1:], cells[:1]], stops], np.hypot(*moves.T)[None]
    rest = queries, ["", "no way"], Setup(prune), None, turn_costs
    solver = many_raster_solver(list(layers), moves, lengths, *rest)
    return Case(solver, 1, _explicit(cell_arcs, stops, turn_costs, np.zeros(objectives)), costs_of)


def graph_case(random, kind, objectives, nodes, legs=1, undirected=False):
    """With loops, parallel arcs and dead ends. Nodes are named 100, 107 and so on."""
    tails = np.r_[np.arange(nodes - 1), random.integers(0, nodes, 3 * nodes)]
    heads = np.r_[np.arange(1, nodes), tails[nodes - 1 :] + random.integers(-2, 4, 3 * nodes)]
    heads, costs = heads.clip(0, nodes - 1), hostile_costs(random, kind, objectives, tails.shape)
    stops = [[0], *random.integers(0, nodes, (legs - 1, 1)).tolist(), [nodes - 1]]
    stops[0] += random.integers(0, 3, random.integers(2)).tolist()
    source, *via, target = ([100 + 7 * node for node in stop] for stop in stops)
    ends = {"source": source, "target": target, "via": via, "undirected": undirected}
    solver = graph_problem(100 + 7 * tails, 100 + 7 * heads, list(costs), **ends).build(Setup())

    def costs_of(route):
        path = ((route.nodes - 100) / 7).tolist()
        assert path[0] in stops[0] and all(set(stop) & set(path) for stop in stops)
        for step, arc in zip(pairwise(path), route.arcs, strict=True):
            assert step in [(tails[arc], heads[arc]), (heads[arc], tails[arc])][: 1 + undirected]
        return costs[:, route.arcs].sum(axis=1)

    free, given = np.zeros(objectives), [*zip(tails, heads, costs.T, strict=True)]
    given += [(head, tail, cost) for tail, head, cost in given if undirected]
    arcs = [(0, 2 + node, free) for node in stops[0]]
    for leg, (stop,) in enumerate(stops[1:]):
        first = 2 + leg * nodes
        arcs += [(first + tail, first + head, cost) for tail, head, cost in given]
        arcs.append((first + stop, 1 if leg == legs - 1 else first + nodes + stop, free))
    return Case(solver, 0, arcs, costs_of)


def _explicit(cell_arcs, stops, turn_costs, free):
    """Over nodes (leg, cell, the move that entered it or None)."""
    arcs = [("source", (0, cell, None), free) for cell in stops[0]]
    headings = [None] if turn_costs is None else [None, *range(len(turn_costs))]
    for (leg, stop), heading in product(enumerate(stops[1:]), headings):
        for cell in stop:
            after = "target" if leg == len(stops) - 2 else (leg + 1, cell, heading)
            arcs.append(((leg, cell, heading), after, free))
        for (tail, head), (move, costs) in cell_arcs.items():
            costs = costs if heading is None else costs + turn_costs[heading, move]
            if not np.isnan(costs[0]):
                entered = None if turn_costs is None else move
                arcs.append(((leg, tail, heading), (leg, head, entered), costs))
    number = {"source": 0, "target": 1}
    return [(*(number.setdefault(end, len(number)) for end in arc[:2]), arc[2]) for arc in arcs]
