"""What a description says of stops, on rasters and graphs alike."""

from collections.abc import Sequence
from typing import Any

import numpy as np

Stops = list[list[np.ndarray]]  # For each query: its sources, each via stop, its targets.


def are_plain(stops: Stops) -> bool:
    """Whether every query runs from one node straight to one node."""
    return all(sum(map(len, query)) == 2 for query in stops)


def first_ends(stops: Stops) -> list[tuple[int, int]]:
    """One source and one target of each query."""
    return [(int(query[0][0]), int(query[-1][0])) for query in stops]


def stops_content(stops: Stops) -> list[Any]:
    """What they add to a fingerprint, which has plain ends already."""
    if are_plain(stops):
        return []
    return [*stops[0][1:-1], "ends", *(query[end] for query in stops for end in (0, -1))]


def via_summary(stops: Sequence[Sequence[Any]]) -> dict[str, Any]:
    count = len(stops[0]) - 2
    return {"via": count} if count else {}
