"""Where each corner is best. A preference is a weight on objectives divided by their ranges."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..geometry import Accuracy
from .vertices import exact_vertices_of, normalised, vertices_of

# The shares add up to 1 this closely, unless Qhull has cut up a tie inconsistently.
SUM_ERROR = 1e-9


class Shares(NamedTuple):
    share: np.ndarray  # Each corner's part of all preferences.
    weights: np.ndarray  # Plain weights from the middle of its region, which add up to 1.


def ranges_of(corners: np.ndarray) -> np.ndarray:
    """What a preference divides the objectives by: 1 for one that does not vary."""
    return np.where(_varies(corners), np.ptp(corners, axis=0), 1.0)


def shares_of(corners: np.ndarray) -> Shares:
    """`corners` has a row of minimised objectives for each."""
    count, objectives = corners.shape
    if count <= 1:
        return Shares(np.ones(count), np.full(corners.shape, 1 / objectives))
    for method in (vertices_of, exact_vertices_of):
        preferences, planes = method(_scaled(corners))
        owners, simplices = _simplices(planes)
        volumes = np.abs(np.linalg.det(preferences[simplices]))
        if abs(volumes.sum() - 1) < SUM_ERROR and len(np.unique(planes[planes >= 0])) == count:
            break
    masses = volumes + 1e-100  # A region too thin to measure still has a middle.
    centres = preferences[simplices].mean(axis=1) * masses[:, None]
    middles = np.column_stack([np.bincount(owners, column, count) for column in centres.T])
    with np.errstate(invalid="ignore"):
        weights = normalised(middles / ranges_of(corners))
    return Shares(np.bincount(owners, volumes, count), weights)


def outlines_of(corners: np.ndarray) -> list[np.ndarray]:
    """Each region's vertices, as rows of preferences. With three objectives, they go round it."""
    if not len(corners):
        return []
    preferences, planes = vertices_of(_scaled(corners))
    rows, sides = np.nonzero(planes >= 0)
    owners, places = planes[rows, sides], preferences[rows]
    counts = np.bincount(owners, minlength=len(corners))
    x, y = (c - np.bincount(owners, c)[owners] / counts[owners] for c in places.T[[0, -1]])
    places = places[np.lexsort((np.arctan2(x, y), owners))]
    return [places[start:end] for start, end in pairwise([0, *counts.cumsum().tolist()])]


def _varies(corners: np.ndarray) -> np.ndarray:
    return np.ptp(corners, axis=0) > Accuracy().relative * np.abs(corners).max(axis=0)


def _scaled(corners: np.ndarray) -> np.ndarray:
    return (corners - corners.min(axis=0)) / ranges_of(corners) * _varies(corners)


def _simplices(planes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every region cut into simplices: their points' numbers, and rows of their vertices.

    A face is the cone from its first vertex over those of its own faces that lack that vertex.
    A face is named by its planes, so each step up drops one of them.
    """
    faces, firsts = planes, np.arange(len(planes))
    chains, face_of_chain = firsts[:, None], firsts
    while (size := faces.shape[1]) > 1:
        wider = np.concatenate([np.delete(faces, side, axis=1) for side in range(size)])
        apexes = np.tile(firsts, size)
        order = np.lexsort((apexes, *wider.T))
        is_new = np.r_[True, np.diff(wider[order], axis=0).any(axis=1)]
        numbers = np.empty_like(order)
        numbers[order] = is_new.cumsum() - 1
        faces, firsts = wider[order[is_new]], apexes[order[is_new]]
        above = numbers.reshape(size, -1)[:, face_of_chain]
        sides, rows = np.nonzero((firsts[above] != chains[:, -1]) & (faces[above, -1] >= 0))
        face_of_chain = above[sides, rows]
        chains = np.column_stack([chains[rows], firsts[face_of_chain]])
    return faces[face_of_chain, 0], chains
