"""What the search over weights asks of a solver. Every objective is minimised here."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..tasks import Answer, Solve, Solver


class Optimum(NamedTuple):
    z: Sequence[float]
    solution: Any
    work: int = 0  # For the trace.


class Region(NamedTuple):
    """A simplex of weights, and how much better than the known solutions one could be there.

    At the weight `shares @ weights`, the best solution handed in so far exceeds the optimum by
    at most `shares @ gaps`.
    """

    weights: np.ndarray  # A row for each of its corners.
    gaps: np.ndarray  # Infinite if nothing is known.
    hint: Any = None  # Whatever speeds the search up. A resumed run has none.


class Survey(NamedTuple):
    """The outcome of searching a region. What `regions` do not cover is finished exactly."""

    points: np.ndarray  # A row of objectives for each solution. They need not be corners.
    solutions: Sequence[Any]  # The master takes out only those that it lacks.
    regions: Sequence[Region] = ()
    work: int = 0


class EnvelopeSolver(Solver):
    """Minimises weighted sums of any number of objectives."""

    # For each objective, the least size that its rounding is relative to. Sums may cancel.
    floors: tuple[float, ...] = ()
    searches_regions = False

    @abstractmethod
    def optimum(self, query: int, weights: Sequence[float]) -> Optimum:
        """The weights are never negative and add up to 1."""

    def suits_regions(self, tolerance: float) -> bool:
        """Whether `survey` is the quicker way to this tolerance."""
        return self.searches_regions

    def forget(self) -> None:
        """Drop whatever would let earlier solves decide between optima that tie."""
        return

    def survey(self, query: int, region: Region, slack: np.ndarray) -> Survey:
        """Make some progress, and hand back the rest. Only the arguments may decide the outcome.

        A region whose gaps are at most `weights @ slack` is within the tolerance. Hand it back
        too, with no hint, so that it counts in the error bound.
        """
        raise NotImplementedError

    def solve(self, task: Solve) -> Answer:
        (z1, z2), solution, work = self.optimum(task.query, task.weight)
        return Answer(z1, z2, solution, settled=work)
