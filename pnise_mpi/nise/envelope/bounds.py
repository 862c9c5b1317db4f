"""What is known of the optimum at every weight: the envelope above it, and floors below it.

The optimum is concave in the weights, so it lies farthest under the envelope at a vertex.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...errors import SolverError
from ..hull import WRONG
from .corners import corners_among
from .envelope import Envelope, Vertex
from .tasks import weighted
from .vertices import table_of

# Vertices whose weights are this close may be one vertex, at which many solutions tie.
NEAR = 1e-9


class Bounds:
    def __init__(
        self,
        points: Sequence[Sequence[float]],
        solutions: Sequence[Any],
        ideal: Sequence[float],
        relative: float,
        floors: np.ndarray,
    ) -> None:
        """`ideal` is each objective's least value. Values within `relative` are equal."""
        self.envelope, used = Envelope.of(points)
        self.solutions = [solutions[index] for index in used]
        self._ideal, self._relative, self._floors = ideal, relative, floors
        self._noise = [self._noise_of(point) for point in self.envelope.points]
        for vertex in self.envelope.vertices:
            vertex.floor = weighted(vertex.weights, ideal)
            if vertex.floor > vertex.height:
                self._require_consistent(vertex, ideal, vertex.floor)

    def gap(self, vertex: Vertex) -> float:
        """How much better than the envelope a solution could be there; 0 if only by rounding."""
        gap = vertex.height - vertex.floor
        return gap if gap and gap > self.noise(vertex) else 0.0

    def noise(self, vertex: Vertex) -> float:
        return weighted(vertex.weights, self._noise[vertex.planes[-1]])

    def note_optimum(self, vertex: Vertex, z: Sequence[float]) -> None:
        value = weighted(vertex.weights, z)
        if not vertex.floor <= value <= vertex.height:
            self._require_consistent(vertex, z, value)
        vertex.floor = min(value, vertex.height)
        twins = [vertex]
        for twin in twins:
            for other in twin.neighbours:
                is_near = other.total and abs(other.weights[0] - twin.weights[0]) < NEAR
                if is_near and other not in twins and _distance(other, twin) < NEAR:
                    self._raise_floor(other, vertex.weights, vertex.floor)
                    twins.append(other)

    def add(self, vertex: Vertex, z: Sequence[float], solution: Any) -> list[Vertex]:
        """Takes in a solution that beats the envelope at this vertex. Returns the new vertices."""
        _, made = self.envelope.cut(z, vertex)
        if made:
            self.solutions.append(solution)
            self._noise.append(self._noise_of(z))
        else:  # It only seemed better, by the rounding of terms that cancel.
            vertex.floor = vertex.height
        return made

    def corners(self) -> np.ndarray:
        """Their numbers among the envelope's points."""
        points = np.array(self.envelope.points)
        return corners_among(points, self._relative, self._floors, table_of(self.envelope))

    def recall(self, floors: np.ndarray) -> None:
        """Take up rows of weights and floors. Their vertices may have moved by rounding."""
        from scipy.spatial import KDTree

        vertices = list(self.envelope.vertices)
        _, nearest = KDTree(floors[:, :-1]).query(
            [vertex.weights for vertex in vertices], [1, 2, 3]
        )
        for vertex, rows in zip(vertices, nearest.clip(0, len(floors) - 1), strict=True):
            for *weights, floor in floors[rows].tolist():
                self._raise_floor(vertex, weights, floor)

    def _raise_floor(self, vertex: Vertex, weights: Sequence[float], floor: float) -> None:
        """The vertex's weights are a multiple of these, plus a remainder that is never negative."""
        pairs = list(zip(vertex.weights, weights, strict=True))
        multiple = min(own / other for own, other in pairs if other)
        remainder = [own - multiple * other for own, other in pairs]
        vertex.floor = max(vertex.floor, multiple * floor + weighted(remainder, self._ideal))

    def _noise_of(self, z: Iterable[float]) -> list[float]:
        sizes = zip(map(abs, z), self._floors.tolist(), strict=True)
        return [self._relative * max(size) for size in sizes]

    def _require_consistent(self, vertex: Vertex, z: Sequence[float], value: float) -> None:
        excess = max(value - vertex.height, vertex.floor - value)
        if excess <= WRONG * self.noise(vertex):
            return
        sizes = np.abs([z, *self.envelope.points]).max(axis=0)
        if excess <= WRONG * self._relative * weighted(vertex.weights, sizes.tolist()):
            return
        if value > vertex.height:
            fault = f"is not optimal: its weighted sum is {value:.12g}, but another gives"
            fault += f" {vertex.height:.12g}"
        else:
            fault = f"shows that an earlier one is not optimal: its weighted sum is {value:.12g},"
            fault += f" but they allow none under {vertex.floor:.12g}"
        raise SolverError(
            f"the answer at weights {vertex.weights} {fault} (lower is better, with a maximised "
            "objective counted negative; for an inexact solver, raise its `accuracy`)"
        )


def _distance(first: Vertex, second: Vertex) -> float:
    return max(abs(a - b) for a, b in zip(first.weights, second.weights, strict=True))
