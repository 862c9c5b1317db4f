"""Pricing lines that follow a graph's arcs from node to node."""

import json
from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

from ...problems.edges import Edges
from ..showing.route_lines import Ground
from ..wording import counted
from .drawn import Line
from .ends import ON_A_NODE_METRES
from .prices import Price
from .wording import length_text


class GraphPrices:
    """Nodes that lie at one point are one *place*, since a line cannot tell them apart."""

    def __init__(self, problem: Any, ground: Ground) -> None:
        from scipy.spatial import KDTree

        edges, self._ground, xy = problem.edges, ground, node_places(problem.edges, ground)
        placed = np.flatnonzero(~np.isnan(xy[:, 0]))
        self._xy, inverse = np.unique(xy[placed], axis=0, return_inverse=True)
        self._tree, places = KDTree(self._xy), np.full(len(xy), -1)
        places[placed] = inverse
        tail, head = edges.tail, edges.head
        if problem.undirected:
            tail, head = np.r_[tail, head], np.r_[head, tail]
        self._edges, self._tail, self._head, self._places = edges, tail, head, places
        # With no other clue, the parallel arc to take is the cheapest on the objectives' scales.
        self._size = edges.cost @ (1 / np.maximum(edges.cost.sum(axis=0), 1e-300))

    def price(self, line: Line, query: int) -> Price:
        edges, ground = self._edges, self._ground
        stated, taken, guesses, astray = _stated_arcs(line), [], 0, 0.0
        for part in line.parts:
            places = self._tree.query(part)[1]
            reach = ON_A_NODE_METRES if ground.crs else 1e-6
            on_nodes = np.flatnonzero(ground.metres(part, self._xy[places]) <= reach).tolist()
            between, metres = self._arcs_among(places[on_nodes]), ground.metres(part[:-1], part[1:])
            for first, last in pairwise(on_nodes):
                if arcs := between.get((places[first], places[last])):
                    arcs = [arc for arc in arcs if edges.numbered(np.array(arc)) in stated] or arcs
                    taken.append(min(arcs, key=lambda arc: self._size[arc % len(self._size)]))
                    guesses += len(np.unique(edges.cost[np.mod(arcs, len(self._size))], axis=0)) > 1
                    metres[first:last] = 0
            astray += float(metres.sum())
        arcs_taken = np.array(taken, int)
        nodes = np.column_stack([self._tail[arcs_taken], self._head[arcs_taken]]).ravel()
        z = edges.cost[arcs_taken % len(edges.cost)].sum(axis=0)
        price = Price(z, off_map_m=astray, nodes=nodes if edges.labels else edges.names[nodes])
        if astray:
            price.z = z if taken else z * np.nan
            price.faults.append(f"runs for {length_text(astray, ground)} along no arc, at no cost")
        if guesses:
            price.faults.append(f"is given the cheapest parallel arc at {counted(guesses, 'step')}")
        return price

    def _arcs_among(self, places: np.ndarray) -> dict[tuple[int, int], list[int]]:
        is_near = np.isin(self._places, places)
        between = defaultdict(list)
        for arc in np.flatnonzero(is_near[self._tail] & is_near[self._head]).tolist():
            between[self._places[self._tail[arc]], self._places[self._head[arc]]].append(arc)
        return between


def node_places(edges: Edges, ground: Ground) -> np.ndarray:
    """(nodes, 2), with NaN for a node that has no coordinates."""
    known = ground.places or {}
    return np.array([known.get(str(name), (np.nan, np.nan)) for name in edges.names.tolist()])


def _stated_arcs(line: Line) -> list[int]:
    """An exported route lists its arcs."""
    stated: Any = line.fields.get("solution")
    try:
        return list((json.loads(stated) if isinstance(stated, str) else stated)["arcs"])
    except (ValueError, TypeError, KeyError, IndexError):
        return []
