"""What each of a route's rules costs, against the same run without it."""

import json
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from pnise_mpi.formats.raster_output import write_layer
from pnise_mpi.formats.rasters import read_layer
from pnise_mpi.geo.grid import Grid
from pnise_mpi.geo.terrain import smooth_field

from .cases import terrain_arguments
from .inputs import SEED, TERRAINS
from .measuring import PATIENCE, ROOT, Bench, Row, on_request
from .revisions import compare, warm_caches

CELL = 1000.0  # Metres.


def rules(bench: Bench) -> Iterator[Row]:
    """Rules on OD1 (or synthetic terrain), r=2, one rank; the rules' own files are synthetic"""
    layers, grid, ends = _inputs(bench)
    plain = [*layers, *ends]
    bench.run(plain)  # It warms the caches.
    for name, options in _cases(bench.folder, grid, ends).items():
        watched = bench.run([*layers, *options], watch=True)
        repeats = min(bench.repeats, max(int(PATIENCE / watched.seconds), 1))
        runs = [(bench.run(plain), bench.run([*layers, *options])) for _ in range(repeats)]
        yield {
            "rule": name,
            "corners": len(watched.corners),
            "solve s": median(run.solve_seconds for _, run in runs),
            "solve / plain": median(run.solve_seconds / base.solve_seconds for base, run in runs),
            "process / plain": median(run.seconds / base.seconds for base, run in runs),
            "peak GB": watched.peak_bytes / 1e9,
        }


@on_request
def turns_revision(bench: Bench) -> Iterator[Row]:
    """Rules on turning, now and in the revision of --against; timed while memory is watched"""
    if not bench.other_tree:
        return
    layers, _, ends = _inputs(bench)
    real, side = [*layers, *ends], bench.size // 2
    limited, priced = ["--max-turn", 45], ["--turn-cost", "0,2"]
    warm_caches(bench, "--max-turn", "45", "--pareto", "--tolerance", "0.01")
    for tree in (bench.other_tree, ROOT):  # A large raster's storage has kernels of its own.
        bench.run([*layers, "--source-cell", "0,0", "--target-cell", "9,9", *limited], tree=tree)
    for options in (limited, priced, [*limited, "--pareto"]):
        yield compare(bench, " ".join(map(str, options)), [*real, *options], 1, 0)
    for terrain, options in (
        ("smooth", priced),
        ("noise", limited),
        ("30% barriers", ["--turn-cost", "0.01,0.01"]),
        ("classed", [*limited, "--pareto"]),
    ):
        name = " ".join(map(str, [f"{terrain}, side {side},", *options]))
        yield compare(bench, name, [*terrain_arguments(bench, terrain, side), *options], 1, 0)


def _inputs(bench: Bench) -> tuple[list[Path], Grid, list[str]]:
    """The layers as GeoTIFFs of square cells, their grid, and the options for the two ends."""
    if bench.data:
        cases = json.loads((bench.data / "eispc/expected.json").read_text())
        case = next(case for case in cases if case["name"] == "od1-r2")
        layers = [read_layer(bench.data / "eispc" / name).values for name in case["files"]]
        source, target = case["source"], case["target"]
    else:
        layers = list(TERRAINS["classed"](bench.size))
        source, target = (bench.size - 1, 0), (0, bench.size - 1)
    rows, columns = layers[0].shape
    grid = Grid(rows, columns, (CELL, 0.0, 0.0, 0.0, -CELL, rows * CELL))
    paths = [bench.folder / f"cost{number}.tif" for number in (1, 2)]
    for path, layer in zip(paths, layers, strict=True):
        write_layer(path, layer, grid)
    cells = ["{},{}".format(*end) for end in (source, target)]
    return paths, grid, ["--source-cell", cells[0], "--target-cell", cells[1]]


def _cases(folder: Path, grid: Grid, ends: list[str]) -> dict[str, list[Any]]:
    random, side = np.random.default_rng(SEED), min(grid.rows, grid.columns)
    source, target = (np.array(end.split(","), int) for end in ends[1::2])

    def squares(name: str, middles: Any, reach: float) -> Path:
        corners = reach * np.array([(-1, -1), (-1, 1), (1, 1), (1, -1), (-1, -1)])
        rings = [np.column_stack(grid.xy(*(middle + corners).T)).tolist() for middle in middles]
        shapes = [{"type": "Polygon", "coordinates": [ring]} for ring in rings]
        features = [{"type": "Feature", "geometry": shape} for shape in shapes]
        path = folder / f"{name}.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return path

    def via(*shares: float) -> list[str]:
        cells = [np.rint(source + share * (target - source)).astype(int) for share in shares]
        return [word for cell in cells for word in ("--via-cell", "{},{}".format(*cell))]

    areas = [
        *("--source-file", squares("sources", [source], side / 20)),
        *("--target-file", squares("targets", [target], side / 20)),
    ]
    parcels = squares("parcels", random.uniform(0.1, 0.9, (200, 2)) * side, side / 100)
    heights = 600 * smooth_field(random, max(grid.rows, grid.columns), [10, 40])
    write_layer(dem := folder / "heights.tif", heights[: grid.rows, : grid.columns], grid)
    return {
        "areas for ends": areas,
        "200 barriers": [*ends, "--barriers", parcels],
        "width of 5 cells": [*ends, "--width", 5 * CELL],
        "grade of 8%": [*ends, "--elevation", dem, "--max-grade", 8],
        "1 via point": [*ends, *via(1 / 2)],
        "3 via points": [*ends, *via(1 / 4, 1 / 2, 3 / 4)],
        "--max-turn 45": [*ends, "--max-turn", 45],
        "--turn-cost": [*ends, "--turn-cost", "0.01,0.01"],
    }
