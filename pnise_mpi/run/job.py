"""What every rank does, in step: prepare, share, solve, agree on the outcome."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import cycle
from math import inf
from pathlib import Path
from typing import Any

from ..nise.box_tasks import BoxSearcher
from ..nise.envelope.solver import EnvelopeSolver
from ..nise.scheduler import Scheduler
from ..nise.tasks import Solver
from ..nise.trace import Trace
from ..parallel.connect import connect
from ..parallel.master import Master
from ..parallel.pages import return_freed_memory
from ..parallel.signals import StopSignals
from ..parallel.spare_cores import on_spare_cores
from ..parallel.worker import serve
from ..parallel.world import World, agreed
from ..problems.base import Problem, Setup
from ..result import Description, Result, description_of
from ..storage.atomic import FilePath, check_not_an_input, check_output
from ..storage.claim import claiming
from ..storage.result_file import SavedHints, load_with_hints
from .in_step import InStep, Spread
from .many_objectives import ManyObjectives
from .method import Method
from .options import Options
from .recorder import Recorder
from .resuming import require_same_answers, require_same_inputs
from .scope import (
    box_searcher_for,
    front_plan,
    is_answered,
    memory_budget,
    rank_allowance,
    with_scope_of,
)
from .supervisor import Outcome, Supervisor
from .two_objectives import TwoObjectives


@dataclass
class Job:
    """`make_problem` runs on rank 0 alone, unless its problem cannot be shared."""

    make_problem: Callable[[], Problem]
    options: Options
    signals: StopSignals
    # The command line may end the process, and needs the result on rank 0 alone.
    owns_process: bool = False
    while_waiting: Callable[[], Any] = lambda: None  # What the other ranks do as rank 0 reads.
    was_complete: bool = field(default=False, init=False)

    def __post_init__(self) -> None:
        self._world: World = connect()
        self.signals.install()
        self._in_step = InStep(self._world, self.signals)
        self._setup = Setup(
            self.options.prune, self.options.network, self._world.node_size, self._world.size
        )
        self._problem: Problem | None = None
        self._searcher: BoxSearcher | None = None
        self._solver: Solver | None = None
        self._shared = True
        self._claim = ExitStack()
        self._previous: Result | None = None
        self._hints: SavedHints = {}
        self._description: Description
        self._seconds: dict[str, float] = {}
        self._lap = time.perf_counter()

    def run(self) -> Outcome:
        """Raises, on every rank, what goes wrong before the solving starts."""
        world = self._world
        with self._claim:
            with world.on_all_cores():
                self._in_step.each(self.while_waiting if world.rank else self._read)
                self._in_step.led(self._settle)
                self._in_step.each(None if world.rank else self._build)
            decided = world.broadcast((self.was_complete, self._shared, self.options))
            self.was_complete, self._shared, self.options = decided
            result, error = (self._previous, None) if self.was_complete else self._share_and_solve()
        sent = world.broadcast((None if self.owns_process else result, error))
        return sent[0] if world.rank else result, sent[1] and agreed(sent[1])

    def _share_and_solve(self) -> Outcome:
        world = self._world
        with ExitStack() as stack:
            if self._shared:
                self._solver = stack.enter_context(world.share(self._release_solver()))
            if self.owns_process:
                return_freed_memory()
            self._end_phase("share")
            self._warm_up_all()
            assert self._solver is not None
            stack.enter_context(world.teamed(self._solver))
            outcome = self._solve()
            self._solver = None
        return outcome

    def _read(self) -> None:
        output = self.options.output
        self.options.check()
        if output is not None:
            self._open_output(output)
        self._problem = problem = self.make_problem()
        if output is not None:
            check_not_an_input(output, [entry["path"] for entry in problem.description.inputs])
        self._searcher = box_searcher_for(problem, self.options)
        if self._searcher is None:
            self.options = replace(self.options, pareto=False)
        if self._world.size > 1:  # The others may still be at it, and rank 0 needs it next.
            self.while_waiting()

    def _settle(self, spread: Spread) -> None:
        """The problem may spread work, such as finding each pair's window, over the ranks."""
        assert self._problem is not None
        previous = description_of(self._previous) if self._previous else None
        self._problem = self._problem.settled(previous, self._setup, spread)
        self._end_phase("read")

    def _build(self) -> None:
        problem, self._problem, output = self._problem, None, self.options.output
        assert problem is not None
        self._description, self._shared = problem.description, problem.shared
        if self._previous and output:
            require_same_inputs(self._previous, problem.description, output)
            if not problem.shared:
                require_same_answers(self._previous, problem.build(self._setup), output)
            self.was_complete = is_answered(self._previous, self.options)
        if not self.was_complete:
            solver = problem.build(self._setup)
            self._solver = self._searcher.attached_to(solver) if self._searcher else solver
            self._end_phase("build")

    def _open_output(self, output: FilePath) -> None:
        options = self.options
        self._claim.enter_context(claiming(output))
        cure = "--overwrite to replace it or --resume to continue it"
        check_output(output, options.overwrite or options.resume, cure)
        if options.resume and Path(output).exists():
            self._previous, self._hints = load_with_hints(output)
            self.options = with_scope_of(self._previous, options)

    def _release_solver(self) -> Solver | None:
        """Hold no reference, so that rank 0's copy goes once the shared one is made."""
        solver, self._solver = self._solver, None
        return solver

    def _warm_up_all(self) -> None:
        """Unless all is cached, one rank a node goes first, and the rest then find its kernels."""
        world, solver = self._world, self._solver
        turns = [world.node_rank == 0, world.node_rank > 0]
        if solver and self._shared and world.size > 1 and (parts := _warm_up_parts(solver)):
            self._in_step.each(partial(_do_own_parts, parts, world))
            turns = turns if world.broadcast(solver.has_compiled()) else [True]
        elif solver and self.owns_process and solver.has_compiled():
            self._in_step.each(partial(on_spare_cores, _warm_up_parts(solver)))
        for turn in turns:
            self._in_step.each(self._warm_up if turn else None)

    def _warm_up(self) -> None:
        self._solver = self._solver or self.make_problem().build(self._setup)
        self._solver.warm_up()
        if self._solver.searcher:
            self._solver.searcher.warm_up(self._solver)

    def _end_phase(self, name: str) -> None:
        now = time.perf_counter()
        self._seconds[f"{name}_seconds"], self._lap = now - self._lap, now

    def _solve(self) -> Outcome:
        world, options, solver, previous = self._world, self.options, self._solver, self._previous
        assert solver is not None
        earlier = world.broadcast(previous.info["solve_seconds"] if previous else 0.0)
        memory = memory_budget(options, world) if solver.searcher else 0.0
        self._end_phase("warm_up")
        zero = time.perf_counter() - earlier

        def clock() -> float:
            return time.perf_counter() - zero

        if solver.searcher:
            # A moment's grace, so that even the shortest limit lets a run get somewhere.
            deadline = (
                earlier + max(options.time_limit, 1.0) if options.time_limit is not None else inf
            )
            solver.searcher.allowance = rank_allowance(
                memory, world, lambda: bool(self.signals.received) or clock() > deadline
            )
        if world.rank:
            serve(world, solver, clock, self.signals)
            return None, None
        method = self._method(solver, memory)
        scheduler = Scheduler(method.states, Trace.of(previous.trace) if previous else None)
        if previous:
            method.restore(previous, self._hints)
            self._hints.clear()
        recorder = Recorder(method, scheduler.trace, self._description, options, world)
        recorder.info.update(self._seconds, resumes=previous.info["resumes"] + 1 if previous else 0)
        recorder.info.update(solver.facts())
        master = Master(world, solver, scheduler, clock)
        supervisor = Supervisor(world, master, scheduler, method, recorder, options, clock)
        return supervisor.run(self.signals, self.owns_process)

    def _method(self, solver: Solver, memory: float) -> Method:
        description, options, world = self._description, self.options, self._world
        if len(description.objectives) != 2:
            assert isinstance(solver, EnvelopeSolver)
            return ManyObjectives(solver, description, options, world.size)
        boxes = front_plan(solver, description, options, memory, world) if solver.searcher else None
        return TwoObjectives(solver, description, options, world, boxes)


def _warm_up_parts(solver: Solver) -> list[Callable[[], Any]]:
    parts = solver.warm_up_parts()
    return (
        [partial(solver.searcher.warm_up, solver), *parts] if parts and solver.searcher else parts
    )


def _do_own_parts(parts: list[Callable[[], Any]], world: World) -> None:
    """They are dealt up and down the node's ranks, since the first take longest."""
    ranks = range(world.node_size)
    for part, rank in zip(parts, cycle([*ranks, *reversed(ranks)])):
        if rank == world.node_rank:
            part()
