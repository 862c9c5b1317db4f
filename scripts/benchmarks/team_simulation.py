"""One search by a team, on the real kernel but a simulated clock, to check the projection.

Time is counted in visits to tiles, plus one for each claim. Competition for memory is left out.
"""

import heapq

import numpy as np

from pnise_mpi.paths.teams.team import Job, Team
from pnise_mpi.paths.tiles.blocks import KEY, LISTED, SIZE
from pnise_mpi.paths.tiles.flood import LOCKED_VISITS, Flood
from pnise_mpi.paths.tiles.spreading import spread
from pnise_mpi.paths.tiles.window import make_window


class SimulatedTeam(Team):
    def __init__(self, ranks: int) -> None:
        super().__init__()
        self.ranks, self.time = ranks, 0.0

    def run(self, job: Job) -> None:
        if not isinstance(job, Flood):
            return super().run(job)
        queue, window = job.queue, make_window()
        around = (np.arange(-1, 2)[:, None] * queue.blocks_across + np.arange(-1, 2)).ravel()
        blockers, claims = np.zeros(queue.blocks.shape[1], int), list[tuple[float, int]]()
        lock_is_free = 0.0
        while True:
            keys = np.where(blockers, 0, queue.blocks[KEY])
            if len(claims) < self.ranks and keys[block := int(keys.argmax())]:
                queue.blocks[LISTED], queue.state[SIZE] = 0, 1  # Offer the kernel only this block.
                queue.blocks[LISTED, block] = keys[block]
                queue.heap_block[0], queue.heap_key[0] = block, -keys[block]
                lock_is_free = max(lock_is_free, self.time) + LOCKED_VISITS
                heapq.heappush(claims, (lock_is_free + spread(*job[:7], window, 1) + 1, block))
                blockers[block + around] += 1
                job.is_over()  # It also lets the horizon shrink.
            elif claims:
                self.time, block = heapq.heappop(claims)
                blockers[block + around] -= 1
            else:
                return
