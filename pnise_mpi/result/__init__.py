"""What a run finds, as `solve` returns it and `load` reads it."""

from .description import MOST_OBJECTIVES, Description, NodeFeatures, QueryWindow, Route
from .frontier import (
    Frontier,
    frontier_of_corners,
    make_frontier,
    open_boxes_of,
    probes_of,
    saved_of,
)
from .run import Result, description_of

__all__ = [
    "MOST_OBJECTIVES",
    "Description",
    "Frontier",
    "NodeFeatures",
    "QueryWindow",
    "Result",
    "Route",
    "description_of",
    "frontier_of_corners",
    "make_frontier",
    "open_boxes_of",
    "probes_of",
    "saved_of",
]
