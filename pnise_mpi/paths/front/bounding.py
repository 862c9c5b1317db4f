"""A band's lower bounds at several weights, and the tests that they give."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..networks.arcs import Csr
from ..networks.network import reverse
from ..teams.team import Team
from ..vectors import ROW_LANES, aligned
from .aiming import Profile, aim, sector_starts, weights_at
from .band import Band, by_nodes
from .distances import cheapest_arcs, sectors_of_arcs, spread
from .visits import no_visits

Way = tuple[Csr, int, np.ndarray]  # Arcs, the node to start from, and the order to visit them in.
Both = tuple[np.ndarray, np.ndarray]  # From the source, and to the target.


def rounding_factor(most_arcs: float) -> float:
    """The most that rounding can add to a sum over a route, and to its weighting."""
    return 1 + (most_arcs + 16) * 2.0**-53


class BandBounds:
    """Distances from the source and to the target inside a band, at weights aimed at `limits`."""

    def __init__(self, team: Team, band: Band, limits: np.ndarray, profile: Profile) -> None:
        self.team = team = team.for_size(len(band.steps))
        self.band = band = band.shared_with(team)
        slopes = aim(limits, profile)
        self.weights = team.shared(weights_at(slopes))
        self.backward = reverse(band.arcs, team.array)
        rows = [aligned((band.nodes, ROW_LANES), float, team.array) for _ in range(4)]
        self.distances, self.z1_parts = (rows[0], rows[1]), (rows[2], rows[3])
        inward = team.shared(np.arange(band.nodes, dtype=np.uint32))
        ways = (band.arcs, band.source, band.outward), (self.backward, band.target, inward)
        team.by_strips(2, _spread, ways, self.weights, self.distances, self.z1_parts, length=1)
        self.from_source = self.distances[0]
        self.optima = self.from_source[band.target].copy()
        self.profile = Profile(slopes[1:-1], self.optima[1:-1])

        # A tight bound on rounding lets a plateau go that only ties with a known solution.
        middle = self.weights[:, ROW_LANES // 2]
        least = team.array(band.nodes, float)
        by_nodes(team, band.nodes, cheapest_arcs, band.arcs, *middle.tolist(), least)
        cheapest = float(least.min())
        dearest = float((limits @ middle).max())
        self.most_arcs = dearest / cheapest if dearest < cheapest * band.nodes else band.nodes
        self.rounding, self.may_be_free = rounding_factor(self.most_arcs), cheapest == 0

    def reaches(self, limits: np.ndarray) -> np.ndarray:
        """Whether each limit leaves room for a route of the band."""
        return (self._costs(limits) >= self.optima).all(axis=1)

    def caps(self, limits: np.ndarray) -> np.ndarray:
        """(sectors, ROW_LANES): the most that a route of each sector can cost at each weight."""
        return np.maximum.reduceat(self._costs(limits), sector_starts(limits))

    def sectors(self, caps: np.ndarray, groups: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        """For each arc and for each node, a bit for each sector whose routes could use it.

        An arc's bits do not tell the sectors of one group apart.
        """
        band, kin = self.band, np.concatenate([np.full(len(g), (1 << g).sum()) for g in groups])
        team = self.team
        of_arc, of_node = team.zeros(len(band.steps), np.uint16), team.array(band.nodes, np.uint16)
        self.each_node(sectors_of_arcs, team.shared(caps), team.shared(kin), of_arc, of_node)
        return of_arc, of_node

    def each_node(self, function: Callable[..., None], *arguments: Any) -> None:
        """For a kernel that takes a range of nodes, the arcs, the weights and both distances."""
        known = self.band.arcs, self.weights, *self.distances
        by_nodes(self.team, self.band.nodes, function, *known, *arguments)

    def _costs(self, limits: np.ndarray) -> np.ndarray:
        return limits @ self.weights * self.rounding


def _spread(
    sides: slice, ways: tuple[Way, Way], weights: np.ndarray, distances: Both, z1_parts: Both
) -> None:
    """From the source, from the target, or both."""
    for side in range(2)[sides]:
        (arcs, start, nodes), distance, z1_part = ways[side], distances[side], z1_parts[side]
        distance[:], z1_part[:], ranks = np.inf, 0.0, np.empty_like(nodes)
        ranks[nodes] = np.arange(len(nodes))
        spread(arcs, start, (nodes, ranks), weights, distance, z1_part, no_visits(len(nodes)))
