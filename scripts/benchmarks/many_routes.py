"""Routes over three layers: the paper's two, and its land cover turned, or length."""

import json
from collections.abc import Iterator
from statistics import median
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.nise.envelope.vertices import vertices_of

from .cases import raster_case
from .inputs import TERRAINS, save_layers
from .measuring import PATIENCE, Bench, Row, Run, Sweep
from .ranks import projections


class ThreeLayers(NamedTuple):
    name: str
    arguments: list[Any]
    two_layers: Any  # The same network, as a problem for the sweep.
    corners: np.ndarray | None  # If they are known.


def three_objectives(bench: Bench) -> Iterator[Row]:
    """Routes with three objectives"""
    yield _measured(bench, three_layers(bench, "od4", "turned"))[0]
    yield _measured(bench, three_layers(bench, "od1", "turned"), 0.001)[0]
    yield _measured(bench, three_layers(bench, "od1", "length"))[0]


def three_objectives_on_ranks(bench: Bench) -> Iterator[Row]:
    """The longest route with three objectives, on one rank and on two"""
    case = three_layers(bench, "od1", "turned")
    row, serial = _measured(bench, case)
    parallel = bench.run(case.arguments, ranks=2)
    if not np.array_equal(parallel.result.z, serial.result.z):
        raise SystemExit(f"{case.name}: two ranks found other corners than one")
    row["speed-up on 2"] = row["solve s"] / parallel.solve_seconds
    yield row | projections(serial, (8, 32, 128))


def three_layers(bench: Bench, pair: str, third: str) -> ThreeLayers:
    """One of the paper's pairs, or without its data a like one on synthetic terrain."""
    name, corners = f"{pair}, {third}", None
    if bench.data:
        listed = json.loads((bench.data / "eispc/expected.json").read_text())
        (case,) = (case for case in listed if case["name"] == f"{pair}-r2")
        files = [bench.data / "eispc" / file for file in case["files"]]
        ends = case["source"], case["target"]
        for answer in (bench.data / "three/eispc").glob(f"{pair}-{third}.csv*"):
            corners = np.loadtxt(answer, delimiter=",", skiprows=1)
    else:
        files = [*save_layers(TERRAINS["classed"](bench.size), bench.folder)]
        near = 0 if pair == "od1" else 2 * bench.size // 5
        ends = (bench.size - 1 - near, near), (near, bench.size - 1 - near)
        name = f"synthetic, like {name}"
    arguments, problem = raster_case(files, *ends)
    turned = bench.folder / "turned.npy"
    np.save(turned, np.rot90(read_layer(files[0]).values))
    arguments.insert(2, turned if third == "turned" else third)
    return ThreeLayers(name, arguments, problem, corners)


def _measured(bench: Bench, case: ThreeLayers, tolerance: float = 0.0) -> tuple[Row, Run]:
    """The run whose memory is watched is timed too, if it is too long to repeat."""
    arguments = [*case.arguments, *(["--tolerance", tolerance] if tolerance else [])]
    sweep = Sweep(case.two_layers)
    sweeps, watched = [sweep()], bench.run(arguments, watch=True)
    runs = []
    for _ in range(min(bench.repeats, int(PATIENCE / 2 / watched.seconds))):
        sweeps.append(sweep())
        runs.append(bench.run(arguments))
    unit, runs = median([*sweeps, sweep()]), runs or [watched]
    if case.corners is not None:
        _require_envelope(case.name, watched.result.z, case.corners, tolerance)
    solve = median(run.solve_seconds for run in runs)
    return {
        "case": case.name,
        "tolerance": tolerance,
        "routes": len(watched.result.z),
        "sweep s": unit,
        "solve s": solve,
        "solve sweeps": solve / unit,
        "process sweeps": median(run.seconds for run in runs) / unit,
        "peak GB": watched.peak_bytes / 1e9,
    }, runs[0]


def _require_envelope(name: str, found: np.ndarray, expected: np.ndarray, tolerance: float) -> None:
    """The corners that were not found must gain nothing, or no more than the tolerance."""
    lacking = expected[KDTree(found).query(expected)[0] > 1e-8]
    weights, planes = vertices_of(found)
    heights = np.einsum("ij,ij->i", weights, found[planes[:, -1]])
    floors = heights * (1 - 1e-10) - tolerance * weights @ np.ptp(found, axis=0)
    for batch in np.array_split(lacking, len(lacking) * len(weights) // 10**7 + 1):
        if (batch @ weights.T < floors).any():
            raise SystemExit(f"{name}: a known corner beats the routes that were found")
