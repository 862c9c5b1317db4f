"""One task: splitting a region, depth first, until its parts are finished or it has done enough."""

from collections.abc import Sequence

import numpy as np

from ...nise.envelope.solver import Region
from ..corridors.blend import rounding_slack
from ..solver import RouteSolver
from .braid import HEAD_MASK, Braid
from .copying import copy_out
from .excess import pack, passing
from .finishing import Finds
from .gaps import GapFinder, Gaps
from .narrow import BraidSearch
from .packing import Packer, places_in
from .parts import Corridor, Part, Tips
from .polytope import SAME
from .wide import BlendSearch, Path

# Work is counted, not timed, so that tasks do not depend on the machine. Its unit is a node of a
# search by tiles, and a task does about as much as one such search of a wide corridor.
TASK_WORK, STEP_WORK = 300_000, 3000
PLAIN_NODE_WORK, FINISHING_WORK = 3, 1 / 12
BRAID_OVERTIME = 8  # Braids are large to send and quick to finish.


class Workspace:
    """What one rank searches with."""

    def __init__(self, pairs: Sequence[RouteSolver], objectives: int) -> None:
        self.wide, self.narrow = BlendSearch(pairs, objectives), BraidSearch(objectives)
        self.finder = GapFinder(objectives)


class Surveyor:
    """`search` hands the routes that it finds to `packer`."""

    def __init__(self, workspace: Workspace, query: int, slack: np.ndarray) -> None:
        self._wide, self._narrow, self._finder = workspace.wide, workspace.narrow, workspace.finder
        self._query, self._slack = query, slack
        self._trip = self._wide.solver.trips[query]
        self._network = self._trip.network
        self._rounding = rounding_slack(self._network.nodes)
        self._stack: list[Part] = []
        self._close_enough: list[Region] = []
        self.packer, self.work = Packer(len(slack)), 0.0

    def search(self, region: Region) -> list[Region]:
        """Returns the regions that are left."""
        if region.hint is None:
            self._open(region.weights / region.weights.sum(axis=1, keepdims=True))
        else:
            self._stack.append(region.hint)
            while self._stack and self._has_time():
                self._advance(self._stack.pop())
        left = [Region(part.tips.weights, part.gaps.bounds, part) for part in self._stack]
        return self._close_enough + left

    def _has_time(self) -> bool:
        is_in_braid = isinstance(self._stack[-1].ways, Braid)
        return self.work < TASK_WORK * (BRAID_OVERTIME if is_in_braid else 1)

    def _advance(self, part: Part) -> None:
        self.work += STEP_WORK
        if isinstance(part.ways, Corridor):
            self._split_corridor(part, part.ways)
        elif isinstance(part.ways, Braid):
            self._narrow.begin(part.ways)
            if not (part.tips.is_small(len(part.ways.tail)) and self._finish(part, part.ways)):
                self._split_braid(part, part.ways)
        else:
            self._copy_out(part, part.ways)

    def _open(self, weights: np.ndarray) -> None:
        nodes = np.arange(self._network.nodes, dtype=np.uint32)
        corridor = Corridor(nodes, np.empty((len(weights), len(nodes)), np.uint16))
        paths = [self._wide.best_path(self._query, weight) for weight in weights]
        points, units = np.array([path.z for path in paths]), np.empty(len(weights))
        for tip, (weight, path) in enumerate(zip(weights, paths, strict=True)):
            excess = corridor.excess[tip]
            _, units[tip], progress = self._measure(weight, points, nodes, excess)
            points[tip] = self._hand_in_path(weight, path, nodes[excess == 0])
        self._add_corridor(Tips(weights, units), points, corridor, progress)

    def _split_corridor(self, part: Part, corridor: Corridor) -> None:
        weight, points = part.gaps.split_at @ part.tips.weights, part.points
        nodes, new = corridor.nodes, np.empty(len(corridor.nodes), np.uint16)
        path, unit, progress = self._measure(weight, points, nodes, new)
        if path:
            points = np.vstack([points, self._hand_in_path(weight, path, nodes[new == 0])])
        for tip, tips in part.tips.around(part.gaps.split_at, unit, not path):
            excess = corridor.excess.copy()
            excess[tip] = new
            self._add_corridor(tips, points, Corridor(nodes, excess), progress)

    def _measure(
        self, weight: np.ndarray, points: np.ndarray, nodes: np.ndarray, excess: np.ndarray
    ) -> tuple[Path | None, float, np.ndarray]:
        """Write the excesses. Return any path that beats `points`, their unit, and the progress."""
        least, unit = _least_and_unit(points, weight)
        path, through, progress = self._wide.measure(self._query, weight, nodes, 2 * unit)
        optimum = min(least, path.z @ weight) if path else least
        pack(through, optimum * (1 + self._rounding), unit, excess)
        self.work += len(nodes) * (1 if self._network.tiling else PLAIN_NODE_WORK)
        return path if optimum < least * (1 - SAME) else None, unit, progress

    def _copy_out(self, part: Part, nodes: np.ndarray) -> None:
        braid = copy_out(self._wide, self._query, nodes)
        self._narrow.begin(braid)
        self.work += len(braid.tail)
        for tip, (weight, unit) in enumerate(zip(*part.tips[:2], strict=True)):
            best = self._narrow.measure(braid, weight, self._rounding, unit, braid.excess[tip])
            if best is None:
                return
            braid.routes[best.strands] |= 1 << tip
        self._add_braid(part.tips, part.points, braid)

    def _split_braid(self, part: Part, braid: Braid) -> None:
        weight, points = part.gaps.split_at @ part.tips.weights, part.points
        (least, unit), new = _least_and_unit(points, weight), np.empty(len(braid.tail), np.uint16)
        best = self._narrow.measure(braid, weight, self._rounding, unit, new)
        assert best is not None
        self.work += len(braid.tail) / 2
        if is_new := best.z[0] @ weight < least * (1 - SAME):
            self._hand_in(braid, best)
            points = np.vstack([points, best.z])
        for tip, tips in part.tips.around(part.gaps.split_at, unit, not is_new):
            excess, routes = braid.excess.copy(), braid.routes & ~np.uint8(1 << tip)
            excess[tip] = new
            routes[best.strands] |= 1 << tip
            self._add_braid(tips, points, braid._replace(excess=excess, routes=routes))

    def _finish(self, part: Part, braid: Braid) -> bool:
        weights = part.tips.weights
        allowed = weights @ self._slack
        finds, error, work = self._narrow.finish(braid, weights, part.points, allowed)
        self.work += work * FINISHING_WORK
        if finds and len(finds.z):
            self._hand_in(braid, finds)
        if error:
            self._close_enough.append(Region(weights, error * allowed))
        return finds is not None

    def _open_gaps(self, tips: Tips, points: np.ndarray) -> Gaps | None:
        """None if the region needs no more search."""
        weights = tips.weights
        gaps = self._finder.gaps(points @ weights.T, tips.units, weights @ self._slack)
        if 0 < gaps.error <= 1:
            self._close_enough.append(Region(weights, gaps.bounds))
        return gaps if gaps.error > 1 else None

    def _add_corridor(
        self, tips: Tips, points: np.ndarray, corridor: Corridor, progress: np.ndarray
    ) -> None:
        if not (gaps := self._open_gaps(tips, points)):
            return
        kept = np.flatnonzero(passing(corridor.excess, gaps.tests))
        ways: Corridor | np.ndarray
        if tips.is_narrow(len(kept) * self._network.arcs / self._network.nodes):
            ways = corridor.nodes[kept[progress[kept].argsort(kind="stable")]]
        else:
            ways = Corridor(corridor.nodes[kept], corridor.excess.take(kept, axis=1))
        self._stack.append(Part(tips, points[gaps.has_share], gaps, ways))

    def _add_braid(self, tips: Tips, points: np.ndarray, braid: Braid) -> None:
        if gaps := self._open_gaps(tips, points):
            smaller = self._narrow.narrowed(braid, tips.weights, tips.units, gaps.tests)
            tips = tips.after_keeping(len(smaller.tail), len(braid.tail))
            self._stack.append(Part(tips, points[gaps.has_share], gaps, smaller))

    def _hand_in_path(self, weight: np.ndarray, path: Path, ties: np.ndarray) -> np.ndarray:
        nodes, arcs, z = self._wide.undominated(self._query, weight, path, ties)
        self.packer.add_path(z, nodes, arcs)
        return z

    def _hand_in(self, braid: Braid, finds: Finds) -> None:
        if not self._network.has_turns:
            self.packer.add(finds, self._trip.source, braid.first_step, braid.steps)
            return
        for strands in np.split(finds.strands, finds.starts[1:-1]):  # Each must set out straight.
            heads = braid.steps[places_in(strands, braid.first_step)] & HEAD_MASK
            nodes, arcs, z = self._wide.path_of(self._query, heads)
            self.packer.add_path(z, nodes, arcs)


def _least_and_unit(points: np.ndarray, weight: np.ndarray) -> tuple[float, float]:
    values = points @ weight
    least = float(values.min())
    return least, least or float(values.max()) or 1.0
