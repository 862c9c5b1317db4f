"""A case is a map, its stops and a way to solve it, all drawn from a seed and a number."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from .graphs import draw_graph, draw_near_ties
from .networks import Map, Stops
from .rasters import draw_raster

MODES = {"plain": 0.45, "tolerance": 0.17, "stopped": 0.08, "pareto": 0.17, "budget": 0.13}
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


def draw_case(seed: int, number: int, largest: int) -> Case:
    random = np.random.default_rng([seed, number])
    mode, draw_map = _pick(random, MODES), _pick(random, MAPS)
    options = _options(random, mode)
    if draw_map is draw_raster and random.random() < 0.3:
        options["network"] = str(random.choice(["csr", "raster"]))

    if mode in ("pareto", "budget") or not options.get("prune", True):
        side = int(random.integers(3, 90 if "tolerance" in options else 45))
    else:  # Only a large map fills the tiles and queues.
        side = int(random.integers(180, 301) if random.random() < 0.3 else random.integers(3, 90))
    while True:
        terrain: Map = draw_map(random, min(side, largest), 2)
        if len(terrain.places) > 1:
            break
    if draw_map is draw_near_ties:
        return Case(terrain, [_chain_ends(terrain)], mode, options, random)
    return Case(terrain, _queries(random, terrain.places), mode, options, random)


def _pick(random: Generator, chances: dict[Any, float]) -> Any:
    return list(chances)[random.choice(len(chances), p=list(chances.values()))]


def _options(random: Generator, mode: str) -> dict[str, Any]:
    options: dict[str, Any] = {}
    if mode == "pareto":
        options["pareto"] = True
    if mode == "stopped":
        options["max_solutions"] = int(random.integers(2, 12))
    if mode == "tolerance" or (mode in ("pareto", "budget") and random.random() < 0.35):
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
