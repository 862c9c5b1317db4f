"""Which cells are closed, and by what."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ...errors import InputError
from ...geo.threads import by_strips

OPEN, NO_DATA = 0, 1


@dataclass(eq=False)
class Closures:
    """A cell belongs to the first cause that closed it."""

    cause: np.ndarray  # uint8 (rows, columns): a position in `names`.
    names: list[str]

    @classmethod
    def of_layers(cls, layers: Sequence[np.ndarray]) -> "Closures":
        closed = np.empty(layers[0].shape, bool)

        def find(strip: slice) -> None:
            closed[strip] = ~reduce(np.logical_and, (np.isfinite(own[strip]) for own in layers))

        by_strips(find, closed.shape)
        return cls(closed.view(np.uint8), ["", "the layers' own barriers"])

    @property
    def are_from_rules(self) -> bool:
        return len(self.names) > NO_DATA + 1

    def close(self, cells: np.ndarray, name: str) -> None:
        if len(self.names) > np.iinfo(self.cause.dtype).max:
            raise InputError("there are too many sets of barriers; merge some of them")

        def mark(strip: slice) -> None:
            self.cause[strip][cells[strip] & (self.cause[strip] == OPEN)] = len(self.names)

        by_strips(mark, cells.shape)
        self.names.append(name)

    def are_open(self, nodes: np.ndarray) -> np.ndarray:
        return np.asarray(self.cause.ravel()[nodes] == OPEN)

    def why(self, nodes: np.ndarray) -> str:
        """Completes "it is ..." for closed cells."""
        causes = np.unique(self.cause.ravel()[nodes]).tolist()
        if causes == [NO_DATA]:
            return "on a barrier"
        return "closed by " + " and ".join(self.names[cause] for cause in causes)

    def nearest_open(self, cell: int) -> int | None:
        (row, column), reach = divmod(cell, self.cause.shape[1]), 4
        while True:
            top, left = max(row - reach, 0), max(column - reach, 0)
            window = self.cause[top : row + reach + 1, left : column + reach + 1]
            cells = np.argwhere(window == OPEN)
            cells += (top, left)
            distances = np.hypot(*(cells - (row, column)).T)
            # Only within the window's own circle is nothing outside it nearer.
            if len(cells) and distances.min() <= reach:
                return int(cells[distances.argmin()] @ (self.cause.shape[1], 1))
            if reach > sum(self.cause.shape):
                return None
            reach *= 2
