"""The detour map as a layer of the page: a byte for each pixel of the preview, or each node."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...result import Frontier, Result, description_of
from ..choosing.selection import Selection, picks_of
from ..comparing.detour_weights import chosen_weights
from ..comparing.detours import ROUNDING, detour_percentages
from ..showing.route_lines import Ground

# The reader chooses among these percentages, and each band is drawn in several shades.
LIMITS = (0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 15, 20)
PERCENTS = np.unique(np.outer(LIMITS, np.linspace(0, 1, 9)).round(6))
MOST_NAMED = 6
FIRST_BAND_SHARE = 0.25  # The page opens with the widest band that covers no more of the map.


def detour_data(
    result: Result, frontier: Frontier, selection: Selection, problem: Any, ground: Ground
) -> dict[str, Any]:
    """At the weights of the chosen routes or, if no choice was made, at the knee's."""
    description = description_of(result)
    chosen_by = replace(selection, knee=True) if selection.is_everything else selection
    picks = picks_of(frontier, description, chosen_by)
    if not picks:  # The choice fits other pairs only.
        return detour_data(result, frontier, Selection(), problem, ground)
    weights = chosen_weights(result, chosen_by, [(frontier, picks)])
    percent = detour_percentages(problem, weights, within=LIMITS[-1])
    levels = PERCENTS.searchsorted(percent - ROUNDING).astype(np.uint8)  # NaN sorts last.
    narrow = [limit for limit in LIMITS if (percent <= limit).mean() <= FIRST_BAND_SHARE]
    data = {
        "percents": PERCENTS.tolist(),
        "limits": LIMITS,
        "firstLimit": max(narrow, default=LIMITS[0]),
        "basis": _basis(list(picks)),
    }
    if preview := description.preview_of(description.queries.index(frontier.name)):
        for axis in (0, 1):
            levels = np.minimum.reduceat(levels, range(0, levels.shape[axis], preview.step), axis)
        return {**data, "levels": levels}
    places, names = ground.places or {}, [str(name) for name in problem.edges.names]
    near = [node for node in np.flatnonzero(levels < len(PERCENTS)) if names[node] in places]
    xy = np.array([places[names[node]] for node in near], np.float64)
    return {**data, "levels": levels[near], "xy": xy}


def _basis(routes: list[int]) -> str:
    if len(routes) == 1:
        return f"the best at route {routes[0]}'s weight"
    if len(routes) <= MOST_NAMED:
        return f"the best at the weights of routes {', '.join(map(str, routes))}"
    return f"the best at the weights of {len(routes):,} routes"
