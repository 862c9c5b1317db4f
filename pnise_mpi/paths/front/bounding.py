"""A band's lower bounds at several weights, and the tests that they give."""

import numpy as np

from ..networks.arcs import Csr
from ..networks.network import reverse
from ..vectors import ROW_LANES, aligned
from .aiming import Profile, aim, slice_starts, weights_at
from .band import Band
from .distances import slices_of_arcs, spread
from .visits import no_visits


def rounding_factor(most_arcs: float) -> float:
    """The most that rounding can add to a sum over a route, and to its weighting."""
    return 1 + (most_arcs + 16) * 2.0**-53


class BandBounds:
    """Distances from the source and to the target inside a band, at weights aimed at `limits`."""

    def __init__(self, band: Band, limits: np.ndarray, profile: Profile) -> None:
        self.band, self.backward = band, reverse(band.arcs)
        slopes = aim(limits, profile)
        self.weights = weights_at(slopes)
        self.work = 0
        from_source, z1_before = self._spread(band.arcs, band.source, True)
        to_target, z1_after = self._spread(self.backward, band.target, False)
        self.distances, self.z1_parts = (from_source, to_target), (z1_before, z1_after)
        self.optima = to_target[band.source].copy()
        self.profile = Profile(slopes[1:-1], self.optima[1:-1])

        # A tight bound on rounding lets a plateau go that only ties with a known solution.
        middle = self.weights[:, ROW_LANES // 2]
        cheapest = float((band.arcs.cost.reshape(-1, 2) @ middle).min(initial=np.inf))
        budget = float((limits @ middle).max())
        self.most_arcs = budget / cheapest if budget < cheapest * band.nodes else band.nodes
        self.rounding = rounding_factor(self.most_arcs)

    def reaches(self, limits: np.ndarray) -> np.ndarray:
        """Whether each limit leaves room for a route of the band."""
        return (self._costs(limits) >= self.optima).all(axis=1)

    def ceilings(self, limits: np.ndarray) -> np.ndarray:
        """(slices, ROW_LANES): the most that a route of each slice can cost at each weight."""
        return np.maximum.reduceat(self._costs(limits), slice_starts(limits))

    def slices(self, ceilings: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each arc and for each node, a bit for each slice whose routes could use it."""
        band = self.band
        of_arc, of_node = np.zeros(len(band.arcs.head), np.uint16), np.empty(band.nodes, np.uint16)
        slices_of_arcs(band.arcs, self.weights, *self.distances, ceilings, of_arc, of_node)
        return of_arc, of_node

    def _costs(self, limits: np.ndarray) -> np.ndarray:
        return limits @ self.weights * self.rounding

    def _spread(self, arcs: Csr, start: int, descending: bool) -> tuple[np.ndarray, np.ndarray]:
        shape = self.band.nodes, ROW_LANES
        distance, z1_part = aligned(shape, np.inf, float), aligned(shape, 0.0, float)
        visits = no_visits(self.band.nodes)
        spread(arcs, start, descending, self.weights, distance, z1_part, visits)
        self.work += int(visits.cursor["visits"][0])
        return distance, z1_part
