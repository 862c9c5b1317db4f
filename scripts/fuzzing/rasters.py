"""Random raster problems, and their arcs as the manual defines them."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.ndimage import correlate

import pnise_mpi

from .networks import ArcList, Stops, cost_arguments, ends_of
from .terrains import draw_layers, hills, rubble

CELL = 30.0  # Metres from one column to the next.
RULE_CHANCE = 0.07


@dataclass
class RasterMap:
    title: str
    layers: np.ndarray
    radius: int
    aspect: float  # A cell's height over its width.
    rules: dict[str, Any]  # Arguments of `raster_problem`.

    def problem(self, queries: list[Stops], folder: Path) -> Any:
        def cells(stop: np.ndarray) -> list[tuple[int, int]]:
            return [divmod(node, self.layers.shape[2]) for node in stop.tolist()]

        return pnise_mpi.raster_problem(
            *cost_arguments(self.layers),
            **ends_of(queries, cells),
            radius=self.radius,
            transform=(CELL, 0, 0, 0, -CELL * self.aspect, 0),
            **self.rules,
        )

    @cached_property
    def places(self) -> np.ndarray:
        return np.flatnonzero(~np.isnan(self._ground[0]))

    @property
    def objectives(self) -> int:
        return len(self.layers)

    @property
    def states(self) -> int:
        """With turns, a cell has one for setting out, and one for each move that enters it."""
        return 1 if self._turns is None else 1 + len(self._moves)

    def arcs(self) -> ArcList:
        cell, move = np.nonzero(~np.isnan(self._costs[0]))
        head = cell + (self._moves @ (self.layers.shape[2], 1))[move]
        costs = self._costs[:, cell, move]
        if self._turns is None:
            return ArcList(self.layers[0].size, cell, head, costs)
        state, arc = np.nonzero(~np.isnan(self._turns[0][:, move]))
        return ArcList(
            self.layers[0].size * self.states,
            cell[arc] * self.states + state,
            head[arc] * self.states + move[arc] + 1,
            costs[:, arc] + self._turns[:, state, move[arc]],
        )

    def price(self, route: Any) -> np.ndarray:
        """NaN if the route breaks a rule."""
        steps = np.diff(np.divmod(route.nodes, self.layers.shape[2])).T
        step, move = np.nonzero((steps[:, None] == self._moves).all(axis=2))
        total = self._costs[:, route.nodes[step], move].sum(axis=1)
        if self._turns is not None:
            total += self._turns[:, move[:-1] + 1, move[1:]].sum(axis=1)
        return total if len(step) == len(steps) else total * np.nan

    @cached_property
    def _moves(self) -> np.ndarray:
        steps = np.argwhere(np.ones((5, 5))) - 2
        return steps[np.isin((steps**2).sum(axis=1), (1, 2, 5)[: self.radius + 1])]

    @cached_property
    def _ground(self) -> np.ndarray:
        """The layers after barriers and the width."""
        closed = np.isnan(self.layers).any(axis=0) | self.rules.get("barriers", False)
        layers = np.where(closed, np.nan, self.layers)
        if "width" not in self.rules:
            return layers
        down, right = np.indices((9, 9)) - 4
        disc = (CELL * np.hypot(down * self.aspect, right) <= self.rules["width"] / 2).astype(float)
        sums = correlate(layers, disc[None], mode="constant")
        return sums / correlate(np.ones(closed.shape), disc, mode="constant")

    @cached_property
    def _costs(self) -> np.ndarray:
        """(objectives, cells, moves); NaN where a move is closed."""
        ground, costs = self._ground, []
        for down, right in self._moves.tolist():
            crossed = [(0, 0), (down, right)]
            if abs(down * right) == 2:
                middle = np.array([down, right]) / 2
                crossed += [tuple(rounded(middle).astype(int)) for rounded in (np.floor, np.ceil)]
            length = np.hypot(down * self.aspect, right)
            cost = sum(_beside(ground, *cell) for cell in crossed) / len(crossed) * length
            if abs(down * right) == 1:
                sides = np.isnan([_beside(ground[0], down, 0), _beside(ground[0], 0, right)])
                cost = np.where(sides.all(axis=0), np.nan, cost)
            if (heights := self.rules.get("elevation")) is not None:
                grade = 100 * np.abs(_beside(heights, down, right) - heights) / (CELL * length)
                cost = np.where(grade <= self.rules["max_grade"], cost, np.nan)
            costs.append(cost)
        return np.stack(costs, axis=-1).reshape(len(ground), -1, len(costs))

    @cached_property
    def _turns(self) -> np.ndarray | None:
        """(objectives, states, moves); NaN where a turn is too sharp."""
        if not {"max_turn", "turn_cost"} & self.rules.keys():
            return None
        headings = self._moves @ (1j * self.aspect, 1)
        angles = np.abs(np.angle(headings * headings[:, None].conj(), deg=True))
        angles = np.vstack([np.zeros(len(headings)), angles.round(13)])
        angles[angles > self.rules.get("max_turn", 180) + 1e-9] = np.nan
        return np.multiply.outer(self.rules.get("turn_cost", np.zeros(len(self.layers))), angles)


def draw_raster(random: Generator, side: int, objectives: int) -> RasterMap:
    def chance() -> bool:
        return random.random() < RULE_CHANCE

    radius = int(random.choice([0, 0, 1, 1, 2]))
    rules: dict[str, Any] = {}
    if chance():
        rules["max_turn"] = float(random.choice([45, 60, 90, 135]))
    if chance():
        rules["turn_cost"] = random.choice([0, 0.01, 1], objectives).tolist()
    if rules:  # Turns multiply the network.
        side = min(side, 120 // 2**radius)
    rows, columns = random.integers(max(side * 2 // 3, 2), side + 1, 2).tolist()
    if random.random() < 0.04:
        rows = int(random.integers(1, 4))
    layers, name = draw_layers(random, (rows, columns), objectives)
    if chance():
        rules["barriers"] = rubble(random, (rows, columns))
    if chance() and columns > 2:  # A width that covers the whole map is refused.
        rules["width"] = CELL * random.uniform(2, 5)
    if chance():
        rules |= {"elevation": hills(random, (rows, columns)), "max_grade": random.uniform(2, 12)}
    aspect = float(random.choice([0.5, 1.25])) if chance() else 1.0
    title = f"{rows} x {columns} {name}, " + ", ".join([f"radius {radius}", *rules])
    return RasterMap(title, layers, radius, aspect, rules)


def _beside(values: np.ndarray, down: int, right: int) -> np.ndarray:
    """Each cell's neighbour, or NaN beyond the edge."""
    *others, rows, columns = values.shape
    padded = np.full((*others, rows + 4, columns + 4), np.nan)
    padded[..., 2:-2, 2:-2] = values
    return padded[..., 2 + down : 2 + down + rows, 2 + right : 2 + right + columns]
