"""What a result says of its problem, and the form of a route."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..geo.grid import Grid
from ..geo.preview import Preview
from ..geo.window import Window

MOST_OBJECTIVES = 6


class Route(NamedTuple):
    """A path, source first. On a graph, `arcs` are positions in the input's list of arcs."""

    nodes: np.ndarray
    arcs: np.ndarray | None = None


class NodeFeatures(NamedTuple):
    """The features of a vector file that an end's nodes belong to. Without a file, no names."""

    names: list[str]
    owners: np.ndarray  # For each of the end's nodes, which ascend, a position in `names`.


class QueryWindow(NamedTuple):
    """The part of a large raster that was proved to hold all of a query's best routes."""

    window: Window
    checksum: str  # Of all that was read for it.
    preview: Preview


@dataclass
class Description:
    """What a result file says of its problem. Not public."""

    kind: str
    fingerprint: str  # Equal for two problems only if their frontiers are.
    objectives: tuple[str, ...] = ("z1", "z2")
    maximize: tuple[bool, ...] = (False, False)
    constants: tuple[float, ...] = (0.0, 0.0)  # The solver leaves these out of the objectives.
    queries: list[str] = field(default_factory=lambda: [""])
    ends: list[tuple[int, int]] = field(default_factory=list)  # Of routes, as in `path_nodes`.
    labels: list[str] | None = None  # Names of nodes, or of a solution's values.
    grid: Grid | None = None
    preview: Preview | None = None
    inputs: list[dict[str, str]] = field(default_factory=list)
    request: dict[str, Any] = field(default_factory=dict)  # How to read the inputs again.
    rules: dict[str, Any] = field(default_factory=dict)  # Those in force, as JSON can hold them.
    # For each query of routes: its sources, each via stop, its targets. `ends` has one of each end.
    stops: list[list[np.ndarray]] = field(default_factory=list)
    # For each query, if ends came from a vector file: the features of its sources and targets.
    end_features: list[tuple[NodeFeatures, NodeFeatures]] = field(default_factory=list)
    # Names for what a solution holds: "rows" and "columns", or each edge's "tails" and "heads".
    part_names: dict[str, list[str]] = field(default_factory=dict)
    # One for each query, or none if the whole raster was read. `preview` is then the first one's.
    windows: list[QueryWindow] = field(default_factory=list)

    def window_of(self, query: int) -> Window:
        assert self.grid is not None
        return self.windows[query].window if self.windows else Window.whole(self.grid)

    def preview_of(self, query: int) -> Preview | None:
        return self.windows[query].preview if self.windows else self.preview

    def features_used(self, query: int, route: Route) -> tuple[str, str]:
        """The names of the features on which a route starts and ends; "" if an end has none."""

        def name(end: int) -> str:
            names, owners = self.end_features[query][end]
            place = self.stops[query][end].searchsorted(route.nodes[end])
            return names[owners[place]] if names else ""

        return (name(0), name(-1)) if self.end_features else ("", "")

    @property
    def signs(self) -> tuple[float, ...]:
        """Factors that turn the user's objectives into ones to minimise, and back."""
        return tuple(-1.0 if is_maximised else 1.0 for is_maximised in self.maximize)
