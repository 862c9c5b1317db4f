"""Which pair of a run a line belongs to, which way it runs, and the stops that it misses."""

import numpy as np

from ..showing.route_lines import Ground
from .drawn import Line
from .prices import Price
from .wording import length_text

ON_A_NODE_METRES = 0.5


class Ends:
    def __init__(self, ground: Ground, pair: str | None = None) -> None:
        description, self._ground = ground.description, ground
        self._stops = description.stops or [
            [np.array([node]) for node in ends] for ends in description.ends
        ]
        self._queries = [n for n, name in enumerate(description.queries) if pair in (None, name)]
        self._places = [self._placed(end) for end in (0, -1)]

    def oriented(self, line: Line) -> tuple[Line, int]:
        """The line from source to target, and the query whose ends are nearest to its own."""
        tips = line.parts[0][0], line.parts[-1][-1]
        misses = np.array(
            [self._misses(first, 0) + self._misses(last, -1) for first, last in (tips, tips[::-1])]
        )
        names = [self._ground.description.queries[query] for query in self._queries]
        if (stated := str(line.fields.get("pair"))) in names:
            place = names.index(stated)
        else:
            place = int(misses.min(axis=0).argmin())
        return line.backwards() if misses[:, place].argmin() else line, self._queries[place]

    def faults(self, line: Line, query: int, price: Price) -> list[str]:
        stops, passed = self._stops[query], price.nodes
        if price.stops:
            stops = [np.concatenate(nodes) for nodes in zip(stops, price.stops, strict=True)]
        sources, *between, targets = stops
        faults = [
            f"{verb} {length_text(miss, self._ground)} from the run's {end}"
            for verb, end, miss in (
                ("starts", "source", self._miss(line.parts[0][0], sources)),
                ("ends", "target", self._miss(line.parts[-1][-1], targets)),
            )
            if miss
        ]
        if passed is None:
            return faults
        reached = 0
        for number, stop in enumerate(between, 1):
            visits = np.flatnonzero(np.isin(passed, stop))
            if not len(visits):
                faults.append(f"misses via point {number}")
            elif visits[-1] < reached:
                faults.append(f"passes via point {number} out of order")
            else:
                reached = visits[visits.searchsorted(reached)]
        return faults

    def _placed(self, end: int) -> tuple[np.ndarray, np.ndarray]:
        """The places of every query's sources, or targets, and where each query's begin."""
        stops = [self._stops[query][end] for query in self._queries]
        return self._ground.xy(np.concatenate(stops)), np.cumsum([0, *map(len, stops[:-1])])

    def _misses(self, point: np.ndarray, end: int) -> np.ndarray:
        places, firsts = self._places[end]
        return np.minimum.reduceat(np.hypot(*(places - point).T), firsts)

    def _miss(self, point: np.ndarray, stop: np.ndarray) -> float:
        """The distance to the nearest of the nodes; 0 on one of them, or anywhere in its cell."""
        ground, places = self._ground, self._ground.xy(stop)
        metres = float(ground.metres(point[None], places).min())
        if not ground.description.grid:
            return metres * (metres > (ON_A_NODE_METRES if ground.crs else 1e-6))
        offsets = np.column_stack(ground.grid.position(*places.T)) - ground.grid.position(*point)
        return metres * bool(np.abs(offsets).max(axis=1).min() > 0.5 + 1e-6)
