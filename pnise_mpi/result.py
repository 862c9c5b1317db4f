"""What a run finds, as `solve` returns it and `load` reads it."""

import math
from dataclasses import dataclass, field
from importlib import import_module
from os import PathLike
from typing import Any, NamedTuple

import numpy as np

from .errors import InputError
from .geo.grid import Grid
from .geo.preview import Preview
from .geo.window import Window
from .nise.envelope.regions import Shares, shares_of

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


def _objective(number: int) -> Any:
    def column(self: Any) -> np.ndarray:
        if number > (count := self.z.shape[1]):
            raise AttributeError(f"there is no z{number}: the last objective is z{count}")
        return self.z[:, number - 1]

    return property(column)


class _LaterObjectives:
    """z3 and the rest, as far as the rows of `z` go."""

    z3, z4, z5, z6 = map(_objective, (3, 4, 5, 6))

    def __dir__(self) -> list[str]:
        absent = {name for name in ("z3", "z4", "z5", "z6") if not self._has(name)}
        return [name for name in super().__dir__() if name not in absent]

    def _has(self, name: str) -> bool:
        try:
            return hasattr(self, name)
        except InputError:  # A result with several pairs has no objectives of its own.
            return False


def _notebook() -> Any:
    """It builds on this module, so it is found only when it is called for."""
    return import_module(".analysis.notebook", __package__)


@dataclass(eq=False, repr=False)
class Frontier(_LaterObjectives):
    """The solutions of one query, z1 ascending, in the user's own signs.

    `scope` is what the run looked for, and what `complete` and `error` speak of: "supported"
    solutions, the whole "pareto" front, or the corners and the best solution within a "budget".
    A solution that is best at no weight has `supported` false and NaN for its range of alpha.
    Unless there are two objectives, every solution is a corner and has NaN there too.
    """

    name: str
    z1: np.ndarray
    z2: np.ndarray
    extreme: np.ndarray
    alpha_low: np.ndarray
    alpha_high: np.ndarray
    solutions: list[Any] = field(repr=False)
    complete: bool
    error: float
    failure: str = ""
    # Rows of w1, w2, z1, z2 (minimised) and the solution's index or -1: what a resume needs.
    # Unless there are two objectives: rows of weights and a lower bound on their optimum.
    _probes: np.ndarray = field(default_factory=lambda: np.empty((0, 5)), repr=False)
    _node_names: list[str] | None = field(default=None, repr=False)
    scope: str = "supported"
    budget: tuple[float, float] = (math.inf, math.inf)  # The most that z1 and z2 may be.
    _description: Description | None = field(default=None, repr=False)
    # Rows of z1, z2 (minimised), part and effort: the boxes that a resume has still to search.
    _open_boxes: np.ndarray | None = field(default=None, repr=False)
    _z: np.ndarray | None = field(default=None, repr=False)  # Unless there are two objectives.
    _shares: Shares | None = field(default=None, repr=False)  # Worked out when first wanted.
    # What else a stopped search over weights needs in order to resume.
    _saved: dict[str, np.ndarray] = field(default_factory=dict, repr=False)

    @property
    def z(self) -> np.ndarray:
        """A row of objectives for each solution."""
        return np.column_stack([self.z1, self.z2]) if self._z is None else self._z

    @property
    def supported(self) -> np.ndarray:
        return self.extreme | ~np.isnan(self.alpha_low)

    @property
    def share(self) -> np.ndarray:
        """The part of all preferences at which each solution is the best. Only corners have any."""
        return self._known_shares().share

    @property
    def weights(self) -> np.ndarray:
        """For each solution, weights from the middle of those at which it is best; or else NaN."""
        return self._known_shares().weights

    def _known_shares(self) -> Shares:
        if self._shares is None:
            share, weights = np.zeros(len(self)), np.full(self.z.shape, np.nan)
            if self._z is None:
                weights = np.column_stack([self.alpha_low, 1 - self.alpha_low])
            signs = self._description.signs if self._description else 1.0
            share[self.extreme], weights[self.extreme] = shares_of(self.z[self.extreme] * signs)
            self._shares = Shares(share, weights)
        return self._shares

    def __len__(self) -> int:
        return len(self.z1)

    def __repr__(self) -> str:
        return _notebook().frontier_text(self)

    def _repr_html_(self) -> str:
        return _notebook().frontier_html(self)

    @property
    def paths(self) -> list[np.ndarray]:
        """Each route's nodes: row * columns + column on a raster, a graph's own node names."""
        if not all(isinstance(solution, Route) for solution in self.solutions):
            raise AttributeError("these solutions are not routes; see `solutions`")
        if self._node_names is None:
            return [route.nodes for route in self.solutions]
        names = np.array(self._node_names, object)
        return [names[route.nodes] for route in self.solutions]

    @property
    def features(self) -> list[tuple[str, str]]:
        """The features of the source's and the target's files that each route joins, by name."""
        if not (self._description and self._description.end_features):
            return [("", "")] * len(self)
        query = self._description.queries.index(self.name)
        return [self._description.features_used(query, route) for route in self.solutions]


@dataclass(eq=False, repr=False)
class Result(_LaterObjectives):
    """One frontier for each query. With a single query, its attributes are here too."""

    frontiers: list[Frontier]
    info: dict[str, Any] = field(repr=False)
    trace: np.ndarray = field(repr=False)
    _description: Description = field(repr=False)

    @property
    def complete(self) -> bool:
        return all(frontier.complete for frontier in self.frontiers)

    @property
    def error(self) -> float:
        return max(frontier.error for frontier in self.frontiers)

    @property
    def z(self) -> np.ndarray:
        return self._only().z

    @property
    def share(self) -> np.ndarray:
        return self._only().share

    @property
    def weights(self) -> np.ndarray:
        return self._only().weights

    @property
    def z1(self) -> np.ndarray:
        return self._only().z1

    @property
    def z2(self) -> np.ndarray:
        return self._only().z2

    @property
    def extreme(self) -> np.ndarray:
        return self._only().extreme

    @property
    def supported(self) -> np.ndarray:
        return self._only().supported

    @property
    def solutions(self) -> list[Any]:
        return self._only().solutions

    @property
    def paths(self) -> list[np.ndarray]:
        return self._only().paths

    @property
    def features(self) -> list[tuple[str, str]]:
        return self._only().features

    def save(self, output: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write the result file, as `solve` does when it is given an `output`."""
        _notebook().save(self, output, overwrite)

    def to_pandas(self, **selection: Any) -> Any:
        """A DataFrame with a row for each solution, or for those selected."""
        return _notebook().to_pandas(self, **selection)

    def to_geopandas(self, *, coordinates: Any = None, crs: Any = None, **selection: Any) -> Any:
        """The same as a GeoDataFrame, with each route as a line."""
        return _notebook().to_geopandas(self, coordinates=coordinates, crs=crs, **selection)

    def __repr__(self) -> str:
        return _notebook().result_text(self)

    def _repr_html_(self) -> str:
        return _notebook().result_html(self)

    def _only(self) -> Frontier:
        if len(self.frontiers) > 1:
            raise InputError(f"this result has {len(self.frontiers)} pairs; use `frontiers`")
        return self.frontiers[0]


# For the package's other parts. They are functions so that the classes gain no public names.


def description_of(result: Result) -> Description:
    return result._description


def probes_of(frontier: Frontier) -> np.ndarray:
    return frontier._probes


def open_boxes_of(frontier: Frontier) -> np.ndarray | None:
    return frontier._open_boxes


def saved_of(frontier: Frontier) -> dict[str, np.ndarray]:
    return frontier._saved


def frontier_of_corners(
    description: Description,
    z: np.ndarray,
    probes: np.ndarray,
    saved: dict[str, np.ndarray] | None = None,
    shares: Shares | None = None,
    **public: Any,
) -> Frontier:
    """For any number of objectives but two. With one, z2 is NaN."""
    unknown = np.full(len(z), np.nan)
    return make_frontier(
        description,
        probes,
        z1=z[:, 0],
        z2=z[:, 1] if z.shape[1] > 1 else unknown,
        extreme=np.ones(len(z), bool),
        alpha_low=unknown,
        alpha_high=unknown,
        _z=z,
        _shares=shares,
        _saved=saved or {},
        **public,
    )


def make_frontier(
    description: Description,
    probes: np.ndarray,
    open_boxes: np.ndarray | None = None,
    **public: Any,
) -> Frontier:
    return Frontier(
        **public,
        _probes=probes,
        _node_names=description.labels,
        _description=description,
        _open_boxes=open_boxes,
    )
