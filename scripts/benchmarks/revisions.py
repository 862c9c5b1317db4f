"""The working tree beside another revision of the project, in alternating runs."""

import subprocess
import tarfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from .cases import far_cases, graph_case, pairs_case, terrain_arguments
from .measuring import PATIENCE, ROOT, Bench, Row, on_request, require_agreement


def check_out(revision: str, folder: Path) -> Path:
    """Unpack a revision's package. It will run with the libraries that are installed now."""
    archive, tree = folder / "revision.tar", folder / "revision"
    command = ["git", "-C", str(ROOT), "archive", "-o", str(archive), "--end-of-options", revision]
    done = subprocess.run([*command, "pnise_mpi"], capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"cannot check out {revision}: {done.stderr.strip()}")
    with tarfile.open(archive) as files:
        files.extractall(tree, filter="data")
    return tree


def _cases(bench: Bench) -> Iterator[tuple[str, list[Any], int]]:
    """A name, the command's arguments and its ranks. Each case overwrites the last one's files."""
    for name, (arguments, _) in far_cases(bench):
        yield name, arguments, 1
    yield f"{name}, --no-prune, 20 solutions", [*arguments, "--no-prune", "--max-solutions", 20], 1
    yield "1e-3 to 1e6, patches", terrain_arguments(bench, "1e-3 to 1e6, patches", bench.size), 1
    yield "ten times the cells", terrain_arguments(bench, "classed", round(bench.size * 10**0.5)), 1
    yield "16 pairs", pairs_case(bench), 2
    yield "road-like graph", graph_case(bench)[0], 1


def compare(bench: Bench, name: str, arguments: list[Any], ranks: int, repeats: int) -> Row:
    trees = (bench.other_tree, ROOT)
    watched = [bench.run(arguments, ranks, watch=True, tree=tree) for tree in trees]
    if "--max-solutions" not in arguments:
        require_agreement(name, *(run.corners for run in watched))
    repeats = min(repeats, max(int(PATIENCE / watched[0].seconds), 1))
    pairs = [[bench.run(arguments, ranks, tree=tree) for tree in trees] for _ in range(repeats)]
    pairs = pairs or [watched]
    return {
        "case": name,
        "ranks": ranks,
        "then: solve s": median(then.solve_seconds for then, _ in pairs),
        "now: solve s": median(now.solve_seconds for _, now in pairs),
        "solve: times faster": median(a.solve_seconds / b.solve_seconds for a, b in pairs),
        "process: times faster": median(then.seconds / now.seconds for then, now in pairs),
        "then: peak GB": watched[0].peak_bytes / 1e9,
        "now: peak GB": watched[1].peak_bytes / 1e9,
    }


def warm_caches(bench: Bench, *options: str) -> None:
    for tree in (bench.other_tree, ROOT):
        bench.run([*terrain_arguments(bench, "classed", 100), *options], tree=tree)


@on_request
def revision(bench: Bench) -> Iterator[Row]:
    """The working tree (now) beside the revision of --against (then)"""
    if bench.other_tree:
        for network in ("auto", "raster", "csr"):
            warm_caches(bench, "--network", network)
        for name, arguments, ranks in _cases(bench):
            yield compare(bench, name, arguments, ranks, bench.repeats)


@on_request
def huge_revision(bench: Bench) -> Iterator[Row]:
    """The same for a hundred times the cells, timed once while its memory is watched"""
    if bench.other_tree:
        warm_caches(bench, "--network", "raster")
        arguments = terrain_arguments(bench, "classed", 10 * bench.size)
        yield compare(bench, "a hundred times the cells", arguments, 2, 0)


@on_request
def compiling_revision(bench: Bench) -> Iterator[Row]:
    """The same for a first run's compiling: its time less that of the next run"""
    if not bench.other_tree:
        return
    name, (arguments, _) = next(far_cases(bench))
    for options, ranks in (([], 1), ([], 2), (["--pareto"], 1)):
        row: Row = {"case": " ".join([name, *options]), "ranks": ranks}
        for title, tree in (("then", bench.other_tree), ("now", ROOT)):
            with TemporaryDirectory(dir=bench.folder) as cache:
                cold, warm = (
                    bench.run([*arguments, *options], ranks, tree=tree, NUMBA_CACHE_DIR=cache)
                    for _ in range(2)
                )
            row[f"{title}: s"] = cold.seconds - warm.seconds
        yield row
