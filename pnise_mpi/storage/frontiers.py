"""One query's group of the result file."""

from typing import Any

import numpy as np

from ..nise.envelope.regions import Shares
from ..result import (
    Description,
    Frontier,
    frontier_of_corners,
    make_frontier,
    open_boxes_of,
    probes_of,
    saved_of,
)
from .solutions import put, read_solutions, storable, write_solutions

# Besides `extreme` and `supported`, the datasets of two objectives.
COLUMNS = ("z1", "z2", "alpha_low", "alpha_high")


def write_frontier(
    group: Any, frontier: Frontier, description: Description, is_final: bool
) -> None:
    """A checkpoint goes without the shares, which take time and follow from the objectives."""
    group.attrs.update(complete=frontier.complete, error=frontier.error)
    group.attrs.update(name=storable(frontier.name), failure=storable(frontier.failure))
    group.attrs.update(scope=frontier.scope, budget=frontier.budget)
    if len(description.objectives) == 2:
        datasets = {name: getattr(frontier, name) for name in COLUMNS}
    else:
        datasets = {f"z{number}": column for number, column in enumerate(frontier.z.T, 1)}
        if is_final:
            datasets.update(share=frontier.share, weights=frontier.weights)
    datasets.update(
        extreme=frontier.extreme,
        supported=frontier.supported,
        probes=probes_of(frontier),
        open_boxes=open_boxes_of(frontier),
        **{f"saved/{name}": values for name, values in saved_of(frontier).items()},
    )
    for name, values in datasets.items():
        if values is not None:
            put(group, name, values)
    write_solutions(group, frontier.solutions, bool(description.ends))


def read_frontier(group: Any, description: Description) -> Frontier:
    count, solutions = len(description.objectives), read_solutions(group)

    def column(name: str) -> np.ndarray:
        if len(group[name]) != len(solutions):
            raise ValueError(f"the datasets of {group.name} differ in length")
        return group[name][()]

    facts: dict[str, Any] = {
        "name": group.attrs["name"],
        "solutions": solutions,
        "complete": bool(group.attrs["complete"]),
        "error": float(group.attrs["error"]),
        "failure": group.attrs["failure"],
        "scope": group.attrs.get("scope", "supported"),  # Version 1 has neither of these.
        "budget": tuple(map(float, group.attrs.get("budget", (np.inf, np.inf)))),
    }
    probes = group["probes"][()]
    if count == 2:
        facts.update({name: column(name) for name in (*COLUMNS, "extreme")})
        boxes = group["open_boxes"][()] if "open_boxes" in group else None
        return make_frontier(description, probes, boxes, **facts)
    z = np.column_stack([column(f"z{number}") for number in range(1, count + 1)])
    shares = Shares(column("share"), column("weights")) if "share" in group else None
    saved = {name: values[()] for name, values in group.get("saved", {}).items()}
    return frontier_of_corners(description, z, probes, saved, shares, **facts)
