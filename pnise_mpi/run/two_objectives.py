"""The method for two objectives: NISE for the corners, and then boxes if the run wants more."""

from collections.abc import Sequence
from itertools import accumulate, zip_longest

import numpy as np

from ..nise.box_tasks import Part
from ..nise.front_state import FrontPlan, FrontState
from ..nise.geometry import Probe, Weight
from ..nise.plan import Plan
from ..nise.state import NiseState
from ..nise.tasks import MOST_SAVED_BYTES, Solver, hint_bytes
from ..nise.whole_query import corners_state
from ..parallel.world import World
from ..result import Description, Frontier, Result, open_boxes_of, probes_of
from ..storage.result_file import SavedHints
from .frontiers import frontier_of
from .method import WatchedState
from .options import Options


class TwoObjectives:
    def __init__(
        self,
        solver: Solver,
        description: Description,
        options: Options,
        world: World,
        front_plan: FrontPlan | None,
    ) -> None:
        self._solver, self._description, self._options = solver, description, options
        self.plan = plan = Plan(
            len(description.queries),
            world.size,
            options.start,
            0.0 if front_plan else float(options.tolerance),  # Boxes need every corner.
            options.max_solutions and int(options.max_solutions),
            solver.accuracy,
            solver.scale,
            solver.prunes,
            has_teams=world.nodes == 1 and solver.team_bytes(1) > 0,
            takes_turns=world.nodes == 1 and solver.takes_turns,
        )
        self._corners = [corners_state(q, plan, solver) for q in range(plan.queries)]
        self._fronts = [FrontState(state, front_plan) for state in self._corners if front_plan]

    @property
    def states(self) -> Sequence[WatchedState]:
        return self._fronts or self._corners

    def frontiers(self) -> list[Frontier]:
        return [
            frontier_of(state, front, self._description, self._options)
            for state, front in zip_longest(self._corners, self._fronts)
        ]

    def saving_seconds(self) -> float:
        return 0.0

    def saved_hints(self) -> SavedHints:
        """Those of the open intervals, smallest first."""
        found = [
            ((state.query, row), hints)
            for state in self._corners
            if state.hints
            for row, probe in enumerate(state.probes)
            if (hints := state.hints.get(probe.weight))
        ]
        found.sort(key=lambda entry: hint_bytes(entry[1]))
        totals = accumulate(hint_bytes(hints) for _, hints in found)
        return {
            key: tuple(hint.arrays() if hint else None for hint in hints)
            for (key, hints), total in zip(found, totals, strict=True)
            if total <= MOST_SAVED_BYTES
        }

    def restore(self, previous: Result, hints: SavedHints) -> None:
        for state, frontier in zip(self._corners, previous.frontiers, strict=True):
            self._restore_corners(state, frontier, hints)
        for front, frontier in zip(self._fronts, previous.frontiers, strict=False):
            self._restore_front(front, frontier, previous.info["options"]["tolerance"])
            front.begin_if_ready(len(previous.trace) - 1)

    def _restore_corners(self, state: NiseState, frontier: Frontier, hints: SavedHints) -> None:
        state.failure = frontier.failure
        for row, (w1, w2, z1, z2, index) in enumerate(probes_of(frontier).tolist()):
            weight = Weight(w1, w2)
            state.probes.append(Probe(weight, z1, z2))
            if index >= 0:
                state.solutions[weight] = frontier.solutions[int(index)]
            if saved := hints.get((state.query, row)):
                left, right = (self._solver.hint_from(end) if end else None for end in saved)
                state.hints[weight] = left, right

    def _restore_front(self, front: FrontState, frontier: Frontier, old_tolerance: float) -> None:
        description, options = self._description, self._options
        added = np.setdiff1d(np.arange(len(frontier)), probes_of(frontier)[:, 4].astype(int))
        values = np.column_stack([frontier.z1, frontier.z2])[added]
        # What was finished for another goal, or for a wider tolerance, is not finished for this.
        is_same_goal = (frontier.scope, frontier.budget) == (options.scope, options.budget)
        is_as_exact = options.tolerance >= old_tolerance
        rows = open_boxes_of(frontier) if is_same_goal and is_as_exact else None
        front.resume(
            (values - description.constants) * description.signs,
            [frontier.solutions[index] for index in added],
            None if rows is None else _parts(rows),
        )


def _parts(rows: np.ndarray) -> list[Part]:
    groups = np.split(rows, np.flatnonzero(np.diff(rows[:, 2])) + 1) if len(rows) else []
    return [Part(group[:, :2].copy(), int(group[0, 3])) for group in groups]
