"""The master: hands each task to whichever rank is free. Rank 0 solves on a second thread."""

import heapq
import sys
import threading
import time
from queue import Empty, Queue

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
        self.running: dict[int, Task] = {}
        self.failure: PniseError | None = None
        self.signal = ""
        self.busy_seconds = 0.0  # Spent on scheduling and messages.
        self._last_send = time.perf_counter()
        self._idle = list(range(world.size))  # A heap: rank 0, which needs no message, is first.
        self._own_task: Task | None = None
        self._has_own_task = threading.Event()
        # Not SimpleQueue: its get waits for ever if it is woken just as a short timeout ends.
        self._own_replies: Queue[Delivery] = Queue()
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
        began = time.perf_counter()
        while (waited := time.perf_counter() - began) < TICK:
            start = time.thread_time()
            arrival = self._world.poll() if self._own_replies.empty() else None
            if arrival is None:
                try:
                    arrival = 0, self._own_replies.get(timeout=self._pause(waited))
                except Empty:
                    continue
            self._absorb(*arrival)
            self.busy_seconds += time.thread_time() - start
            return

    def dismiss(self) -> None:
        """Send every worker home. No other rank may be running."""
        for rank in range(1, self._world.size):
            self._world.send(None, rank)
        self._give_own(None)
        self._thread.join(0 if self.running else None)
        sys.setswitchinterval(self._switch_interval)

    def _pause(self, waited: float) -> float:
        if 0 not in self.running:
            return back_off(waited, SHORT_PAUSE)
        if len(self.running) == 1:
            return TICK  # Rank 0's own reply wakes us.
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
            self._own_replies.put(Delivery(perform(solver, task, clock)))
            del task
