"""A case is a map, its stops and a way to solve it, all drawn from a seed and a number."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.random import Generator

from .graphs import draw_graph, draw_near_ties
from .networks import Map, Stops
from .rasters import RasterMap, draw_raster
from .windows import FiledMap

MODES = {"plain": 0.45, "tolerance": 0.17, "stopped": 0.08, "pareto": 0.17, "budget": 0.13}
FRONT_MODES = ("pareto", "budget")
KINDS = {"two": 0.7, "many": 0.18, "windows": 0.12}
OBJECTIVES = {1: 0.1, 3: 0.6, 4: 0.24, 5: 0.03, 6: 0.03}
LARGEST_SIDES = {3: 45, 4: 12, 5: 5, 6: 4}  # Corners multiply with the objectives.
MAPS = {draw_raster: 0.74, draw_graph: 0.13, draw_near_ties: 0.13}


@dataclass
class Case:
    map: Map
    queries: list[Stops]
    mode: str
    options: dict[str, Any]  # Of `solve`.
    random: Generator  # For what is drawn later.

    def __str__(self) -> str:
        stops = " | ".join(" > ".join(map(str, stops)) for stops in self.queries)
        return f"{self.mode} {self.options}; {self.map.title}; nodes {stops}"


def draw_case(seed: int, number: int, largest: int, kind: str | None = None) -> Case:
    kind = kind or _pick(np.random.default_rng([seed, number, 1]), KINDS)
    random = np.random.default_rng([seed, number])
    is_many = kind == "many" or (kind == "windows" and random.random() < 0.15)
    objectives = _pick(random, OBJECTIVES) if is_many else 2
    mode, draw_map = _pick(random, MODES), _pick(random, MAPS)
    if is_many and mode in FRONT_MODES:
        mode = "plain"
    if kind == "windows":
        draw_map = draw_raster
    options = _options(random, mode, objectives)
    if draw_map is draw_raster and random.random() < 0.3:
        options["network"] = str(random.choice(["csr", "raster"]))

    side = _side(random, mode, options, objectives)
    while True:  # Routes take only a part of a windowed map.
        terrain: Map = draw_map(
            random, min(side * (1 + 2 * (kind == "windows")), largest), objectives
        )
        if len(terrain.places) > 1:
            break
    if draw_map is draw_near_ties:
        return Case(terrain, [_chain_ends(terrain)], mode, options, random)
    if kind != "windows":
        return Case(terrain, _queries(random, terrain.places), mode, options, random)
    filed = FiledMap(**{field.name: getattr(terrain, field.name) for field in fields(RasterMap)})
    return Case(filed, _queries(random, _nearby(random, filed)), mode, options, random)


def _side(random: Generator, mode: str, options: dict[str, Any], objectives: int) -> int:
    if objectives > 2:
        return int(random.integers(3, LARGEST_SIDES[objectives] + 1))
    if mode in FRONT_MODES or not options.get("prune", True):
        return int(random.integers(3, 90 if "tolerance" in options else 45))
    # Only a large map fills the tiles and queues.
    return int(random.integers(180, 301) if random.random() < 0.3 else random.integers(3, 90))


def _nearby(random: Generator, raster: RasterMap) -> np.ndarray:
    """Open cells in a small part of the map, and at times one far away."""
    _, rows, columns = raster.layers.shape
    cells = np.column_stack(np.divmod(raster.places, columns))
    reach = random.uniform(1, 2 + max(rows, columns) / 8)
    is_near = np.abs(cells - random.choice(cells)).max(axis=1) <= reach
    is_near[random.integers(len(cells))] |= random.random() < 0.2
    return raster.places[is_near]


def _pick(random: Generator, chances: dict[Any, float]) -> Any:
    return list(chances)[random.choice(len(chances), p=list(chances.values()))]


def _options(random: Generator, mode: str, objectives: int) -> dict[str, Any]:
    options: dict[str, Any] = {}
    if mode == "pareto":
        options["pareto"] = True
    if mode == "stopped":
        options["max_solutions"] = max(int(random.integers(2, 12)), objectives)
    if mode == "tolerance" or (mode in FRONT_MODES and random.random() < 0.35):
        options["tolerance"] = float(random.choice([0.2, 0.05, 0.02, 0.005, 0.001]))
    if random.random() < 0.08:
        options["prune"] = False
    if random.random() < 0.2:
        options["start"] = str(random.choice(["simple", "enhanced"]))
    return options


def _queries(random: Generator, places: np.ndarray) -> list[Stops]:
    def stop() -> np.ndarray:
        return np.unique(random.choice(places, 1 if random.random() < 0.85 else 5))

    via = [stop() for _ in range(random.choice(3, p=[0.9, 0.07, 0.03]))]
    queries = [[stop(), *via, stop()] for _ in range(1 if random.random() < 0.93 else 3)]
    if random.random() < 0.6:
        queries[0] = [places[:1], *via, places[-1:]]
    return queries


def _chain_ends(chain: Map) -> Stops:
    arcs = chain.arcs()
    return [np.setdiff1d(arcs.tail, arcs.head), np.setdiff1d(arcs.head, arcs.tail)]
