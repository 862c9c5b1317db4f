"""Problems whose solutions are simply listed, so that a test knows every answer."""

import numpy as np

import pnise_mpi


def solved(points, maximize=None, **run):
    """Each solution is its own position in `points`."""
    count = len(points[0])
    maximize = maximize or [False] * count
    signed = np.array(points, float) * np.where(maximize, -1, 1)

    def pick(*weights):
        index = int((signed @ weights).argmin())
        return *points[index], index

    return pnise_mpi.solve(pnise_mpi.custom_problem(pick, maximize=maximize), **run)


def on_a_bowl(size, count, seed=0):
    """Points that are all corners, each objective running from about 1 to 2."""
    directions = np.abs(np.random.default_rng(seed).normal(size=(size, count)))
    return 2 - directions / np.linalg.norm(directions, axis=1, keepdims=True)


def picked(result, **selection):
    (frontier,) = pnise_mpi.show(result, **selection)["frontiers"]
    return [row["index"] for row in frontier["solutions"]]
