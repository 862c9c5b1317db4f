"""`pnise solve`, and the built-in example."""

import logging
import time
from contextlib import ExitStack
from dataclasses import fields
from importlib import import_module
from typing import Any

from ...errors import InputError, Interrupted, NoSolutionError, PniseError
from ...inputs.general import WORDS
from ...inputs.reading import problem_from_files
from ...parallel.connect import connect
from ...parallel.pages import reuse_freed_memory
from ...parallel.signals import StopSignals
from ...parallel.world import agreed
from ...problems.base import Problem, Setup
from ...problems.example import SIZE, example_problem
from ...problems.windows.tight_clips import tight_clip_warning
from ...run.job import Job
from ...run.options import Options
from ...run.supervisor import MEMORY, TIME_LIMIT
from ...storage.claim import claiming_free_name
from ..layer_options import add_layer_options
from ..route_options import add_route_options
from ..run_options import add_run_options
from ..run_summary import summary
from ..shared_options import EXIT_CODES, FLAG, names
from ..table_options import add_table_options

log = logging.getLogger("pnise_mpi")
USAGE = """\
pnise solve COST1 COST2 ... --source-cell ROW,COL --target-cell ROW,COL [options]
       pnise solve COST1 COST2 ... --source-file F --target-file F [--barriers F] [options]
       pnise solve EDGES.csv --source ID --target ID [--cost-columns A,B,C] [options]
       pnise solve FIRST.gr SECOND.gr ... --source ID --target ID [options]
       pnise solve ... --pairs PAIRS.csv [options]
       pnise solve --problem assignment C1.csv C2.csv ... [options]
       pnise solve --problem spanning-tree EDGES.csv [options]
       pnise solve --problem transportation C1.csv C2.csv ... SUPPLY.csv DEMAND.csv [options]
       pnise solve --problem min-cost-flow ARCS.csv NODES.csv [options]
       pnise solve MODEL.mop [options]"""
NEXT_STEPS = """
Try next:
  pnise show {0}
  pnise plot {0} -o example.png
  pnise report {0} -o example.html
On your own rasters, --pareto finds every efficient route, not only the supported ones:
  mpiexec -n 4 pnise solve COST1.tif COST2.tif --source-xy X,Y --target-xy X,Y --pareto"""


class _WordsOrNumbers(list[str]):
    def __contains__(self, text: object) -> bool:
        return super().__contains__(text) or str(text)[:1].isdigit()


def add_options(parser: Any) -> None:
    parser.usage, parser.epilog = USAGE, EXIT_CODES
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="the inputs, in one of the forms above, for one to six objectives",
    )
    add(
        "--problem",
        metavar="KIND",
        help="the kind of problem; rasters, graphs and MPS models are recognised without it",
    )
    add("--names", type=names, metavar="FIRST,SECOND,...", help="what to call the objectives")
    add(
        "--maximize",
        choices=_WordsOrNumbers(["all", *WORDS]),
        metavar="WHICH",
        help="the objectives to maximise (%(choices)s, or numbers such as 1,3), whatever "
        "an MPS file says; not for routes",
    )
    add("--integer", **FLAG, help="for transportation and min-cost-flow: ship only whole units")
    add_route_options(parser)
    add_layer_options(parser)
    add_table_options(parser)
    add_run_options(parser)


def run(given: dict[str, Any], signals: StopSignals) -> int:
    """With no options at all, this is the example."""
    began, world, files = time.perf_counter(), connect(), given.pop("files", None)
    quiet = given.pop("quiet", False)
    reuse_freed_memory()
    chosen = {f.name: given.pop(f.name) for f in fields(Options) if f.name in given}

    def make_problem() -> Problem:
        if files:
            setup = Setup(options.prune, options.network, world.node_size, world.size)
            return problem_from_files(files, given, setup)
        log.info("Example: corner to corner across synthetic %d x %d terrain, r=2.", SIZE, SIZE)
        return example_problem()

    def import_kernels() -> None:
        if not files or any(name.startswith(("source", "pairs")) for name in given):
            import_module("...paths.solver", __package__)

    with ExitStack() as claims:
        if "output" not in chosen and not chosen.get("resume") and world.rank == 0:
            chosen["output"] = _free_name("pnise-run" if files else "pnise-example", claims)
        options = Options(**chosen, progress=not quiet)
        job = Job(make_problem, options, signals, owns_process=True, while_waiting=import_kernels)
        result, error = job.run()
    if result and not quiet:
        timing = f"{time.perf_counter() - began:.2f} s in all"
        timing = "it was complete already" if job.was_complete else timing
        print(summary(result, options.output, timing), flush=True)
        if not files and result.complete:
            print(NEXT_STEPS.format(options.output), flush=True)
    for frontier in result.frontiers if result else ():
        if frontier.failure:
            log.warning("pair %r: %s", frontier.name, frontier.failure)
    if result and (advice := tight_clip_warning(result)):
        log.warning("%s", advice)
    if isinstance(error, PniseError):
        kept = f"\nWhat was found is in {options.output}." if result else ""
        where = f"{', '.join(files)}: " if files and isinstance(error, NoSolutionError) else ""
        raise agreed(type(error)(f"{where}{error}{kept}"))
    reason = result.info["stop_reason"] if result else ""
    if error or reason == TIME_LIMIT:
        log.warning(
            "stopped by %s; continue with -o %s --resume", error or "the time limit", options.output
        )
    stopped = world.broadcast(bool(error) or reason in (TIME_LIMIT, MEMORY))
    return Interrupted.exit_code if stopped else 0


def _free_name(stem: str, claims: ExitStack) -> str:
    try:
        return claims.enter_context(claiming_free_name(stem))
    except InputError:  # The job refuses this name too, and does so on every rank.
        return f"{stem}.h5"
