"""Cutting straight segments where they pass from one class into another."""

from typing import Any, Protocol

import numpy as np

from ..showing.route_lines import Ground

NO_CLASS = "none"
# Cuts closer than this share of a segment are one, as where a diagonal meets a cell's corner.
SAME_CUT = 1e-7
# What a segment has in a line or point that it meets. A sparse product would drop a true zero.
A_TOUCH = 1e-200
NO_LENGTH = 1e-100  # Any number of touches add up to less.


class ClassMap(Protocol):
    """Classes by place. Points are (n, 2), in the routes' coordinates."""

    outside: str  # What to call a place that has no class.
    warnings: list[str]  # Of what it has been asked so far.

    def cuts(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Segments, and how far along each, from 0 to 1, the class may change."""

    def classes_at(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Points and their classes' keys. A point may have no class, or several."""

    def touches(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Segments, and the keys of the classes without area that they meet."""

    def label(self, key: Any) -> str: ...


def segment_crossings(
    starts: np.ndarray, ends: np.ndarray, ground: Ground, class_map: ClassMap
) -> tuple[list[str], Any, bool]:
    """The classes met, and a sparse matrix of each segment's (a row's) ground length in each.

    The last value says whether the matrix has one more column, for the length that is in no class.
    """
    from scipy.sparse import csr_array

    segment, low, high = pieces(len(starts), *class_map.cuts(starts, ends))

    def at(share: np.ndarray) -> np.ndarray:
        return starts[segment] + share[:, None] * (ends - starts)[segment]

    # Both ends are measured from the segment's start, so its pieces add up to its own length.
    reached = ground.metres(starts[segment], at(high))
    metres = reached - np.where(low > 0, np.roll(reached, 1), 0)
    piece, piece_keys = class_map.classes_at(at((low + high) / 2))
    touching, touched_keys = class_map.touches(starts, ends)
    keys, columns = np.unique(np.concatenate([piece_keys, touched_keys]), return_inverse=True)
    classless = np.setdiff1d(np.arange(len(segment)), piece)
    classes = [class_map.label(key) for key in keys]
    has_classless = len(classless) > 0
    rows = np.concatenate([segment[piece], touching, segment[classless]])
    columns = np.concatenate([columns, np.full(len(classless), len(keys))])
    values = np.concatenate([metres[piece], np.full(len(touching), A_TOUCH), metres[classless]])
    shape = len(starts), len(classes) + has_classless
    return classes, csr_array((values, (rows, columns)), shape), has_classless


def pieces(count: int, segment: np.ndarray, share: np.ndarray) -> tuple[np.ndarray, ...]:
    """Each piece's segment, and the shares of that segment at which it begins and ends."""
    is_inside = (share > SAME_CUT) & (share < 1 - SAME_CUT)
    segment = np.concatenate([np.arange(count), segment[is_inside]])
    low = np.concatenate([np.zeros(count), share[is_inside]])
    order = np.lexsort((low, segment))
    segment, low = segment[order], low[order]
    is_distinct = (low == 0) | (low - np.roll(low, 1) > SAME_CUT)
    segment, low = segment[is_distinct], low[is_distinct]
    following = np.roll(low, -1)
    return segment, low, np.where(following > 0, following, 1.0)


def counted_off(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For counts of (2, 3): the owners (0, 0, 1, 1, 1), and the numbers (0, 1, 0, 1, 2)."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]
