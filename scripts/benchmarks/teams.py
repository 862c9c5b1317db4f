"""One large pair on many ranks: speed, memory, and a check of the projection."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import pnise_mpi
from pnise_mpi.analysis.scaling.recording import Recording
from pnise_mpi.analysis.scaling.replay import project, team_seconds
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.paths.corridors.by_dijkstra import DETOUR
from pnise_mpi.paths.corridors.by_tiles import explored
from pnise_mpi.paths.teams.team import Team
from pnise_mpi.problems.base import Setup
from scripts.mirror_maps import mirrored

from .cases import corner_to_corner
from .inputs import TERRAINS, Layers, save_layers
from .measuring import Bench, Row, on_request, require_agreement
from .ranks import projections, two_ranks
from .team_simulation import SimulatedTeam

TEN_TIMES, RANKS = 10**0.5, 32


def _maps(bench: Bench, factor: float) -> Iterator[tuple[str, Layers]]:
    """Each `factor` times as wide as the usual maps, in float32 as real layers are."""
    side = round(bench.size * factor)
    if bench.data:
        files = [bench.data / "eispc" / name for name in ("landcoverVal.txt", "slopeVal.txt")]
        first, second = (mirrored(read_layer(f).values.astype(np.float32), side) for f in files)
        yield "the paper's, mirrored", (first, second)
    first, second = (layer.astype(np.float32) for layer in TERRAINS["classed"](side))
    yield "classes", (first, second)


def _cases(bench: Bench, factor: float) -> Iterator[tuple[str, list[Any], int]]:
    for name, layers in _maps(bench, factor):
        files, side = save_layers(layers, bench.folder), len(layers[0])
        del layers
        yield name, corner_to_corner(files, side), side * side


def teams(bench: Bench) -> Iterator[Row]:
    """One pair on ten times the cells: measured on 2 ranks, and projected"""
    for name, arguments, _ in _cases(bench, TEN_TIMES):
        yield two_ranks(bench, name, arguments, min(bench.repeats, 3))


def team_model(bench: Bench) -> Iterator[Row]:
    """The speed-up of one opening's floods: the projection's model, and a simulated team"""
    for name, layers in _maps(bench, TEN_TIMES):
        last, row = len(layers[0]) - 1, dict[str, Any](map=name)
        solver: Any = pnise_mpi.raster_problem(*layers, (last, 0), (0, last)).build(Setup())
        alone, simulated = Team(), {ranks: SimulatedTeam(ranks) for ranks in (1, 8, RANKS)}
        for team in (alone, *simulated.values()):
            explored(team, solver.trips[0], (0.5, 0.5), DETOUR)
        done = alone.take_record()
        for ranks in (8, RANKS):
            row[f"model {ranks}"] = done.work / team_seconds(done, ranks)
            row[f"simulated {ranks}"] = simulated[1].time / simulated[ranks].time
        yield row


def team_memory(bench: Bench) -> Iterator[Row]:
    """Memory against ranks, on thirty times the cells"""
    name, arguments, cells = next(_cases(bench, 30**0.5))
    peaks = {ranks: bench.run(arguments, ranks, watch=True).peak_bytes for ranks in (2, 8)}
    yield {
        "map": name,
        "2 ranks GB": peaks[2] / 1e9,
        "2 ranks, bytes a cell": peaks[2] / cells,
        "8 ranks GB": peaks[8] / 1e9,
        "each further rank GB": (peaks[8] - peaks[2]) / 6e9,
    }


@on_request
def huge(bench: Bench) -> Iterator[Row]:
    """One pair on a hundred times the cells; of the command, only the solve is projected"""
    for name, arguments, cells in _cases(bench, 10):
        serial, two = bench.run(arguments), bench.run(arguments, 2, watch=True)
        require_agreement(name, two.corners, serial.corners)
        rest = serial.seconds - serial.solve_seconds
        yield {
            "map": name,
            "corners": len(serial.corners),
            "1 rank: solve s": serial.solve_seconds,
            "1 rank: command s": serial.seconds,
            "2 ranks: solve s": two.solve_seconds,
            "2 ranks: bytes a cell": two.peak_bytes / cells,
            **projections(serial, (2, 8, RANKS)),
            "command, projected": serial.seconds
            / (rest + project(Recording(serial.result), RANKS)),
        }


@on_request
def largest(bench: Bench) -> Iterator[Row]:
    """One pair on five hundred times the cells, on 2 ranks"""
    name, arguments, cells = next(_cases(bench, 500**0.5))
    run = bench.run(arguments, 2, watch=True)
    yield {
        "map": name,
        "corners": len(run.corners),
        "solve s": run.solve_seconds,
        "command s": run.seconds,
        "peak GB": run.peak_bytes / 1e9,
        "bytes a cell": run.peak_bytes / cells,
    }
