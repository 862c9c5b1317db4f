"""Everything but the solver's answers that decides which tasks a run has."""

import math
from dataclasses import dataclass

from .geometry import Accuracy, Weight, guard_weights, spread_weights

STARTS = ("auto", "simple", "enhanced")
# Measured: with pruning, more openings add searches, and fewer leave ranks idle.
PRUNED_OPENINGS = 4
# With more queries, the master's copying of corridors costs more than idle ranks could gain.
FEW_QUERIES = 8
# On a larger network, a team is as quick as several searches of all of it, in far less memory.
MOST_NODES_SIDE_BY_SIDE = 20_000_000
WIDE_BYTES_A_NODE = 1  # A task with more hints than this, for each node of the network, is wide.
RANKS_A_WIDE_TASK = 10  # A team of this size still loses little by waiting for blocks.


def has_queries_after(query: int, queries: int) -> bool:
    """Whether later queries keep the ranks busy. The last two are shared, to even out the end."""
    return query < queries - 2


@dataclass(frozen=True)
class Plan:
    queries: int = 1
    ranks: int = 1
    start: str = "auto"
    tolerance: float = 0.0
    max_solutions: int | None = None
    accuracy: Accuracy = Accuracy()  # noqa: RUF009 (a tuple)
    scale: tuple[float, float] | None = None
    prunes: bool = False
    has_teams: bool = False  # Whether all ranks share memory, and idle ones join others' tasks.
    takes_turns: bool = False  # Whether the widest tasks come few at a time, to save memory.

    @property
    def stops_early(self) -> bool:
        return bool(self.tolerance or self.max_solutions)

    @property
    def most_wide_tasks(self) -> float:
        """How many of a query's widest tasks may run at once."""
        return 1 + self.ranks // RANKS_A_WIDE_TASK if self.takes_turns else math.inf

    def openings(self) -> list[Weight]:
        if self.start == "enhanced":
            return spread_weights(max(2, min(self.ranks, self.max_solutions or self.ranks)))
        if self.start == "simple" or self.stops_early or not self.scale:
            return spread_weights(2)
        return spread_weights(PRUNED_OPENINGS if self.prunes else max(2, self._share), self.scale)

    def later_openings(self, ranges: tuple[float, float]) -> list[Weight]:
        """Those that need the objectives' ranges, which the first openings give."""
        if self.stops_early:  # A weakly dominated end would inflate the ranges that scale errors.
            return guard_weights(ranges)
        return spread_weights(self._share + 2, ranges)[1:-1]

    @property
    def has_later_openings(self) -> bool:
        fills_ranks = self.start == "auto" and not (self.scale or self.prunes) and self._share > 1
        return self.stops_early or fills_ranks

    def stays_local(self, query: int) -> bool:
        """While later queries keep the ranks busy, sending corridors about gains nothing."""
        idle_at_the_end = max(self.ranks - 2, 0) * self.has_teams
        is_early = has_queries_after(query + idle_at_the_end, self.queries)
        return self.prunes and self.ranks > 1 and is_early

    def goes_whole(self, query: int) -> bool:
        """Whether one rank solves the query alone."""
        if self.stops_early or self.has_later_openings:
            return False
        are_many = self.queries > min(self.ranks, FEW_QUERIES)
        return are_many and self.stays_local(query)

    @property
    def _share(self) -> int:
        return self.ranks // self.queries
