"""Random graph problems."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

import pnise_mpi

from .networks import ArcList, Stops, cost_arguments, ends_of
from .terrains import draw_layers


@dataclass
class GraphMap:
    title: str
    tail: np.ndarray
    head: np.ndarray
    costs: np.ndarray  # (objectives, arcs)
    undirected: bool
    states = 1

    def problem(self, queries: list[Stops], folder: Path) -> Any:
        ends = ends_of(queries, np.ndarray.tolist)
        return pnise_mpi.graph_problem(
            self.tail, self.head, *cost_arguments(self.costs), **ends, undirected=self.undirected
        )

    @property
    def objectives(self) -> int:
        return len(self.costs)

    @cached_property
    def places(self) -> np.ndarray:
        return np.union1d(self.tail, self.head)

    def arcs(self) -> ArcList:
        nodes = int(self.places[-1]) + 1
        if not self.undirected:
            return ArcList(nodes, self.tail, self.head, self.costs)
        ends = np.r_[self.tail, self.head], np.r_[self.head, self.tail]
        return ArcList(nodes, *ends, np.tile(self.costs, 2))

    def price(self, route: Any) -> np.ndarray:
        """NaN if the route's arcs do not join its nodes."""
        tail, head, nodes = self.tail[route.arcs], self.head[route.arcs], route.nodes
        fits = (tail == nodes[:-1]) & (head == nodes[1:])
        fits |= self.undirected & (head == nodes[:-1]) & (tail == nodes[1:])
        return self.costs[:, route.arcs].sum(axis=1) * (1 if fits.all() else np.nan)


def draw_graph(random: Generator, side: int, objectives: int) -> GraphMap:
    """Streets on a grid, with some one-way, some gone, and some shortcuts, loops and twins."""
    side = min(side, 150)
    layers, name = draw_layers(random, (side, side), objectives)
    nodes = np.arange(side * side).reshape(side, side)
    extra = random.integers(nodes.size, size=(2, int(random.choice([1, side, 4 * side]))))
    tail = np.concatenate([nodes[:, :-1], nodes[:-1], extra[0]], axis=None)
    head = np.concatenate([nodes[:, 1:], nodes[1:], extra[1]], axis=None)
    if not (undirected := random.random() < 0.4):
        tail, head = np.r_[tail, head], np.r_[head, tail]
    chosen = random.integers(len(tail), size=int(len(tail) * random.uniform(1, 3)))
    tail, head = tail[chosen], head[chosen]
    costs = np.nan_to_num(layers.reshape(objectives, -1), nan=1e4)[:, head]
    costs *= random.integers(1, 3, costs.shape)
    return GraphMap(f"graph of {side} x {side} {name}", tail, head, costs, undirected)


def draw_near_ties(random: Generator, side: int, objectives: int) -> GraphMap:
    """A chain of parallel arcs, whose costs tie or nearly tie in one objective or another."""
    links = int(random.integers(1, 5))
    tail = np.arange(links).repeat(random.integers(2, 12, links))
    shape = (objectives, len(tail))
    steps = random.integers(0, 3, shape) * 10.0 ** random.integers(-9, 1, shape)
    costs = (steps + random.integers(0, 2, (objectives, 1))) * 10.0 ** random.integers(0, 9)
    is_spread = random.random(objectives) < 0.5
    costs[is_spread] = (10 ** random.uniform(0, 4, shape)).round()[is_spread]
    # The solver meets tied arcs in an order that depends on the nodes between them.
    middle = links + 1 + np.arange(len(tail))
    ends = np.r_[tail, middle], np.r_[middle, tail + 1]
    split = random.integers(0, 2, len(tail))
    return GraphMap(
        f"chain of {links} near ties", *ends, np.hstack([costs * split, costs * (1 - split)]), False
    )
