"""Listing the indices that pass a test, by strips."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .team import Team


def sift(team: Team, size: int, test: Callable[..., None], *arguments: Any) -> np.ndarray:
    """`test(strip, passed, *arguments)` sets a strip's flags. The list is uint32, ascending."""
    passed, starts = team.array(size, bool), team.zeros(size // team.strip + 2, np.int64)
    team.by_strips(size, _count, team.strip, passed, starts, test, arguments)
    np.cumsum(starts, out=starts)
    indices = team.array(int(starts[-1]), np.uint32)
    team.by_strips(size, _list, team.strip, passed, starts, indices)
    return indices


def _count(
    strip: slice,
    length: int,
    passed: np.ndarray,
    counts: np.ndarray,
    test: Callable[..., None],
    arguments: tuple[Any, ...],
) -> None:
    test(strip, passed[strip], *arguments)
    counts[strip.start // length + 1] = np.count_nonzero(passed[strip])


def _list(
    strip: slice, length: int, passed: np.ndarray, starts: np.ndarray, out: np.ndarray
) -> None:
    start, end = starts[strip.start // length :][:2]
    if start < end:
        np.add(np.flatnonzero(passed[strip]), strip.start, out=out[start:end], casting="unsafe")
