"""A linear model, as arrays."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np


@dataclass(eq=False)
class Model:
    """row_lower <= matrix @ x <= row_upper, lower <= x <= upper; z = costs @ x + offsets."""

    costs: np.ndarray  # (objectives, variables)
    matrix: Any  # scipy.sparse.csc_array
    row_lower: np.ndarray
    row_upper: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    integer: np.ndarray
    offsets: np.ndarray = field(default_factory=lambda: np.zeros(0))

    def __post_init__(self) -> None:
        if not len(self.offsets):
            self.offsets = np.zeros(len(self.costs))

    @property
    def entry_columns(self) -> np.ndarray:
        """The column of each of the matrix's stored entries."""
        return np.repeat(np.arange(len(self.lower)), np.diff(self.matrix.indptr))

    def rounded(self, values: np.ndarray) -> np.ndarray:
        return np.where(self.integer, values.round(), values) + 0.0

    def objectives(self, values: np.ndarray) -> tuple[float, ...]:
        """Without the offsets."""
        return tuple(map(math.fsum, (self.costs * values).tolist()))
