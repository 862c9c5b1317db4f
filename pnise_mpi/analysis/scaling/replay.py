"""Projecting a run onto other rank counts, by feeding its measured tasks to the real scheduler.

The ranks are taken to share one node. Ranks that slow each other through memory are left out, so a
projection is optimistic.
"""

import heapq
import math
from dataclasses import dataclass
from functools import reduce

from ...nise.protocol import Reply, Task
from ...nise.scheduler import Scheduler
from ...nise.tasks import Close, Solve
from ...nise.trace import Teamwork
from ...nise.whole_query import WholeQuery
from ...parallel.master import SHORT_PAUSE
from .recording import Recording

# Bytes a second through the master, as measured between two ranks of one node.
BANDWIDTH = 1e9
# What the master spends on the two messages of a task, whatever their size; measured likewise.
MESSAGE_SECONDS = 3e-4
# A polling receiver notices a message after half a pause, on average.
LATENCY = SHORT_PAUSE / 2
# What each job of a team loses while its helpers notice it, read it and leave it.
JOIN_SECONDS = 3e-4
# What its leader spends on sharing a job's arrays and posting it, even if no rank is free to join.
POST_SECONDS = 3e-4


def team_seconds(teamwork: Teamwork, ranks: float) -> float:
    """Near work / ranks for a small team, and near the span for a large one."""
    _, work, span, jobs = teamwork
    by_others = 1 - 1 / ranks
    return math.hypot(work / ranks, span * by_others) + jobs * JOIN_SECONDS * by_others


@dataclass(eq=False)
class Running:
    """A task's jobs for a team come first, and then the rest of it."""

    task: Task
    reply: Reply
    teamwork: Teamwork
    seconds_alone: float  # Still to go.
    share_left: float  # Of the teamwork.
    task_bytes: int  # Those that pass through the master.
    reply_bytes: int

    def seconds_left(self, ranks: float) -> float:
        return self.share_left * team_seconds(self.teamwork, ranks) or self.seconds_alone

    def go_on(self, seconds: float, ranks: float) -> None:
        is_through = seconds >= self.seconds_left(ranks)
        if self.share_left:
            self.share_left -= (
                self.share_left if is_through else seconds / team_seconds(self.teamwork, ranks)
            )
        else:
            self.seconds_alone -= self.seconds_alone if is_through else seconds


class Replay:
    def __init__(self, recording: Recording, ranks: int, bandwidth: float) -> None:
        self._recording, self._bandwidth, self._idle = recording, bandwidth, list(range(ranks))
        self._scheduler = Scheduler(recording.states(ranks))
        self._scheduling = _master_seconds_a_task(recording)
        self._posting = POST_SECONDS * (ranks > 1)
        self._running: dict[int, Running] = {}
        self._arrived: list[tuple[int, Running]] = []
        self.now = 0.0

    def run(self) -> float:
        while True:
            while self._idle and (task := self._scheduler.next_task()):
                rank, running = heapq.heappop(self._idle), self._replayed(task)
                self._occupy_master(rank, running.task_bytes)
                running.seconds_alone += LATENCY * bool(rank)
                self._running[rank] = running
            while self._running and not self._arrived:
                self._step(math.inf)
            if not self._arrived:
                return self.now
            rank, running = self._arrived.pop(0)
            self._occupy_master(rank, running.reply_bytes)
            self._scheduler.absorb(running.task, running.reply)
            heapq.heappush(self._idle, rank)

    def _step(self, most: float) -> float:
        """Let time pass until a task changes. Idle ranks spread evenly over the open jobs."""
        tasks = self._running.values()
        ranks = 1 + len(self._idle) / max(sum(task.share_left > 0 for task in tasks), 1)
        seconds = min([most, *(task.seconds_left(ranks) for task in tasks)])
        self.now += seconds
        for rank, task in list(self._running.items()):
            task.go_on(seconds, ranks)
            if not task.seconds_left(ranks):
                self._arrived.append((rank, self._running.pop(rank)))
        return seconds

    def _occupy_master(self, rank: int, size: int) -> None:
        """The master does one thing at a time, on the core of rank 0's solver."""
        seconds = self._scheduling / 2 + (MESSAGE_SECONDS / 2 + size / self._bandwidth) * bool(rank)
        if 0 in self._running:
            self._running[0].seconds_alone += seconds
        while seconds > 0:
            seconds -= self._step(seconds)

    def _replayed(self, task: Task) -> Running:
        recording = self._recording
        spent = recording.spent = []

        def clock() -> float:
            return sum(work.seconds for work in spent) if isinstance(task, WholeQuery) else 0.0

        reply, seconds = task.run(recording, clock), sum(work.seconds for work in spent)
        teamwork = reduce(Teamwork.plus, (work.teamwork for work in spent))
        sent, returned = spent[0].task_bytes, spent[0].reply_bytes
        if isinstance(task, WholeQuery):  # Its bounds stay on its rank, and its routes come back.
            sent, returned = 0, sum(w.reply_bytes for w in spent if w.returns_routes)
        elif recording.plan.has_teams and isinstance(task, Solve):  # Bounds go by handles.
            sent, returned = 0, returned * isinstance(task, Close)
        elif recording.plan.has_teams:  # A rank puts its bands in shared memory itself.
            seconds, sent, returned = seconds + returned / self._bandwidth, 0, 0
        alone = max(seconds - teamwork.wall, 0.0) + teamwork.jobs * self._posting
        return Running(task, reply, teamwork, alone, float(teamwork.work > 0), sent, returned)


def project(recording: Recording, ranks: int, bandwidth: float = BANDWIDTH) -> float:
    """The projected `solve_seconds`."""
    return Replay(recording, ranks, bandwidth).run()


def _master_seconds_a_task(recording: Recording) -> float:
    """Without the messages, which depend on the ranks."""
    trace, plan = recording.trace, recording.plan
    sent = [row for row in trace if row.rank and not plan.goes_whole(row.query)]
    messages = MESSAGE_SECONDS * len({row.task for row in sent})
    if not plan.has_teams:
        messages += sum(row.task_bytes + row.reply_bytes for row in sent) / BANDWIDTH
    return max(recording.master_seconds - messages, 0.0) / len({row.task for row in trace})
