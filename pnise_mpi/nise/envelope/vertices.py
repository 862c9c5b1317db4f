"""All the vertices of the envelope of some points, at once. Every objective is minimised."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .envelope import Envelope

# Points times 3 to the power of the objectives. Up to here, exact arithmetic is quick.
LITTLE_WORK = 3000
# Qhull keeps too few digits of a point that lies this many times farther out than most.
FAR_OUT = 1e3
TINY = 1e-4  # And too few of a value that is only this share of its objective's usual spread.


class Vertices(NamedTuple):
    """A row for each vertex. One where more points tie than there are objectives is repeated."""

    weights: np.ndarray  # They add up to 1.
    planes: np.ndarray  # Ascending: k - objectives where weight k is 0, then the points that tie.


def vertices_of(points: np.ndarray) -> Vertices:
    count, objectives = points.shape
    if objectives > 1 and count * 3**objectives > LITTLE_WORK:
        from scipy.spatial import QhullError

        shifted = points - points.min(axis=0)
        units = usual_sizes(shifted)
        has_tiny = ((points != 0) & (np.abs(points) < TINY * units)).any()
        if (shifted / units).max() < FAR_OUT and not has_tiny:
            with suppress(QhullError):
                weights, planes = _by_qhull(shifted / units)
                return Vertices(normalised(weights / units), planes)
    return exact_vertices_of(points)


def exact_vertices_of(points: np.ndarray) -> Vertices:
    order = np.random.default_rng(0).permutation(len(points))
    envelope, used = Envelope.of(points[order].tolist())
    weights, planes = table_of(envelope)
    return Vertices(weights, np.sort(np.where(planes < 0, planes, order[used][planes.clip(0)])))


def table_of(envelope: Envelope) -> Vertices:
    vertices = envelope.vertices
    return Vertices(np.array([v.weights for v in vertices]), np.array([v.planes for v in vertices]))


def normalised(weights: np.ndarray) -> np.ndarray:
    return weights / weights.sum(axis=-1, keepdims=True)


def usual_sizes(points: np.ndarray) -> np.ndarray:
    """For each objective, the median size of the values that are not 0; or else 1."""
    sizes = (np.abs(column[column != 0]) for column in points.T)
    return np.array([np.median(column) if len(column) else 1.0 for column in sizes])


def _by_qhull(points: np.ndarray) -> Vertices:
    """Seen in perspective, the far ends of the axes are points too, and stand for the walls."""
    from scipy.spatial import ConvexHull

    objectives = points.shape[1]
    seen = points / (1 + points.sum(axis=1, keepdims=True))
    hull = ConvexHull(np.r_[np.eye(objectives), seen])
    planes = np.sort(hull.simplices).astype(np.int64) - objectives
    is_real = planes[:, -1] >= 0
    planes, equations = planes[is_real], hull.equations[is_real]
    weights = (-equations[:, :-1] - equations[:, -1:]).clip(0)
    rows, sides = np.nonzero(planes < 0)
    weights[rows, planes[rows, sides]] = 0
    return Vertices(weights, planes)
