import math
from itertools import pairwise

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.analysis.lines.turns import route_turns
from pnise_mpi.analysis.showing.route_lines import ground_of
from pnise_mpi.result import Route, description_of


def by_hand(points):
    steps = [complex(*b) - complex(*a) for a, b in pairwise(points) if tuple(a) != tuple(b)]
    turns = [abs(math.degrees(np.angle(b / a))) for a, b in pairwise(steps)]
    return sum(turn > 1e-6 for turn in turns), max(turns, default=0)


@pytest.mark.parametrize("columns", [3, 40])
def test_turns_on_oblong_cells(columns):
    costs = np.random.default_rng(1).random((2, 30, columns))
    ends = (0, 0), (29, columns - 1)
    result = pnise_mpi.solve(pnise_mpi.raster_problem(*costs, *ends, transform=(3, 0, 0, 0, -2, 0)))
    ground = ground_of(description_of(result))
    routes = [*result.solutions, Route(np.array([4])), Route(np.array([4, 5]))] * 20
    expected = [by_hand(ground.xy(route.nodes)) for route in routes]
    assert np.column_stack(route_turns(routes, ground)) == pytest.approx(np.array(expected))


def test_a_turn_at_two_nodes_in_one_place_counts_once(tmp_path):
    (tmp_path / "nodes.csv").write_text("node,x,y\na,0,0\nb,5,0\nc,5,0\nd,5,5\ne,5,9\n")
    problem = pnise_mpi.graph_problem([*"abcd"], [*"bcde"], [1] * 4, [1] * 4, "a", "e")
    result = pnise_mpi.solve(problem)
    ground = ground_of(description_of(result), tmp_path / "nodes.csv")
    assert np.ravel(route_turns(result.solutions, ground)).tolist() == [1, 90]
