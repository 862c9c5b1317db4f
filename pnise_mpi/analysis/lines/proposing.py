"""Finding, one after another, the cheapest route that keeps away from those already chosen.

That is a shortest path with a side constraint. A penalty on the length near the chosen routes
turns it into a trade-off of two costs, which is bisected as NISE would, towards the point where
the overlap becomes small enough. The best routes through single nodes, at the last penalty and at
none, then fill the gaps between the corners of that trade-off.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...result import Route
from ..comparing.weighted_network import Path
from .nearness import Zone, line_of
from .terrain import Terrain

ROUNDING = 1e-11  # Of a route's cost.
MOST_BISECTIONS = 8
CLOSE_ENOUGH = 1e-3  # Of the best route's cost.
# The first penalty is so high that all of the cost to spare buys only this share of overlap.
OVERLAP_PRICED = 0.02
# Multiples of the last penalty. The higher ones are tried only while the gap is not small.
GATEWAY_PENALTIES, SMALL_GAP = np.array([1, 2, 4]), 0.02
LONGER = 1.25  # An alternative may be longer than the best route, and so have more length near it.
MOST_GATEWAYS = 200
# Both searches agree on at least this share of a route's nodes, so no shorter stretch of it could
# be made cheaper: it has no spur or hairpin.
LEAST_PLATEAU = 0.06


class Wanted(NamedTuple):
    lines: int
    within: float  # As a share, like `overlap`.
    apart: float
    overlap: float


class Proposer:
    def __init__(self, terrain: Terrain, wanted: Wanted) -> None:
        self._terrain, self._wanted = terrain, wanted
        self._network, ahead, behind = terrain.reach
        self.best = self._network.best(ahead)
        self._limit = _just_above(self.best.cost * (1 + wanted.within))
        # Infinite where no route within the limit passes, which keeps later searches out.
        self._to_go = np.where(ahead + behind < self._limit, behind, np.inf)
        self._pool = list(self._gateways(ahead, self._to_go, self._limit))

    def others(self, first: Route) -> list[Route]:
        """Cheapest first. `first` is the best route, or one that ties with it."""
        ground = self._terrain.ground
        chosen: list[Path] = []
        most = chosen
        zones: list[Zone] = []
        while len(chosen) + 1 < self._wanted.lines:
            routes = [first, *(path.route for path in chosen)]
            newest = Zone.around(line_of(routes[-1], ground), self._wanted.apart, ground)
            zones = [*zones[: len(chosen)], newest]
            if (found := self._next(Zone.union(zones), routes)) is None:
                break
            # The search is not exact. If it finds a route that it had missed, that one goes first.
            chosen = [*(path for path in chosen if path.cost <= _just_above(found.cost)), found]
            most = chosen if len(chosen) >= len(most) else most
        return [path.route for path in most]

    def _next(self, zone: Zone, chosen: list[Route]) -> Path | None:
        terrain, marks = self._terrain, self._terrain.marks(zone)
        self._network = self._network.marked(marks)
        taken = {route.nodes.astype(np.int64).tobytes() for route in chosen}

        # If via points make even the best route meet itself, only each leg need be simple.
        leg_ends = [] if terrain.is_simple(chosen[0].nodes) else terrain.vias

        def is_apart(path: Path) -> bool:
            return (
                terrain.least_share(path.route, marks) <= self._wanted.overlap
                and path.route.nodes.tobytes() not in taken
                and zone.share_of(line_of(path.route, terrain.ground)) <= self._wanted.overlap
            )

        def cheapest() -> Path | None:
            self._pool.sort(key=lambda path: path.cost)
            fitting = (p for p in self._pool if p.cost <= self._limit and is_apart(p))
            return next((p for p in fitting if self._has_no_loop(p.route, leg_ends)), None)

        best = self._network.repriced(self.best)
        near, slope = self._bisect(best, is_apart)
        allowed = self._wanted.overlap * best.marked  # The best route is marked from end to end.
        # What a route with just that overlap would cost, if the trade-off had no gaps.
        least = near.cost + slope * max(near.marked - allowed, 0)
        found = cheapest()
        for penalty in slope * GATEWAY_PENALTIES:
            to_beat = found.cost if found else self._limit
            if to_beat - least <= SMALL_GAP * best.cost and penalty > slope:
                break
            bound = to_beat + penalty * allowed * LONGER
            ahead = self._network.distances(penalty, bound - self._to_go)
            behind = self._network.distances(penalty, bound - ahead, back=True)
            self._pool += self._gateways(ahead, behind, bound)
            found = cheapest()
        return found

    def _bisect(self, near: Path, is_apart: Callable[[Path], bool]) -> tuple[Path, float]:
        """Add corners to the pool. Returns the dearest that is too near, and the last penalty."""
        spare = max(self._limit - near.cost, 1e-6 * self._limit, 1e-100)
        penalty = spare / (OVERLAP_PRICED * (near.marked or 1))
        far = self._penalised(penalty, near)
        for _ in range(MOST_BISECTIONS):
            if far.cost <= near.cost or far.marked >= near.marked or near.cost > self._limit:
                break
            penalty = (far.cost - near.cost) / (near.marked - far.marked)
            between = self._penalised(penalty, near)
            gain = near.cost - between.cost + penalty * (near.marked - between.marked)
            if gain <= CLOSE_ENOUGH * self.best.cost:
                break
            near, far = (near, between) if is_apart(between) else (between, far)
        return near, penalty

    def _penalised(self, penalty: float, known: Path) -> Path:
        bound = _just_above(known.cost + penalty * known.marked)
        self._pool.append(self._network.best(self._network.distances(penalty, bound - self._to_go)))
        return self._pool[-1]

    def _gateways(self, ahead: np.ndarray, behind: np.ndarray, bound: float) -> Iterator[Path]:
        """The nodes of a *plateau* have one best route, and so one cost, which reveals them."""
        nodes = np.flatnonzero(behind < np.inf)
        through = ahead[nodes] + behind[nodes]
        order = np.argsort(through)
        firsts = np.flatnonzero(np.diff(through[order], prepend=-np.inf) > ROUNDING * bound)
        sizes = np.diff(firsts, append=len(order))
        wide = firsts[sizes >= LEAST_PLATEAU * len(self.best.nodes)]
        for node in nodes[order[wide[:MOST_GATEWAYS]]].tolist():
            path = self._network.through(node, ahead, behind)
            own = ahead[path.nodes] + behind[path.nodes]
            if (own >= ahead[node] + behind[node] - ROUNDING * bound).mean() >= LEAST_PLATEAU:
                yield path

    def _has_no_loop(self, route: Route, leg_ends: list[np.ndarray]) -> bool:
        rest = route.nodes
        for stop in leg_ends:
            end = int(np.isin(rest, stop).argmax())
            if not self._terrain.is_simple(rest[: end + 1]):
                return False
            rest = rest[end:]
        return self._terrain.is_simple(rest)


def _just_above(cost: float) -> float:
    return cost * (1 + ROUNDING) + 1e-300
