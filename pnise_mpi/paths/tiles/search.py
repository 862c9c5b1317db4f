"""A search by tiles from both ends, which bounds the cost of the routes through each node."""

import numpy as np

from ..networks.arcs import Staged
from ..networks.network import Trip
from ..networks.subset import EVERY_NODE
from ..networks.tiling import TILE_HEIGHT, TILE_WIDTH
from ..teams.team import Team
from ..vectors import LANES
from .blocks import VISITS, make_queue
from .flood import Flood, Horizon
from .panels import ABSENT, packed_panels, slots_of, whole_panels
from .spreading import Links
from .turns import make_turns
from .window import FULL, weighting

NOTHING = np.empty(0, np.int64)
NO_LABELS = np.empty(0, np.int32)
# Blocks in tiles, each for searches of up to so many cells. Larger ones need fewer claims, and
# smaller ones leave room for more ranks.
BLOCKS = (((2, 3), 3e7), ((3, 5), 3e8), ((4, 7), np.inf))
REACH = 1.0  # In heights of a block: how far one claim takes the search.


def stops_of(trip: Trip, merged_bits: int) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The sources, the targets, and the via nodes before and after."""
    if not isinstance(arcs := trip.network.forward, Staged):
        return np.array([trip.source]), np.array([trip.target]), NOTHING, NOTHING
    from_cell, to_cell = arcs.link_tail < arcs.first_hub, arcs.link_head < arcs.first_hub
    tails, heads = arcs.link_tail >> merged_bits, arcs.link_head >> merged_bits
    is_via = from_cell & to_cell
    return heads[to_cell & ~from_cell], tails[from_cell & ~to_cell], tails[is_via], heads[is_via]


class TileSearch:
    """Call `forward` or `explore`, and then `backward`. Lengths are in units of fuel."""

    def __init__(
        self,
        team: Team,
        trip: Trip,
        weight: tuple[float, float],
        limit: float,
        nodes: np.ndarray = EVERY_NODE,
        is_blind: bool = False,
    ) -> None:
        """`limit` is the cost that FULL just covers. Only the listed `nodes` have labels.

        A blind search ignores turns, and merges the nodes of a cell into one, and hubs likewise.
        """
        network, arcs = trip.network, trip.network.forward
        assert network.tiling is not None
        team = team.for_size(len(nodes) or network.nodes)
        self.team, self._tiling, self.nodes = team, network.tiling, team.shared(nodes)
        merged = network.ruler.heading_bits * is_blind
        bits, count = network.ruler.heading_bits - merged, -(-network.nodes >> merged)
        first_hub = arcs.first_hub >> merged if isinstance(arcs, Staged) else count
        layout = team, self._tiling, bits, first_hub
        if len(nodes):
            self._panels, self.slots = packed_panels(*layout, self.nodes)
        else:
            self._panels, self.slots = whole_panels(*layout), EVERY_NODE
        self.size, self.settled, self.heading_bits = len(nodes) or count, 0, bits
        self._hubs = slice(self._panels.hub_slot, self._panels.hub_slot + count - first_hub)
        room = self._hubs.stop + (LANES + 1 << bits) + LANES  # Vectors overrun the last cell.
        self.ahead, self.behind = (team.zeros(room, np.int32) for _ in range(2))

        self.unit = max(limit, 1e-290) / (FULL - 2)
        self._weights = team.shared(weighting(self._tiling, weight, self.unit))
        self._turns = [
            make_turns(team, self._tiling, arcs, np.divide(weight, self.unit), is_back)
            if isinstance(arcs, Staged) and bits
            else None
            for is_back in (False, True)
        ]
        cells = self._panels.hub_slot >> bits
        self._block = next(block for block, most in BLOCKS if cells <= most)
        usual_arc = float(np.median(network.sample @ weight)) if len(network.sample) else 0.0
        self._reach = int(min(REACH * self._block[0] * TILE_HEIGHT * usual_arc / self.unit, FULL))
        sources, targets, before, after = stops_of(trip, merged)
        self._seeds = self._links(NOTHING, sources), self._links(NOTHING, targets)
        self._vias = self._links(before, after), self._links(after, before)

    def forward(self, has_hopes: bool) -> None:
        """With hopes, `behind` holds the most fuel that could be left at each node, coming back.

        A search of listed nodes must have them.
        """
        self._flood(False, self.behind if has_hopes else NO_LABELS, FULL)
        if has_hopes:
            self.team.clear(self.behind)

    def explore(self, detour: float, allowance: int) -> int:
        """Search forward, until `allowance` beyond `detour` times the shortest route's length.

        Returns that radius, which is beyond FULL if the fuel was too little.
        """
        horizon = Horizon(self._seeds[True].heads, detour, allowance)
        self._flood(False, NO_LABELS, FULL, horizon)
        return horizon.radius(self.ahead)

    def backward(self, radius: int = FULL) -> None:
        """Follow the routes that are shorter than `radius`."""
        self._flood(True, self.ahead, radius)

    def shortest(self) -> int:
        return FULL - int(self.ahead[self._seeds[True].heads].max(initial=0))

    def _links(self, tails: np.ndarray, heads: np.ndarray) -> Links:
        if not len(heads):
            return Links(NOTHING, NOTHING, NOTHING)
        from_slots, to_slots = (slots_of(self._tiling, self._panels, n) for n in (tails, heads))
        is_kept = to_slots != ABSENT
        if len(tails):
            is_kept &= from_slots != ABSENT
            from_slots = from_slots[is_kept]
        cells = heads[is_kept] >> self.heading_bits
        return Links(*map(self.team.shared, (from_slots, to_slots[is_kept], cells)))

    def _flood(
        self, back: bool, other: np.ndarray, radius: int, horizon: Horizon | None = None
    ) -> None:
        tiling, fuel = self._tiling, self.behind if back else self.ahead
        fuel[self._hubs] = FULL
        queue = make_queue(self.team, self._panels.first.shape, self._block)
        labels = self._weights, fuel, other, self._reach
        rules = self._vias[back], horizon, self._turns[back]
        flood = Flood(tiling, self._panels, queue, *labels, *rules)
        flood.start(self._seeds[back], radius)
        self.team.run(flood)
        cells = min(TILE_HEIGHT, tiling.rows) * min(TILE_WIDTH, tiling.columns)
        self.settled += int(queue.state[VISITS]) * cells
