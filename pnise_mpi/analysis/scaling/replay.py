"""Projecting a run onto other rank counts, by feeding its measured tasks to the real scheduler.

Ranks that slow each other through memory are left out, so a projection is optimistic.
"""

import heapq

from ...nise.protocol import Reply, Task
from ...nise.scheduler import Scheduler
from ...nise.whole_query import WholeQuery
from ...parallel.master import SHORT_PAUSE
from ...parallel.waiting import thrifty_pause
from .recording import Recording, Work

# Bytes a second through the master, as measured between two ranks of one node.
BANDWIDTH = 1e9
# A polling receiver notices a message after half a pause, on average.
LATENCY = SHORT_PAUSE / 2


def project(recording: Recording, ranks: int, bandwidth: float = BANDWIDTH) -> float:
    """The projected `solve_seconds`."""
    scheduler, idle = Scheduler(recording.states(ranks)), list(range(ranks))
    arrivals: list[tuple[float, int, Task, Reply, Work]] = []
    now = lost_by_rank_0 = 0.0
    scheduling = _master_seconds_a_task(recording)

    def occupy_master(rank: int, size: int) -> None:
        """The master does one thing at a time, on the core of rank 0's solver."""
        nonlocal now, lost_by_rank_0
        seconds = scheduling / 2 + (size / bandwidth if rank else 0)
        now += seconds
        lost_by_rank_0 = lost_by_rank_0 + seconds if rank else 0.0

    while True:
        while idle and (task := scheduler.next_task()):
            rank, (reply, work) = heapq.heappop(idle), _replayed(recording, task)
            occupy_master(rank, work.task_bytes)
            delay = LATENCY + thrifty_pause(work.seconds) / 2 if rank else 0
            heapq.heappush(arrivals, (now + work.seconds + delay, rank, task, reply, work))
        if not arrivals:
            return now
        time, rank, task, reply, work = heapq.heappop(arrivals)
        if rank == 0 and lost_by_rank_0:
            heapq.heappush(arrivals, (time + lost_by_rank_0, rank, task, reply, work))
            lost_by_rank_0 = 0.0
            continue
        now = max(now, time)
        occupy_master(rank, work.reply_bytes)
        scheduler.absorb(task, reply)
        heapq.heappush(idle, rank)


def _replayed(recording: Recording, task: Task) -> tuple[Reply, Work]:
    spent = recording.spent = []

    def clock() -> float:
        return sum(work.seconds for work in spent) if isinstance(task, WholeQuery) else 0.0

    reply, seconds = task.run(recording, clock), sum(work.seconds for work in spent)
    if isinstance(task, WholeQuery):  # Its openings' bounds stay on its rank.
        routes = spent[len(task.plan.openings()) :]
        return reply, Work(seconds, 0, sum(work.reply_bytes for work in routes))
    return reply, spent[0]._replace(seconds=seconds)


def _master_seconds_a_task(recording: Recording) -> float:
    """Without the copying, which depends on the ranks."""
    trace, plan = recording.trace, recording.plan
    sent = [row for row in trace if row.rank and not plan.goes_whole(row.query)]
    copying = sum(row.task_bytes + row.reply_bytes for row in sent) / BANDWIDTH
    return max(recording.master_seconds - copying, 0.0) / len({row.task for row in trace})
