"""A band's lower bounds at several weights, and the tests that they give."""

from functools import cached_property

import numpy as np

from ..networks.arcs import Csr
from ..networks.network import reverse
from ..vectors import ROW_LANES, aligned
from .aiming import Profile, aim, sector_starts, weights_at
from .band import Band
from .distances import sectors_of_arcs, spread
from .visits import no_visits


def rounding_factor(most_arcs: float) -> float:
    """The most that rounding can add to a sum over a route, and to its weighting."""
    return 1 + (most_arcs + 16) * 2.0**-53


class BandBounds:
    """Distances from the source and to the target inside a band, at weights aimed at `limits`."""

    def __init__(self, band: Band, limits: np.ndarray, profile: Profile) -> None:
        self.band, slopes = band, aim(limits, profile)
        self.weights = weights_at(slopes)
        self.from_source, self.z1_before = self._spread(band.arcs, band.source, band.outward)
        self.optima = self.from_source[band.target].copy()
        self.profile = Profile(slopes[1:-1], self.optima[1:-1])

        # A tight bound on rounding lets a plateau go that only ties with a known solution.
        middle = self.weights[:, ROW_LANES // 2]
        cheapest = float((band.arcs.cost.reshape(-1, 2) @ middle).min(initial=np.inf))
        dearest = float((limits @ middle).max())
        self.most_arcs = dearest / cheapest if dearest < cheapest * band.nodes else band.nodes
        self.rounding, self.may_be_free = rounding_factor(self.most_arcs), cheapest == 0

    @cached_property
    def backward(self) -> Csr:
        return reverse(self.band.arcs)

    @cached_property
    def _from_target(self) -> tuple[np.ndarray, np.ndarray]:
        """Never needed for a band that reaches none of its boxes."""
        inward = np.arange(self.band.nodes, dtype=np.uint32)
        return self._spread(self.backward, self.band.target, inward)

    @property
    def distances(self) -> tuple[np.ndarray, np.ndarray]:
        return self.from_source, self._from_target[0]

    @property
    def z1_parts(self) -> tuple[np.ndarray, np.ndarray]:
        return self.z1_before, self._from_target[1]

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
        of_arc, of_node = np.zeros(len(band.arcs.head), np.uint16), np.empty(band.nodes, np.uint16)
        sectors_of_arcs(band.arcs, self.weights, *self.distances, caps, kin, of_arc, of_node)
        return of_arc, of_node

    def _costs(self, limits: np.ndarray) -> np.ndarray:
        return limits @ self.weights * self.rounding

    def _spread(self, arcs: Csr, start: int, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        shape = self.band.nodes, ROW_LANES
        distance, z1_part = aligned(shape, np.inf, float), aligned(shape, 0.0, float)
        ranks = np.empty_like(nodes)
        ranks[nodes] = np.arange(len(nodes))
        spread(arcs, start, (nodes, ranks), self.weights, distance, z1_part, no_visits(shape[0]))
        return distance, z1_part
