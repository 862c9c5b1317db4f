"""The least weighted sum of the known points, as a function of the weights, one point at a time.

What lies under the envelope is a polytope, bounded by a plane for each point and by a wall
wherever a weight is 0. Its arithmetic is in whole numbers, so no rounding can tangle it. A vertex
that lies exactly on a new plane is kept, so each vertex always has as many planes, and as many
neighbours, as there are objectives.
"""

from collections.abc import Sequence
from math import gcd, inf
from operator import mul

Plane = list[int]


def plane_of(point: Sequence[float]) -> Plane:
    ratios = [value.as_integer_ratio() for value in point]
    common = max(denominator for _, denominator in ratios)  # They are powers of 2.
    return [*(top * (common // bottom) for top, bottom in ratios), -common]


class Vertex:
    """`planes` ascend: wall k is k - objectives, and a point's plane is its number.

    Leaving `planes[i]` leads to `neighbours[i]`. A vertex that is cut off has no neighbours.
    """

    __slots__ = ("floor", "height", "neighbours", "place", "planes", "total", "weights")

    def __init__(self, place: list[int], planes: tuple[int, ...]) -> None:
        self.place, self.planes = place, planes  # The weights and the height, times `total`.
        self.total = total = sum(place[:-1])
        *weights, self.height = [value / (total or 1) for value in place]
        self.weights = tuple(weights)
        self.neighbours: list[Vertex] = []
        self.floor = -inf  # No solution is better than this at these weights.

    def room_under(self, plane: Plane) -> int:
        """Negative if the plane cuts this vertex off."""
        return sum(map(mul, self.place, plane))


class Envelope:
    def __init__(self, first: Sequence[float]) -> None:
        self.points = [tuple(first)]
        count, (*values, unit) = len(first), plane_of(first)
        walls = tuple(range(-count, 0))
        corners = [
            Vertex([-unit * (j == k) for j in range(count)] + [z], (*walls[:k], *walls[k + 1 :], 0))
            for k, z in enumerate(values)
        ]
        self._bottom = Vertex([0] * count + [-1], walls)  # Where the walls meet, infinitely deep.
        self._bottom.neighbours = corners.copy()
        for k, corner in enumerate(corners):
            corner.neighbours = [*corners[:k], *corners[k + 1 :], self._bottom]
        self.vertices = dict.fromkeys(corners)  # In the order of their making.

    @classmethod
    def of(cls, points: Sequence[Sequence[float]]) -> tuple["Envelope", list[int]]:
        """With the position in `points` of each of its own. Quickest if they are shuffled."""
        envelope, used = cls(points[0]), [0]
        planes = [plane_of(point) for point in points]
        # Each point waits at one vertex that it cuts off.
        seats: dict[int, Vertex] = {}
        waiting: dict[Vertex, list[int]] = {}

        def seat(indices: Sequence[int], vertices: list[Vertex]) -> None:
            for index in indices:
                for vertex in vertices:
                    if vertex.room_under(planes[index]) < 0:
                        seats[index] = vertex
                        waiting.setdefault(vertex, []).append(index)
                        break

        seat(range(1, len(points)), list(envelope.vertices))
        for index, point in enumerate(points):
            if index in seats and seats[index].neighbours:
                gone, made = envelope.cut(point, seats[index])
                used.append(index)
                for vertex in gone:
                    seat(waiting.pop(vertex, ()), made)
        return envelope, used

    def cut(self, point: Sequence[float], start: Vertex) -> tuple[list[Vertex], list[Vertex]]:
        """Add a point if it lies under `start`. Returns the vertices that go, and the new ones."""
        plane, number = plane_of(point), len(self.points)
        rooms = {start: start.room_under(plane)}
        if rooms[start] >= 0:
            return [], []
        self.points.append(tuple(point))
        gone, made = [start], []
        for old in gone:
            for side, other in enumerate(old.neighbours):
                if (room := rooms.get(other)) is None:
                    room = rooms[other] = other.room_under(plane)
                    if room < 0:
                        gone.append(other)
                if room >= 0:
                    planes = (*old.planes[:side], *old.planes[side + 1 :], number)
                    made.append(_between(old, -rooms[old], other, room, planes))
        _link(made)
        for old in gone:
            old.neighbours = []
            del self.vertices[old]
        self.vertices.update(dict.fromkeys(made))
        return gone, made


def _between(old: Vertex, excess: int, kept: Vertex, room: int, planes: tuple[int, ...]) -> Vertex:
    """The vertex that takes the place of `old` on its edge to `kept`."""
    place = [a * room + b * excess for a, b in zip(old.place, kept.place, strict=True)]
    divisor = gcd(*place)
    vertex = Vertex([value // divisor for value in place], planes)
    # The optimum is concave in the weights, so a blend of two floors is a floor.
    total, vertex.floor = vertex.total * divisor, 0.0
    for end, part in ((old, old.total * room), (kept, kept.total * excess)):
        if share := part / total:
            vertex.floor += share * end.floor
    vertex.neighbours = [kept] * len(planes)  # All but the last are for `_link` to set.
    kept.neighbours[kept.neighbours.index(old)] = vertex
    return vertex


def _link(made: list[Vertex]) -> None:
    """Two new vertices are neighbours if they share all but one of their planes."""
    lonely: dict[tuple[int, ...], tuple[Vertex, int]] = {}
    for vertex in made:
        planes = vertex.planes
        for side in range(len(planes) - 1):
            edge = planes[:side] + planes[side + 1 :]
            if found := lonely.pop(edge, None):
                other, other_side = found
                vertex.neighbours[side], other.neighbours[other_side] = other, vertex
            else:
                lonely[edge] = vertex, side
