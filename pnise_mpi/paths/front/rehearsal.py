"""Loading or compiling every kernel of the box search, so that no rank does it mid-run."""

import numpy as np

from ...nise.box_tasks import Allowance, Part
from ...nise.boxes import Goal, boxes_between
from ..networks.arcs import Csr
from ..rehearsal import stand_in
from ..solver import RouteSolver
from .aiming import frontier_profile
from .band import Band
from .first_band import first_band
from .forks import through_one_of
from .rounds import Hint, Round
from .straightening import measure_arcs
from .workspace import LabelSearch


def rehearse(solver: RouteSolver) -> None:
    nothing, no_nodes = np.empty(0), np.empty(0, np.int64)
    tiny = stand_in(solver)
    anything = np.array([[1e9, 1e9]])
    first_band(tiny, 0, Goal(np.eye(2)[::-1], solver.accuracy), anything, np.inf, False)

    # Three parallel arcs, of which one is unsupported.
    costs = np.array([[1.0, 4], [3, 3], [4, 1]])
    arcs = Csr(np.array([0, 0, 3]), np.zeros(3, np.uint32), costs.ravel())
    goal = Goal(costs[::2], solver.accuracy)
    hint = Hint(Band(arcs, np.zeros(3, np.uint32), 1, 0), frontier_profile(goal))
    part, trip = Part(boxes_between(goal.corners), effort=1), tiny.trips[0]
    Round(goal, part, LabelSearch(), Allowance(), trip).run(hint)
    measure_arcs(trip.ruler, no_nodes, no_nodes, no_nodes, nothing)
    through_one_of(hint.band, np.ones(3, bool), np.ones(3, bool), np.ones((2, 2), bool))
