"""A colour for each solution, as rows of red, green and blue."""

from typing import Any

import numpy as np

from ...result import Description
from ..showing.route_lines import Ground
from .run_facts import short_names

RAMP = np.array([(0, 133, 108), (72, 104, 140), (146, 54, 164)])
# The colours at the corners of a square, none of them the chosen or the pinned route's.
SQUARE = np.array([[(0, 120, 110), (150, 190, 40)], [(100, 50, 175), (235, 130, 170)]])
POINTS_A_ROUTE = 32
THIRD_AXIS_SHADE = 70


def colouring(description: Description) -> str:
    """What the colours of routes on a map mean."""
    if len(description.objectives) == 2:
        return f"by rising {short_names(description)[0]}"
    return "alike in colour where they run alike"


def solution_colours(solutions: list[Any], z: np.ndarray, ground: Ground | None) -> np.ndarray:
    """Two objectives have an order. With more, routes look alike if they take the same way."""
    if z.shape[1] == 2:
        places, stops = np.linspace(0, 1, len(z)), np.linspace(0, 1, len(RAMP))
        colours = np.column_stack([np.interp(places, stops, channel) for channel in RAMP.T])
    elif ground:
        colours = _by_likeness(np.array([_way(route.nodes, ground) for route in solutions]))
    else:
        spans = np.ptp(z, axis=0)
        colours = _by_likeness(z / np.where(spans, spans, 1))
    return np.asarray(colours.clip(0, 255).round(), np.uint8)


def _way(nodes: np.ndarray, ground: Ground) -> np.ndarray:
    return ground.xy(nodes[np.linspace(0, len(nodes) - 1, POINTS_A_ROUTE).astype(int)]).ravel()


def _by_likeness(points: np.ndarray) -> np.ndarray:
    """The two directions in which the points differ most span SQUARE, and the third shades it."""
    vectors, sizes, _ = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    axes = np.pad(vectors * sizes, ((0, 0), (0, 2)))[:, :3]
    spans = np.ptp(axes, axis=0)
    # A direction in which they hardly differ is not stretched to look as if they did.
    axes = (axes - axes.min(axis=0) - spans / 2) / np.maximum(spans, spans[0] / 2 or 1)
    first, second = (np.array([0.5 - axis, 0.5 + axis]) for axis in axes.T[:2])
    mixed = np.einsum("in,jn,ijc->nc", first, second, SQUARE)
    return np.asarray(mixed + THIRD_AXIS_SHADE * axes[:, 2:])
