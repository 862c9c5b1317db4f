"""One solution as plain values, the same in tables, exports and the report."""

import json
import math
from typing import Any

import numpy as np

from ...result import Description, Frontier, Route
from ...storage.solutions import plain
from ..choosing.selection import Chosen
from ..lines.turns import route_turns
from ..wording import objective_keys
from .lengths import route_lengths, unit_of
from .route_lines import Ground, ground_of, node_names

Row = dict[str, Any]
# Scripts may count on the positions of these, so any other column comes after them.
EARLY_COLUMNS = (
    *("extreme", "alpha_low", "alpha_high", "exchange_rate"),
    *("length", "marks", "complete", "solution"),
)


def length_unit(description: Description) -> str | None:
    if description.grid:
        return unit_of(Ground(description, description.grid))[0]
    return "arcs" if description.ends else None


def ends_of(frontier: Frontier, description: Description) -> dict[str, Any]:
    """A pair's source and target: (row, column) on a raster, and names on a graph."""
    if not description.ends:
        return {}
    nodes = description.ends[description.queries.index(frontier.name)]
    grid = description.grid
    ends = (
        [divmod(node, grid.columns) for node in nodes] if grid else node_names(nodes, description)
    )
    return dict(zip(("source", "target"), ends, strict=True))


def records(
    frontier: Frontier,
    picks: dict[int, list[str]],
    description: Description,
    ground: Ground | None = None,
) -> list[Row]:
    """Scripts count on the order of the keys, so a new one belongs in `newest_columns`."""
    indices = np.array(list(picks), int)
    columns = {
        "index": indices.tolist(),
        **dict(zip(objective_keys(description), frontier.z[indices].T.tolist(), strict=True)),
        "extreme": frontier.extreme[indices].tolist(),
        **(_alphas(frontier, indices) if len(description.objectives) == 2 else {}),
        "marks": ["; ".join(marks) for marks in picks.values()],
        "supported": frontier.supported[indices].tolist(),
    }
    routes, ground = [frontier.solutions[i] for i in picks], ground or ground_of(description)
    if description.ends:
        columns |= _lengths(routes, description, ground)
    if description.end_features:
        query = description.queries.index(frontier.name)
        used = [description.features_used(query, route) for route in routes]
        columns["source_feature"] = [source for source, _ in used]
        columns["target_feature"] = [target for _, target in used]
    newest = _shares(frontier, indices) if len(description.objectives) != 2 else []
    if description.ends:
        newest += _turns(routes, ground)
    columns |= zip(newest_columns(description), newest, strict=True)
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def table_rows(chosen: Chosen, description: Description, ground: Ground | None) -> list[Row]:
    """The rows of a file or a frame, which must say more than `records` to stand alone."""
    keys, rows = objective_keys(description), []
    names = {f"{key}_name": name for key, name in zip(keys, description.objectives, strict=True)}
    first, last = ("pair", "index", *keys, *EARLY_COLUMNS), newest_columns(description)
    for frontier, picks in chosen:
        for values in records(frontier, picks, description, ground):
            row = {"pair": frontier.name, **values, "complete": frontier.complete, **names}
            if not description.grid:
                row["solution"] = solution_text(frontier.solutions[row["index"]], description)
            newest = {name: row.pop(name) for name in last}
            rows.append({name: row[name] for name in first if name in row} | row | newest)
    return rows


def newest_columns(description: Description) -> list[str]:
    """The last keys of a row, which a file puts after all of its own."""
    count = len(description.objectives)
    shares = ["share", *(f"w{place}" for place in range(1, count + 1))] if count != 2 else []
    return shares + (["angles", "sharpest_turn"] if description.ends else [])


def _alphas(frontier: Frontier, indices: np.ndarray) -> dict[str, list[Any]]:
    """`exchange_rate` is the change in z2 for each unit of z1 on the way to the next solution."""
    rates = np.append(np.diff(frontier.z2) / np.diff(frontier.z1), np.nan)
    return {
        "alpha_low": _or_none(frontier.alpha_low[indices]),
        "alpha_high": _or_none(frontier.alpha_high[indices]),
        "exchange_rate": _or_none(rates[indices]),
    }


def _shares(frontier: Frontier, indices: np.ndarray) -> list[list[Any]]:
    return [_or_none(column) for column in (frontier.share[indices], *frontier.weights[indices].T)]


def _turns(routes: list[Route], ground: Ground | None) -> list[list[Any]]:
    if ground is None:
        return [[None] * len(routes)] * 2
    return [column.tolist() for column in route_turns(routes, ground)]


def _or_none(values: np.ndarray) -> list[float | None]:
    """JSON has neither NaN nor infinity."""
    return [value if math.isfinite(value) else None for value in values.tolist()]


def _lengths(
    routes: list[Route], description: Description, ground: Ground | None
) -> dict[str, list[Any]]:
    """A graph's `length` counts its arcs, wherever its nodes lie."""
    measured = route_lengths(routes, ground) if ground else np.empty(0)
    if ground and description.grid:
        lengths = (measured / unit_of(ground)[1]).tolist()
    else:
        lengths = [len(route.nodes) - 1 for route in routes]
    metres = measured.tolist() if ground and ground.crs else [None] * len(routes)
    return {"length": lengths, "length_m": metres}


def solution_text(solution: Any, description: Description) -> str:
    """JSON: a route's nodes and arcs, named values that are not zero, or the solution itself."""
    if isinstance(solution, Route):
        content: Any = {
            "nodes": node_names(solution.nodes, description),
            "arcs": plain(solution.arcs),
        }
    elif description.labels:
        content = {description.labels[i]: float(solution[i]) for i in np.flatnonzero(solution)}
    else:
        content = plain(solution)
    try:
        return json.dumps(content, ensure_ascii=False, default=repr)
    except TypeError:  # Keys that JSON cannot hold.
        return repr(content)


def objective_titles(description: Description) -> list[str]:
    titles = []
    for number, (name, maximised) in enumerate(
        zip(description.objectives, description.maximize, strict=True), 1
    ):
        title = name if name == f"z{number}" else f"z{number}: {name}"
        titles.append(title + (" (maximised)" if maximised else ""))
    return titles
