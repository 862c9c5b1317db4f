"""The solutions of one query."""

import math
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

import numpy as np

from ..errors import InputError
from ..nise.envelope.regions import Shares, shares_of
from .description import Description, Route


def _objective(number: int) -> Any:
    def column(self: Any) -> np.ndarray:
        if number > (count := self.z.shape[1]):
            raise AttributeError(f"there is no z{number}: the last objective is z{count}")
        return self.z[:, number - 1]

    return property(column)


class LaterObjectives:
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


def notebook() -> Any:
    """It builds on this package, so it is found only when it is called for."""
    return import_module("..analysis.notebook", __package__)


@dataclass(eq=False, repr=False)
class Frontier(LaterObjectives):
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
        return notebook().frontier_text(self)

    def _repr_html_(self) -> str:
        return notebook().frontier_html(self)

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


# For the package's other parts. They are functions so that the class gains no public names.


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
