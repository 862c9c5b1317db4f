import argparse
import math
import secrets
import shlex
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from .launching import ROOT, Outcome, outcomes

LARGEST = 300
RANKS = (1, 1, 1, 2, 1, 1, 1, 2, 1, 3)  # By the last digit of a case's number.
FIRST_BATCH, LARGEST_BATCH = 100, 2500

parser = argparse.ArgumentParser(
    "scripts/fuzz",
    description="Solve hostile problems in every mode, and check them against independent answers.",
)
add = parser.add_argument
add("--seed", type=int, default=secrets.randbelow(10**6), help="default: a random one")
add("--cases", type=int, metavar="N", help="stop after this many (default: no limit)")
add("--seconds", type=float, help="stop after this long (default: 60, unless --cases is given)")
add("--first", type=int, default=0, metavar="N", help="the number of the first case")
add(
    "--kind",
    choices=["two", "many", "windows"],
    help="only two objectives, another number of them, or rasters read by windows (default: all)",
)
add("--ranks", type=int, help="for every case (default: 1 to 3)")
add("--largest", type=int, default=LARGEST, metavar="CELLS", help="the longest side of a map")
add("--tree", type=Path, default=ROOT, metavar="FOLDER", help="try the pnise_mpi in this folder")
add("-v", "--verbose", action="store_true", help="describe every case")
options = parser.parse_args()
if not (options.tree / "pnise_mpi").is_dir():
    parser.error(f"{options.tree} holds no pnise_mpi")
if min(options.seed, options.first) < 0 or options.largest < 3 or (options.ranks or 1) < 1:
    parser.error("--seed and --first must be 0 or more, --ranks 1 or more, --largest 3 or more")
seconds = options.seconds or (60 if options.cases is None else math.inf)


def trial() -> Iterator[tuple[int, Outcome]]:
    """Each outcome with its ranks. Short batches let a timed trial reach every count."""
    settings = {name: vars(options)[name] for name in ("seed", "kind", "largest")}
    settings["tree"] = str(options.tree.resolve())
    first, size = options.first, FIRST_BATCH if seconds < math.inf else LARGEST_BATCH
    end = sys.maxsize if options.cases is None else first + options.cases
    while first < end:
        batch = range(first, min(first + size, end))
        ranks_of = {number: options.ranks or RANKS[number % len(RANKS)] for number in batch}
        shared = [number for number in batch if ranks_of[number] > 1]
        alone = {own.number: own.routes for own in outcomes(shared, 1, checks=False, **settings)}
        for ranks in sorted(set(ranks_of.values())):
            numbers = [number for number in batch if ranks_of[number] == ranks]
            for outcome in outcomes(numbers, ranks, **settings):
                if outcome.routes and alone.get(outcome.number) not in (None, "", outcome.routes):
                    outcome.faults.append("its corners' routes are not those that one rank finds")
                yield ranks, outcome
        first, size = batch.stop, min(2 * size, LARGEST_BATCH)


def repeating(number: int, ranks: int) -> str:
    words = ["scripts/fuzz", "--seed", options.seed, "--first", number, "--cases", 1]
    words += ["--ranks", ranks]
    words += ["--kind", options.kind] * bool(options.kind)
    words += ["--largest", options.largest] * (options.largest != LARGEST)
    words += ["--tree", options.tree] * (options.tree != ROOT)
    return shlex.join(map(str, words))


start, tried, failed = time.monotonic(), 0, 0
for ranks, (number, case, faults, _) in trial():
    tried, failed = tried + 1, failed + bool(faults)
    if faults:
        lines = [f"FAILED {repeating(number, ranks)}", case, *faults[:3]]
        print("\n".join(lines).replace("\n", "\n    "), flush=True)
    elif options.verbose:
        print(f"passed {number}: {case}", flush=True)
    if time.monotonic() - start > seconds:
        break
print(f"Seed {options.seed}: {failed} of {tried} cases failed in {time.monotonic() - start:.0f} s.")
raise SystemExit(bool(failed))
