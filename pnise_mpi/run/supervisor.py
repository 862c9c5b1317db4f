"""Rank 0 while the solving lasts: limits, signals, progress and how the run ends."""

import logging
import time
from collections.abc import Callable

from ..errors import InputError, Interrupted, NoSolutionError, PniseError
from ..nise.scheduler import Scheduler
from ..parallel.master import Master
from ..parallel.signals import StopSignals
from ..parallel.world import World
from ..progress import Progress
from ..result import Result
from ..storage.claim import remove_claim_files
from .method import Method
from .options import Options
from .recorder import Recorder
from .scope import budget_failure

log = logging.getLogger("pnise_mpi")
# How long solves under way may take to come in after a stop.
GRACE = 5.0
TIME_LIMIT, MEMORY = "time limit", "memory"
TOO_LARGE = (
    "the rest of the search does not fit in memory. What was found is within an error of %.2g; "
    "resume with --tolerance (say %.1g) for a closer front that fits, or with more memory"
)
Outcome = tuple[Result | None, PniseError | Interrupted | None]


class Supervisor:
    def __init__(
        self,
        world: World,
        master: Master,
        scheduler: Scheduler,
        method: Method,
        recorder: Recorder,
        options: Options,
        clock: Callable[[], float],
    ) -> None:
        self._world, self._master, self._scheduler = world, master, scheduler
        self._recorder, self._options, self._clock = recorder, options, clock
        self._method, self._began = method, clock()

    def run(self, signals: StopSignals, owns_process: bool) -> Outcome:
        """`owns_process` allows ending the job at the time limit in the middle of a solve."""
        master = self._master
        reason = self._solve(signals)
        if master.running:
            self._note_times()
            if not isinstance(master.failure, InputError) and self._scheduler.trace:
                self._recorder.checkpoint()  # First, since a kill may follow within a second.
            deadline = time.perf_counter() + GRACE
            while master.running:
                patient = not (owns_process or master.failure or signals.received)
                if time.perf_counter() > deadline and not patient:
                    break
                master.collect()
        result, error = self._conclude(reason, signals.received or master.signal)
        # A serial caller, such as a notebook, lives on; its thread finishes unheeded.
        if master.running and (owns_process or self._world.size > 1):
            stop = f"stopped by {reason} in the middle of a solve; continue with --resume"
            log.error("%s", error if isinstance(error, PniseError) else stop)
            remove_claim_files()
            self._world.abort(error.exit_code if error else Interrupted.exit_code)
        master.dismiss()
        return result, error

    def _solve(self, signals: StopSignals) -> str:
        """Returns why it stopped, or nothing if no task is left."""
        master, limit = self._master, self._options.time_limit
        progress = Progress("Solving", self._options.progress)
        reason = ""
        while not reason:
            master.hand_out()
            if not master.running:
                break
            self._note_times()
            self._recorder.checkpoint_if_due()
            if progress.is_due():
                progress.show(*self._status())
            master.collect()
            late = limit is not None and self._clock() - self._began >= limit
            reason = "error" if master.failure else signals.received or master.signal
            reason = reason or (TIME_LIMIT if late else "")
        progress.close()
        return reason

    def _note_times(self) -> None:
        self._recorder.info.update(
            solve_seconds=self._clock(), master_seconds=self._master.busy_seconds
        )

    def _conclude(self, reason: str, signal: str) -> Outcome:
        self._note_times()
        states, failure = self._method.states, self._master.failure
        if all(state.failure for state in states):
            failure = NoSolutionError(
                f"none of the {len(states)} pairs has a route: {states[0].failure}"
            )
        if isinstance(failure, InputError) or (failure and not self._scheduler.trace):
            return None, failure
        result = self._recorder.snapshot()
        if unmet := budget_failure(result, self._method.plan.accuracy.relative):
            return None, unmet
        result.info["stop_reason"] = "error" if failure else self._stop_reason(result, reason)
        if result.info["stop_reason"] == MEMORY:
            log.warning(TOO_LARGE, result.error, result.error / 2)
        interrupted = Interrupted(signal) if signal and not result.complete else None
        try:
            with self._world.on_all_cores():
                self._recorder.finish(result, bool(interrupted))
        except PniseError as error:
            return None, failure or error
        return result, failure or interrupted

    def _stop_reason(self, result: Result, interruption: str) -> str:
        if result.complete:
            return "complete"
        if any(state.lacks_memory for state in self._method.states):
            return interruption or MEMORY
        is_cut_short = self._options.max_solutions and result.error > self._options.tolerance
        return interruption or ("max solutions" if is_cut_short else "tolerance")

    def _status(self) -> tuple[float, str]:
        scheduler, states = self._scheduler, self._method.states
        done = scheduler.begun - len(scheduler.active)
        partly_done = sum(states[query].closed_share() for query in scheduler.active)
        share, text = (done + partly_done) / len(states), f"{len(scheduler.trace)} solves"
        if len(states) > 1:
            return share, f"{done} of {len(states)} pairs, {text}"
        return share, f"{states[0].count()} solutions, {text}, error {states[0].error():.1e}"
