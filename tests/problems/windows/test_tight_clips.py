import numpy as np

import pnise_mpi
from pnise_mpi.problems.windows.tight_clips import tight_clip_warning


def warning(cost, source, target):
    problem = pnise_mpi.raster_problem(cost, "length", source, target)
    return tight_clip_warning(pnise_mpi.solve(problem))


def test_a_route_along_an_edge_suggests_a_tight_clip():
    cost = np.full((12, 40), 9.0)
    cost[-1] = 1
    assert "bottom edge away from their ends, as at cell (11, 20)" in warning(cost, (8, 2), (8, 37))
    assert "right edge" in warning(cost.T, (2, 8), (37, 8))


def test_ends_on_the_edge_do_not():
    cost = np.ones((30, 30))
    cost[0, :5] = 0.1
    assert not warning(cost, (0, 0), (29, 29))
