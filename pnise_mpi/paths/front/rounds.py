"""One round of work on some boxes: bound, fill the staircase, try to finish, or else divide."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...nise.box_tasks import Allowance, Part
from ...nise.boxes import Goal, is_under
from ..networks.network import Trip, reverse
from ..teams.team import Team
from .aiming import Profile, sector_starts
from .band import Band, narrowed
from .bounding import BandBounds
from .core import core_arcs
from .forks import branches
from .labels import Test
from .straightening import free_arcs, straightened
from .tuning import Tuning
from .workspace import LABEL_BYTES, LabelSearch, Routes

MOST_EFFORT = 150  # Its growth stays finite.
ARCS_A_LIST = 8  # A core stores about one list of labels for this many arcs.


class Hint(NamedTuple):
    band: Band
    profile: Profile
    forks: int = 0  # How often the band has been cut.

    @property
    def nbytes(self) -> int:
        return self.band.nbytes


class Round:
    """If `run` raises, `found` and `boxes` still hold what it had reached."""

    def __init__(
        self,
        goal: Goal,
        part: Part,
        labels: LabelSearch,
        allowance: Allowance,
        trip: Trip,
        tuning: Tuning,
        team: Team,
    ) -> None:
        self.boxes = part.boxes
        self.found: list[Routes] = []
        self.work, self._trip, self._tuning, self._team = 0, trip, tuning, team
        self._goal, self._effort, self._labels = goal, part.effort, labels
        self.allowance, self._growth = allowance, tuning.growth ** min(part.effort, MOST_EFFORT)
        self._loss = 0.0  # What thinning the labels may add to a route's z2.

    def run(self, hint: Hint) -> list[Part]:
        """Returns what is left to do."""
        tuning = self._tuning
        if hint.band.working_bytes > self.allowance.memory:
            raise MemoryError("the band")
        given_arcs, given_boxes, self._forks = len(hint.band.steps), len(self.boxes), hint.forks
        bounds = self._bound(hint)
        self.work += given_arcs
        self._drop_unreached()
        if len(self.boxes) and (self._effort or given_arcs > 3 * tuning.core_arcs):
            self._fill()
            self._drop_unreached()
        if not len(self.boxes):
            return []
        self._loss = self._affordable_loss()
        caps = bounds.caps(self._label_limits(self._goal))
        self._quarters = np.array_split(np.arange(len(caps)), min(4, len(caps)))
        of_arc, of_node = bounds.sectors(caps, self._quarters)
        arcs = np.count_nonzero(of_arc)
        a_bit_of_each = np.uint16(sum(1 << int(sectors[0]) for sectors in self._quarters))
        overlap = np.bitwise_count(of_arc & a_bit_of_each).sum() / max(arcs, 1)
        count = 4 if arcs >= tuning.quartered_from and overlap <= tuning.most_overlap else 2
        try:
            if self._finish(of_arc, of_node):
                return []
        except MemoryError:
            if len(self.boxes) == 1:
                raise
            return self._divided(of_arc, count)
        if not self._effort or arcs <= tuning.stalled * given_arcs:
            are_few = len(self.boxes) < 2 * tuning.boxes_a_half
            return self._divided(of_arc, 1 if are_few else count)
        may_fork = (
            self._forks < tuning.most_forks
            and len(self.boxes) <= tuning.still_filling * given_boxes
            and (len(self.boxes) == 1 or np.ptp(bounds.profile.slopes) < tuning.unlike_slopes)
        )
        return (self._forked(of_arc) if may_fork else []) or self._divided(of_arc, count)

    def scout(self, hint: Hint) -> bool:
        """Only fill, from a band that may lack some of the boxes' routes; True if any is found."""
        self._bound(hint)
        self.work += len(hint.band.steps)
        self._fill()
        return len(self.found[-1].values) > 0

    def _bound(self, hint: Hint) -> BandBounds:
        limits = self._goal.limits(self.boxes)
        self._bounds = BandBounds(self._team, hint.band, limits, hint.profile)
        return self._bounds

    def _finish(self, of_arc: np.ndarray, of_node: np.ndarray) -> bool:
        """Search every usable arc, unless another round of narrowing seems cheaper."""
        arcs, tuning = np.count_nonzero(of_arc), self._tuning
        if arcs > (tuning.density * np.count_nonzero(of_node) + tuning.core_arcs) * self._growth:
            return False
        patience = float(tuning.labels_an_arc * arcs + tuning.least_patience) * self._growth
        return self._search(self._goal, of_arc != 0, of_node, None, patience)

    def _fill(self) -> None:
        """Most of a triangle's height goes once a few good routes are known in it."""
        goal, bounds, tuning, z1 = self._goal, self._bounds, self._tuning, self.boxes[:, 0]
        least_z1 = goal.corners[goal.edges_under(self.boxes[:1])[0], 0]
        if len(z1) > 3:
            least_z1 = max(least_z1, z1[0] - (z1[-1] - z1[0]))
        # More points than the tolerance needs lower the boxes, and so shorten the proof.
        finer = replace(goal, tolerance=goal.tolerance / min(2**self._effort, tuning.finest))
        count = tuning.core_arcs * self._growth
        core = core_arcs(bounds, finer.limits(self.boxes), least_z1, int(count))
        room = (self.allowance.memory - bounds.band.working_bytes) / (2 * LABEL_BYTES)
        affordable = min(tuning.core_work, room * ARCS_A_LIST) / (np.count_nonzero(core) + 1)
        most_labels = min(tuning.core_labels * min(self._growth, 16), affordable)
        every_sector = (1 << len(sector_starts(self._label_limits(finer)))) - 1
        of_node = np.full(bounds.band.nodes, every_sector, np.uint16)
        self._search(finer, core, of_node, int(max(most_labels, 8)), np.inf)
        self.boxes = goal.left_open(self.boxes, self.found[-1].values)

    def _search(
        self,
        goal: Goal,
        arcs: np.ndarray,
        of_node: np.ndarray,
        most_labels: int | None,
        patience: float,
    ) -> bool:
        """Add the routes over these arcs that lie in the boxes; False if patience ran out."""
        bounds, limits = self._bounds, self._label_limits(goal)
        numbered = bounds.band
        if has_free_arcs := bounds.may_be_free and (is_free := free_arcs(numbered)).any():
            numbered = numbered._replace(steps=np.arange(len(is_free), dtype=np.uint32))
        band, nodes = narrowed(bounds.team, numbered.shared_with(bounds.team), arcs)
        test = Test(
            bounds.weights,
            bounds.caps(limits),
            bounds.from_source[nodes],
            of_node[nodes],
            self._loss / max(bounds.most_arcs, 1),
            most_labels or 1 << 62,
        )
        memory = self.allowance.memory - bounds.band.working_bytes
        allowance = self.allowance._replace(memory=memory)
        is_done = self._labels.run(band, reverse(band.arcs), test, allowance, patience)
        self.work += self._labels.work // 16  # A label takes about this share of an arc's time.
        if is_done:
            points = self._labels.points()
            wanted = self._wanted(goal, points, np.flatnonzero(is_under(points, limits)))
            routes = self._labels.routes(band, wanted, memory)
            if has_free_arcs:
                routes = straightened(routes, bounds.band, is_free, self._trip)
                routes = routes._replace(steps=bounds.band.steps[routes.steps])
            self.found.append(routes)
        return is_done

    def _wanted(self, goal: Goal, points: np.ndarray, new: np.ndarray) -> np.ndarray:
        """Of the `new` points, those that the goal needs."""
        if (optimised := goal.optimised) is not None:
            return new[-3:] if optimised else new[:3]  # Summed anew, the best may miss the budget.
        step1, step2 = goal.tolerance * goal.error_unit - (0, self._loss)
        if step1 > 0 and step2 > 0:  # The least z1 of each step of z2, then the reverse.
            new = new[np.diff(points[new, 1] // step2, prepend=np.inf) != 0]
            new = new[np.diff(points[new, 0] // step1, append=np.inf) != 0]
        return new

    def _label_limits(self, goal: Goal) -> np.ndarray:
        """A route under a limit may be stood for by a label that thinning left a little worse."""
        return goal.limits(self.boxes) + np.array([0, self._loss])

    def _affordable_loss(self) -> float:
        """Any loss raises the limits by as much, so it must be small beside their slack too."""
        goal, bounds = self._goal, self._bounds
        slack = goal.limits(self.boxes) @ bounds.weights - bounds.optima
        in_z2 = (slack[:, 1:] / np.maximum(bounds.weights[1, 1:], 1e-150)).min(axis=1).max()
        return self._tuning.label_loss * float(
            max(min(goal.tolerance * goal.error_unit[1], in_z2), 0)
        )

    def _drop_unreached(self) -> None:
        self.boxes = self.boxes[self._bounds.reaches(self._goal.limits(self.boxes))]

    def _forked(self, of_arc: np.ndarray) -> list[Part]:
        bounds, limits = self._bounds, self._label_limits(self._goal)
        return [
            Part(self.boxes, self._effort + 1, Hint(band, bounds.profile, self._forks + 1))
            for band in branches(bounds, of_arc != 0, limits)
        ]

    def _divided(self, of_arc: np.ndarray, count: int) -> list[Part]:
        starts = np.r_[sector_starts(self._label_limits(self._goal)), len(self.boxes)]
        groups = np.array_split(np.arange(len(self._quarters)), min(count, len(self._quarters)))
        effort = self._effort + (
            self._tuning.effort_alone if len(self.boxes) == 1 and self._effort else 1
        )
        parts = []
        for group in groups:
            sectors = np.concatenate([self._quarters[index] for index in group])
            is_used = of_arc & np.uint16((1 << sectors).sum()) != 0
            band = narrowed(self._bounds.team, self._bounds.band, is_used)[0]
            boxes = self.boxes[starts[sectors[0]] : starts[sectors[-1] + 1]]
            parts.append(Part(boxes, effort, Hint(band, self._bounds.profile, self._forks)))
        return parts
