"""A few routes at a time, so that memory does not grow with their number."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")
POINTS_AT_ONCE = 500_000


def batches(items: Iterable[Item], points: Callable[[Item], int]) -> Iterator[list[Item]]:
    """At least one batch, even if it is empty."""
    batch: list[Item] = []
    total = 0
    for item in items:
        if total >= POINTS_AT_ONCE:
            yield batch
            batch, total = [], 0
        batch.append(item)
        total += points(item)
    yield batch
