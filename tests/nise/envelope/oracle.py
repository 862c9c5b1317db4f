"""Corners and errors by linear programs, which share nothing with the envelope."""

import numpy as np
from scipy.optimize import linprog


def corner_set(points):
    """The points that lead all others by more than 1e-7 at some weight."""
    points = np.unique(np.asarray(points, float), axis=0)
    count = points.shape[1]

    def lead(index):
        gaps = points[index] - np.delete(points, index, axis=0)
        rows = np.column_stack([gaps, np.ones(len(gaps))])
        limits = [(0, None)] * count + [(None, 1)]
        return -linprog(
            [0] * count + [-1], rows, 0 * rows[:, 0], [[1] * count + [0]], 1, limits
        ).fun

    efficient = [i for i, point in enumerate(points) if (points <= point).all(axis=1).sum() == 1]
    return points[[index for index in efficient if len(points) == 1 or lead(index) > 1e-7]]


def true_error(found, points):
    """The most, over all weights, by which `found` exceeds the optimum, in units of its ranges."""
    count, ranges = found.shape[1], np.ptp(found, axis=0)

    def excess(point):
        rows = np.column_stack([point - found, np.ones(len(found))])
        limits = [(0, None)] * count + [(None, None)]
        return -linprog([0] * count + [-1], rows, 0 * rows[:, 0], [[*ranges, 0]], 1, limits).fun

    return max(map(excess, points))


def on_sphere(count, objectives, seed=0):
    """Every one of these is a corner."""
    directions = np.abs(np.random.default_rng(seed).normal(size=(count, objectives)))
    return 2 - directions / np.linalg.norm(directions, axis=1, keepdims=True)


def best_of(points):
    """A solver that picks from these points. Its solution is the point's number."""

    def best(*weights):
        index = int((points @ weights).argmin())
        return *points[index], index

    return best


def rows(points):
    return sorted(map(tuple, np.asarray(points).tolist()))


def assert_same_rows(found, expected):
    assert found.shape == expected.shape
    assert np.abs(expected[:, None] - found).max(axis=2).min(axis=1).max() < 1e-7
