"""The frontiers of all the queries of a run."""

from dataclasses import dataclass, field
from os import PathLike
from typing import Any

import numpy as np

from ..errors import InputError
from .description import Description
from .frontier import Frontier, LaterObjectives, notebook


@dataclass(eq=False, repr=False)
class Result(LaterObjectives):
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
        notebook().save(self, output, overwrite)

    def to_pandas(self, **selection: Any) -> Any:
        """A DataFrame with a row for each solution, or for those selected."""
        return notebook().to_pandas(self, **selection)

    def to_geopandas(self, *, coordinates: Any = None, crs: Any = None, **selection: Any) -> Any:
        """The same as a GeoDataFrame, with each route as a line."""
        return notebook().to_geopandas(self, coordinates=coordinates, crs=crs, **selection)

    def __repr__(self) -> str:
        return notebook().result_text(self)

    def _repr_html_(self) -> str:
        return notebook().result_html(self)

    def _only(self) -> Frontier:
        if len(self.frontiers) > 1:
            raise InputError(f"this result has {len(self.frontiers)} pairs; use `frontiers`")
        return self.frontiers[0]


def description_of(result: Result) -> Description:
    """A function, so that the class gains no public name."""
    return result._description
