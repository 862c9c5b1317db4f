"""One line from parts that are stored in any order and direction."""

from typing import Any

import numpy as np

from ..errors import InputError
from .burning import simple_parts

LONGEST_GAP = 0.25  # As a share of the line's length.


def joined_line(line: Any, where: str) -> np.ndarray:
    """Its vertices from end to end, in the direction in which most of its length is drawn."""
    import shapely

    parts = [part for part in simple_parts([line])[0] if part.length]
    merged = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(parts)))
    pieces = [shapely.get_coordinates(piece) for piece in merged]
    if not (pieces and (chain := _chain(pieces, LONGEST_GAP * line.length))):
        raise InputError(
            f"{where}: its parts do not join into one line with two ends; merge them in a GIS"
        )
    whole = shapely.LineString(np.concatenate(chain))
    early, late = (
        whole.project(shapely.line_interpolate_point(parts, share, normalized=True))
        for share in (0.25, 0.75)
    )
    forwards = late - early
    is_forwards = (np.round(forwards.sum() / line.length, 9) or forwards[0]) > 0
    return np.concatenate(chain)[:: 1 if is_forwards else -1]


def _chain(pieces: list[np.ndarray], longest_gap: float) -> list[np.ndarray] | None:
    """Ends 2k and 2k + 1 are those of piece k. Two ends join if each is the other's nearest."""
    ends = np.concatenate([piece[[0, -1]] for piece in pieces])
    numbers = np.arange(len(ends))
    gaps = np.linalg.norm(ends[:, None] - ends, axis=-1)
    gaps[numbers[:, None] // 2 == numbers // 2] = np.inf
    nearest = gaps.argmin(axis=1)
    is_loose = (nearest[nearest] != numbers) | (gaps.min(axis=1) > longest_gap)
    if is_loose.sum() != 2:
        return None
    entries = [is_loose.argmax()]
    while not is_loose[entries[-1] ^ 1]:
        entries.append(nearest[entries[-1] ^ 1])
    chain = [pieces[end // 2][:: -1 if end % 2 else 1] for end in entries]
    return chain if len(chain) == len(pieces) else None
