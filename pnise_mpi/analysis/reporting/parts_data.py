"""Solutions that are not routes, as named parts: variables, matches, shipments or edges."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...result import Description

Parts = dict[Any, float]  # The amount of each part that a solution has.


def parts_data(solutions: list[Any], description: Description) -> dict[str, Any] | None:
    """None if the solutions have no parts that the page could name."""
    names, kind = description.part_names, description.kind

    def entry(place: tuple[int, int]) -> str:
        row, column = (
            names[f"{axis}s"][number] if f"{axis}s" in names else f"{axis} {number}"
            for axis, number in zip(("row", "column"), place, strict=True)
        )
        return f"{row} → {column}"

    def edge(number: int) -> str:
        ends = [names[end][number] for end in ("tails", "heads") if end in names]
        return " \N{EN DASH} ".join(ends) or f"edge {number}"

    if kind == "assignment":
        matches = [dict.fromkeys(map(tuple, pairs.tolist()), 1.0) for pairs in solutions]
        return _packed("Match", matches, entry)
    if kind == "spanning-tree":
        return _packed("Edge", [dict.fromkeys(tree.tolist(), 1.0) for tree in solutions], edge)
    if kind == "transportation":
        return _with_amounts("Shipment", solutions, entry)
    if (labels := description.labels) and not description.ends:
        return _with_amounts("Name", solutions, lambda place: labels[place[0]])
    return None


def _with_amounts(title: str, arrays: list[Any], name: Callable[[Any], str]) -> dict[str, Any]:
    solutions = [
        {tuple(place): float(array[tuple(place)]) for place in np.argwhere(array).tolist()}
        for array in map(np.asarray, arrays)
    ]
    amounts = tuple(list(parts.values()) for parts in solutions)
    return _packed(title, solutions, name) | {"amounts": amounts}


def _packed(title: str, solutions: list[Parts], name: Callable[[Any], str]) -> dict[str, Any]:
    numbers = {part: number for number, part in enumerate(sorted(set().union(*solutions)))}
    return {
        "title": title,
        "names": tuple(map(name, numbers)),
        "entries": tuple([numbers[part] for part in parts] for parts in solutions),
    }
