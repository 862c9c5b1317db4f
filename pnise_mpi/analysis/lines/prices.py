"""What a line costs on a raster or a graph, and what is wrong with it there."""

from dataclasses import dataclass, field

import numpy as np


@dataclass
class Price:
    z: np.ndarray  # For each objective. NaN if no part of the line has a cost.
    barrier_m: float = 0.0
    off_map_m: float = 0.0
    nodes: np.ndarray | None = None  # Those that it passes, in order, as the result numbers them.
    stops: list[np.ndarray] = field(default_factory=list)  # Nodes that the result may not list.
    faults: list[str] = field(default_factory=list)  # Each completes "It ...".
