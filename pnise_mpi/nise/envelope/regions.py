"""Where each corner is best. A preference is a weight on objectives divided by their ranges."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..geometry import Accuracy
from .vertices import Vertices, exact_vertices_of, normalised, vertices_of

# The shares add up to 1 this closely, unless Qhull has cut up a tie inconsistently.
SUM_ERROR = 1e-9
MOST_SIMPLICES = 500_000  # Regions are measured in groups, to bound the memory.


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
        share, middles = _measures(method(_scaled(corners)), count)
        if abs(share.sum() - 1) < SUM_ERROR and middles.any(axis=1).all():
            break
    # A corner without a region owes its place to an objective that barely varies.
    middles[~middles.any(axis=1)] = ~_varies(corners)
    with np.errstate(invalid="ignore"):
        return Shares(share, normalised(middles / ranges_of(corners)))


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


def _measures(vertices: Vertices, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Each region's volume, and a multiple of its centroid."""
    preferences, planes = vertices
    rows, sides = np.nonzero(planes >= 0)
    order = np.argsort(planes[rows, sides], kind="stable")
    rows, owners = rows[order], planes[rows, sides][order]
    volumes, middles = np.zeros(count), np.zeros((count, planes.shape[1]))
    step = MOST_SIMPLICES // math.factorial(planes.shape[1] - 1)
    for start, end in pairwise([*np.unique(owners.searchsorted(owners[::step])), len(rows)]):
        own, meeting = owners[start:end], planes[rows[start:end]]
        others = meeting[meeting != own[:, None]].reshape(len(own), -1)
        simplices = _simplices(np.column_stack([own, others]))
        places = preferences[rows[start:end][simplices]]
        sizes = np.abs(np.linalg.det(places))
        np.add.at(volumes, own[simplices[:, 0]], sizes)
        # A region too thin to measure still has a middle.
        np.add.at(middles, own[simplices[:, 0]], places.sum(axis=1) * (sizes[:, None] + 1e-100))
    return volumes, middles


def _simplices(faces: np.ndarray) -> np.ndarray:
    """Regions cut into simplices, as rows of positions in `faces`.

    `faces` has a row for each vertex of each region: the region's plane, and then the others.
    A face is the cone from its first vertex over those of its own faces that lack that vertex.
    It is named by its planes, so each step up drops one of them.
    """
    firsts = np.arange(len(faces))
    chains, face_of_chain = firsts[:, None], firsts
    while ways := faces.shape[1] - 1:
        wider = np.concatenate([np.delete(faces, 1 + side, axis=1) for side in range(ways)])
        apexes = np.tile(firsts, ways)
        order = np.lexsort((apexes, *wider.T))
        is_new = np.r_[True, np.diff(wider[order], axis=0).any(axis=1)]
        numbers = np.empty_like(order)
        numbers[order] = is_new.cumsum() - 1
        faces, firsts = wider[order[is_new]], apexes[order[is_new]]
        above = numbers.reshape(ways, -1)[:, face_of_chain]
        sides, rows = np.nonzero(firsts[above] != chains[:, -1])
        face_of_chain = above[sides, rows]
        chains = np.column_stack([chains[rows], firsts[face_of_chain]])
    return chains
