"""One search by tiles from one end, as a job for a team."""

from typing import NamedTuple

import numpy as np

from ..networks.tiling import Tiling
from .blocks import CHAIN, CLAIMS, NEEDED, VISITS, Queue
from .panels import Panels
from .spreading import Links, feed, spread
from .turning import TURNING_SIZE
from .turns import Turns
from .window import FULL, WINDOW_SIZE, make_window

BATCH = 512  # Visits to tiles between two looks at the via points and the targets.
LOCKED_VISITS = 0.25  # How long a claim and its release hold the lock, in visits.


class Horizon(NamedTuple):
    """A radius that shrinks as shorter routes reach the targets."""

    targets: np.ndarray  # Slots.
    detour: float
    allowance: int

    def radius(self, fuel: np.ndarray) -> int:
        return int((FULL - int(fuel[self.targets].max())) * self.detour) + self.allowance


class Flood(NamedTuple):
    tiling: Tiling
    panels: Panels
    queue: Queue
    weights: np.ndarray
    fuel: np.ndarray
    other: np.ndarray
    reach: int
    vias: Links
    horizon: Horizon | None
    turns: Turns | None

    def start(self, seeds: Links, radius: int) -> None:
        self.queue.state[NEEDED] = 2 * FULL - radius
        feed(self.tiling, self.queue, seeds, self.fuel, self.other)

    def advance(self) -> bool:
        watched = len(self.vias.heads) + (len(self.horizon.targets) if self.horizon else 0)
        window = make_window(TURNING_SIZE if self.turns else WINDOW_SIZE)
        visits = BATCH // 4 + 1 if self.turns else BATCH
        return bool(spread(*self[:7], window, visits + watched // 16, self.turns))

    def is_over(self) -> bool:
        if self.horizon:
            self.queue.state[NEEDED] = 2 * FULL - min(self.horizon.radius(self.fuel), FULL)
        return bool(feed(self.tiling, self.queue, self.vias, self.fuel, self.other))

    def serial_share(self) -> float:
        visits, claims, chain = self.queue.state[[VISITS, CLAIMS, CHAIN]].tolist()
        return float(max(chain, LOCKED_VISITS * claims) / max(visits + claims, 1))
