"""The master: hands each task to whichever rank is free. Rank 0 solves on a second thread."""

import heapq
import math
import sys
import threading
import time

from ..errors import PniseError
from ..nise.protocol import Clock, Task, perform
from ..nise.scheduler import Scheduler
from ..nise.tasks import Solver
from .waiting import back_off, thrifty_pause, wait_for
from .worker import Delivery
from .world import World

TICK = 0.05  # The longest that a signal or the time limit goes unnoticed.
SHORT_PAUSE = 5e-4  # The most between polls while rank 0 has no task to slow.


class Master:
    def __init__(self, world: World, solver: Solver, scheduler: Scheduler, clock: Clock) -> None:
        self._world, self._scheduler = world, scheduler
        self._bell, self._ringers = world.bell()
        self.running: dict[int, Task] = {}
        self.failure: PniseError | None = None
        self.signal = ""
        self.busy_seconds = 0.0  # Spent on scheduling and messages.
        self._last_send = time.perf_counter()
        self._idle = list(range(world.size))  # A heap: rank 0, which needs no message, is first.
        self._own_task: Task | None = None
        self._has_own_task = threading.Event()
        self._own_replies: list[Delivery] = []
        self._thread = threading.Thread(target=self._solve_own, args=(solver, clock), daemon=True)
        self._thread.start()
        # A solver written in Python holds the GIL, and other ranks wait as long as we do.
        self._switch_interval = sys.getswitchinterval()
        sys.setswitchinterval(SHORT_PAUSE)

    def hand_out(self) -> None:
        start = time.thread_time()
        while self._idle and (task := self._scheduler.next_task()):
            rank = heapq.heappop(self._idle)
            if rank:
                self._world.send(task, rank)
                self.running[rank] = self._scheduler.sent_away(task)
                self._last_send = time.perf_counter()
            else:
                self.running[rank] = task
                self._give_own(task)
        self.busy_seconds += time.thread_time() - start

    def collect(self) -> None:
        """Take in one reply, or give up after a tick."""
        began, rung = time.perf_counter(), -math.inf
        while (now := time.perf_counter()) - began < TICK:
            start = time.thread_time()
            arrival = (0, self._own_replies.pop()) if self._own_replies else self._world.poll()
            if arrival:
                self._absorb(*arrival)
                self.busy_seconds += time.thread_time() - start
                return
            # A message may come a moment after its ring.
            if self._bell.wait(min(self._pause(now - began), now - rung)):
                rung = time.perf_counter()

    def dismiss(self) -> None:
        """Send every worker home. No other rank may be running."""
        for rank in range(1, self._world.size):
            self._world.send(None, rank)
        self._give_own(None)
        self._thread.join(0 if self.running else None)
        sys.setswitchinterval(self._switch_interval)

    def _pause(self, waited: float) -> float:
        if self._ringers.issuperset(self.running):
            return TICK / 2
        if 0 not in self.running:
            return back_off(waited, SHORT_PAUSE)
        return thrifty_pause(time.perf_counter() - self._last_send)

    def _absorb(self, rank: int, delivery: Delivery) -> None:
        task = self.running.pop(rank)
        heapq.heappush(self._idle, rank)
        self.signal = self.signal or delivery.signal
        try:
            self._scheduler.absorb(task, delivery.reply)
        except PniseError as error:
            self.failure = self.failure or error

    def _give_own(self, task: Task | None) -> None:
        self._own_task = task
        self._has_own_task.set()

    def _next_own_task(self) -> Task | None:
        wait_for(self._has_own_task.is_set, self._world.help, self._has_own_task.wait)
        self._has_own_task.clear()
        task, self._own_task = self._own_task, None
        return task

    def _solve_own(self, solver: Solver, clock: Clock) -> None:
        while task := self._next_own_task():
            self._own_replies.append(Delivery(perform(solver, task, clock)))
            del task
            self._bell.ring()
