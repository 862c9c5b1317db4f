"""NISE for one query: the weights solved so far and the intervals between them."""

import math
from bisect import bisect_left, insort
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from operator import attrgetter, itemgetter
from statistics import median_high
from typing import Any

from .ends import apparent_ranges, least_ranges, touches_an_end
from .geometry import FIRST, LAST, Accuracy, Probe, Weight, cohon_error, next_weight
from .hull import HullPoint, hull, nondominated, require_consistent
from .plan import Plan
from .protocol import Reply, Task
from .tasks import (
    MOST_SAVED_BYTES,
    NO_HINTS,
    Close,
    Hint,
    Hints,
    Interval,
    Optima,
    Solve,
    Split,
    TaskSizes,
    hint_bytes,
)
from .trace import Trace

LEFT, RIGHT = 0, 1
Entry = tuple[float, float, Split]  # The error negated, the weight's ratio, and the task.
_place, _ratio = itemgetter(1), attrgetter("weight.ratio")


class NiseState:
    """The probes alone say which intervals are open, so they are all that a resume needs."""

    lacks_memory = False

    def __init__(self, query: int, plan: Plan, sizes: TaskSizes) -> None:
        self.query, self.plan, self._sizes = query, plan, sizes
        self.accuracy = plan.accuracy
        self.probes: list[Probe] = []  # In weight order.
        self.solutions: dict[Weight, Any] = {}
        self.hints: dict[Weight, Hints] = {}  # Of open intervals, by the left end's weight.
        self.failure = ""
        self._running, self._has_begun, self._has_later_openings = 0, False, False
        self._openings: list[Weight] = []  # Not handed out yet.
        self._awaited: set[Weight] = set()  # Openings not answered yet.
        self._facing: dict[tuple[Weight, int], Hint | None] = {}  # They wait for a neighbour.
        self._pending: list[Entry] = []  # Sorted, largest error first.
        self._ranges = (0.0, 0.0)
        self._wide: set[Weight] = set()  # Of the running tasks that take turns.

    @property
    def is_waiting(self) -> bool:
        return self._running > 0

    def take(self) -> Task | None:
        if not (self._has_begun or self.failure):
            self._begin()
        limit = self.plan.max_solutions
        if limit and self.count() + self._running >= limit:
            return None
        if self.plan.takes_turns:
            task = self._next_in_turn()
        else:
            task = self._next_opening() or self._next_split()
        self._running += task is not None
        return task

    def sent_away(self, task: Task) -> Task:
        """Its hints are worth keeping only if they can be saved."""
        if not isinstance(task, Split) or hint_bytes(task.interval.hints) <= MOST_SAVED_BYTES:
            return task
        self.hints[task.interval.left.weight] = NO_HINTS
        return replace(task, interval=task.interval._replace(hints=NO_HINTS))

    def absorb(self, task: Any, reply: Reply, trace: Trace) -> None:
        row, optima = trace.add(task, reply), reply.outcome
        self._running -= 1
        self._wide.discard(task.weight)
        if self.failure:
            return
        for probe in optima.probes:
            self._insert(probe)
        self.solutions.update(optima.solutions)
        self._rescale()
        if not isinstance(task, Split):
            self._absorb_opening(task.weight, optima, row)
            return
        del self.hints[task.interval.left.weight]
        if not isinstance(task, Close):
            for child in task.children(optima, self.accuracy, row):
                self._queue(child)

    def fail(self, message: str) -> None:
        self._running -= 1
        self.failure = message
        self._openings.clear()

    def release(self) -> None:
        self.hints.clear()
        self._pending.clear()
        self._facing.clear()

    def count(self) -> int:
        return len(nondominated(self._kept(), self._final_accuracy()))

    def frontier(self) -> list[HullPoint]:
        return hull(self._kept(), self._final_accuracy())

    def open_intervals(self) -> list[tuple[Probe, Probe]]:
        return [pair for pair in pairwise(self.probes) if next_weight(*pair, self.accuracy)]

    def is_complete(self) -> bool:
        return bool(self.failure) or (self._has_ends() and not self.open_intervals())

    def error(self) -> float:
        """Cohon's bound on how far the true frontier can lie from the one found."""
        if not self._has_ends():
            return 0.0 if self.failure else math.inf
        ranges = least_ranges(self.probes, self.accuracy)
        return max((cohon_error(*pair, ranges) for pair in self.open_intervals()), default=0.0)

    def closed_share(self) -> float:
        """How much of the frontier's span is settled, for a progress bar."""
        if not self._has_ends():
            return 0.0
        span = self.probes[-1].z1 - self.probes[0].z1
        return 1 - sum((right.z1 - left.z1) / span for left, right in self.open_intervals())

    def _begin(self) -> None:
        """Start or resume."""
        self._has_begun = True
        if self.probes:
            self._await({FIRST, LAST} - {self.probes[0].weight, self.probes[-1].weight})
        else:
            self._await(self.plan.openings())
            self._has_later_openings = self.plan.has_later_openings
        self._rescale()
        for left, right in pairwise(self.probes):
            self._open(Interval(left, right, self.hints.get(left.weight, NO_HINTS)), -1)

    def _next_opening(self) -> Solve | None:
        return Solve(self.query, self._openings.pop(0)) if self._openings else None

    def _next_split(self) -> Split | None:
        pending, tolerance = self._pending, self.plan.tolerance
        if not pending or (tolerance and self._awaited):
            return None
        # Until both ends are proved, errors may be understated.
        at_ends = (entry for entry in pending if touches_an_end(*entry[2].interval[:2]))
        if self.plan.stops_early and (urgent := min(at_ends, key=_place, default=None)):
            return self._taken(urgent)
        return None if tolerance and -pending[0][0] <= tolerance else self._taken(pending[0])

    def _next_in_turn(self) -> Solve | None:
        """Wide tasks go from left to right, and only if no other waits: few bounds are held."""
        is_wide = self._sizes.is_wide
        movable = [] if self.plan.stops_early else self._pending  # Or else the error decides.
        if narrow := next((entry for entry in movable if not is_wide(entry[2])), None):
            return self._taken(narrow)
        if len(self._wide) >= self.plan.most_wide_tasks:
            return None
        if movable:
            task: Solve | None = self._taken(min(movable, key=_place))
        else:
            task = self._next_opening() or self._next_split()
        if task and (not isinstance(task, Split) or is_wide(task)):
            self._wide.add(task.weight)
        return task

    def _taken(self, entry: Entry) -> Split:
        task = self._pending.pop(bisect_left(self._pending, entry[:2]))[2]
        is_local = self.plan.stays_local(self.query) or self._sizes.is_quick(task)
        if self.plan.stops_early or not is_local:
            return task
        return Close(task.query, task.weight, task.interval, parent=task.parent)

    def _final_accuracy(self) -> Accuracy:
        """Never for opening intervals, which must not depend on what else has been found."""
        if not self.accuracy.floors_unknown:
            return self.accuracy
        found = nondominated(self._kept(), self.accuracy)
        sizes = {abs(probe.z1) for probe in found}, {abs(probe.z2) for probe in found}
        return self.accuracy.given(*(median_high(values - {0} or {0.0}) for values in sizes))

    def _kept(self) -> Iterable[Probe]:
        return (probe for probe in self.probes if probe.weight in self.solutions)

    def _has_ends(self) -> bool:
        return [probe.weight for probe in self.probes[:1] + self.probes[-1:]] == [FIRST, LAST]

    def _await(self, openings: Iterable[Weight]) -> None:
        self._openings = sorted(openings, key=lambda w: (w not in (FIRST, LAST), w.ratio))
        self._awaited = set(self._openings)

    def _place_of(self, weight: Weight) -> int:
        return bisect_left(self.probes, weight.ratio, key=_ratio)

    def _insert(self, probe: Probe) -> None:
        index = self._place_of(probe.weight)
        neighbours = self.probes[max(index - 1, 0) : index + 1]
        require_consistent(probe, neighbours, self.probes[:1] + self.probes[-1:], self.accuracy)
        self.probes.insert(index, probe)

    def _absorb_opening(self, weight: Weight, optima: Optima, row: int) -> None:
        self._awaited.discard(weight)
        if weight != FIRST:
            self._facing[weight, LEFT] = optima.left_hints[RIGHT]
        if weight != LAST:
            self._facing[weight, RIGHT] = optima.right_hints[LEFT]
        index = self._place_of(weight)
        neighbours = self.probes[max(index - 1, 0) : index + 2]
        if self._has_later_openings:
            if self._awaited:
                return
            if self.open_intervals() and min(self._ranges) > 0:
                solved = {probe.weight for probe in self.probes}
                self._await({*self.plan.later_openings(self._ranges)} - solved)
            self._has_later_openings, neighbours = False, self.probes
        for left, right in pairwise(neighbours):
            if not any(left.weight.ratio < w.ratio < right.weight.ratio for w in self._awaited):
                hints = (
                    self._facing.pop((left.weight, RIGHT), None),
                    self._facing.pop((right.weight, LEFT), None),
                )
                self._open(Interval(left, right, hints), row)

    def _open(self, interval: Interval, parent: int) -> None:
        if weight := next_weight(interval.left, interval.right, self.accuracy):
            self._queue(Split(self.query, weight, interval, parent=parent))

    def _queue(self, task: Split) -> None:
        self.hints[task.interval.left.weight] = task.interval.hints
        insort(self._pending, self._entry(task))

    def _entry(self, task: Split) -> Entry:
        return -cohon_error(*task.interval[:2], self._ranges), task.weight.ratio, task

    def _rescale(self) -> None:
        """The ranges grow as openings come in, and shrink when an end proves weakly dominated."""
        if self.probes and (ranges := apparent_ranges(self.probes, self.accuracy)) != self._ranges:
            self._ranges = ranges
            self._pending = sorted(self._entry(entry[2]) for entry in self._pending)
