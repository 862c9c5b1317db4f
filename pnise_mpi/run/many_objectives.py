"""The method for one objective, or for three and more: a search over the weights."""

import logging
from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..nise.envelope.findings import Findings
from ..nise.envelope.region_state import RegionState
from ..nise.envelope.solver import EnvelopeSolver
from ..nise.envelope.vertex_state import VertexState
from ..nise.plan import Plan
from ..result import Description, Frontier, Result, frontier_of_corners, probes_of, saved_of
from ..storage.result_file import SavedHints
from .options import Options

log = logging.getLogger("pnise_mpi")
SAVING_SECONDS_A_SOLUTION = 1e-4
State = VertexState | RegionState


def check_options(options: Options, objectives: int) -> None:
    """Refuse what only two objectives allow, and warn of an answer that may be vast."""
    if options.scope != "supported" and objectives != 2:
        asked = "--pareto needs" if options.pareto else "a budget (--max-z1, --max-z2) needs"
        cure = "leave it out to get the best solution"
        if objectives > 2:
            cure = (
                "solve for the corners without it and choose among them with `pnise show --max-z1 "
                "X`, or blend the objectives into two"
            )
        raise InputError(f"{asked} exactly two objectives, not {objectives}; {cure}")
    if options.max_solutions and options.max_solutions < objectives:
        raise InputError(
            f"--max-solutions must be at least {objectives}: the best in each objective comes first"
        )
    if objectives > 3 and not (options.tolerance or options.max_solutions):
        log.warning(
            "with %d objectives and no --tolerance, the answer may be vast; --tolerance 0.01 "
            "comes within 1%% of the ranges with far fewer solutions",
            objectives,
        )


class ManyObjectives:
    def __init__(
        self, solver: EnvelopeSolver, description: Description, options: Options, ranks: int
    ) -> None:
        self._description = description
        self.plan = Plan(
            len(description.queries),
            ranks,
            tolerance=float(options.tolerance),
            max_solutions=options.max_solutions and int(options.max_solutions),
            accuracy=solver.accuracy,
            # A region gives its corners by the thousand, so it cannot stop at a count.
            prunes=solver.suits_regions(options.tolerance) and not options.max_solutions,
        )
        self._floors = np.array(solver.floors or [0.0] * len(description.objectives))
        self._complete: dict[int, Frontier] = {}  # So that no checkpoint merges them again.
        kind = RegionState if self.plan.prunes else VertexState
        self._states: list[State] = [
            kind(q, self.plan, self._floors) for q in range(self.plan.queries)
        ]

    @property
    def states(self) -> Sequence[State]:
        return self._states

    def frontiers(self) -> list[Frontier]:
        frontiers = [self._complete.get(s.query) or self._frontier(s) for s in self._states]
        self._complete = {query: f for query, f in enumerate(frontiers) if f.complete}
        return frontiers

    def saving_seconds(self) -> float:
        return SAVING_SECONDS_A_SOLUTION * sum(state.count() for state in self._states)

    def saved_hints(self) -> SavedHints:
        return {}

    def restore(self, previous: Result, hints: SavedHints) -> None:
        count = len(self._floors)
        for query, frontier in enumerate(previous.frontiers):
            saved = saved_of(frontier)
            corners = saved.get("corners", frontier.z * self._description.signs)
            regions = saved.get("regions")
            if frontier.complete:  # However it was searched, no region is left.
                self._states[query] = RegionState(query, self.plan, self._floors)
                regions = np.empty((0, count, count + 1))
            known = frontier.solutions, frontier.error, frontier.complete, probes_of(frontier)
            self._states[query].failure = frontier.failure
            self._states[query].restore(Findings(corners, *known, regions))

    def _frontier(self, state: State) -> Frontier:
        description, found = self._description, state.findings()
        z = found.corners * description.signs + description.constants
        order, saved = np.lexsort(z.T[::-1]), {}
        if not found.complete:
            saved["corners"] = found.corners[order]  # Adding a model's constants may lose digits.
            if found.regions is not None:
                saved["regions"] = found.regions
        return frontier_of_corners(
            description,
            z[order],
            found.floors,
            saved,
            name=description.queries[state.query],
            solutions=[found.solutions[index] for index in order.tolist()],
            complete=found.complete,
            error=found.error,
            failure=state.failure,
        )
