"""`alternatives` against the loop that an analyst would write: solve, make it dearer, repeat."""

import json
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from scipy.ndimage import distance_transform_edt

import pnise_mpi
from pnise_mpi.formats.rasters import read_layer

from .inputs import TERRAINS
from .measuring import Bench, Row

CELL, COUNT, WEIGHTS = 100.0, 5, (0.5, 0.5)
WEST, NORTH = 450_000, 4_200_000
PLACE = {"transform": (CELL, 0, WEST, 0, -CELL, NORTH), "crs": "EPSG:32616"}
FACTORS = (1.5, 3.0)


def alternatives(bench: Bench) -> Iterator[Row]:
    """Five alternatives, allowed the overlap that a penalty loop had; r=2, cells of 100 m"""
    for name, layers, ends in _cases(bench):
        problem = pnise_mpi.raster_problem(*layers, *ends, **PLACE)
        result, apart = pnise_mpi.solve(problem), CELL * len(layers[0]) / 100
        pnise_mpi.alternatives(result, problem=problem, count=1)  # It loads the kernels.
        for factor in FACTORS:
            start = time.perf_counter()
            lines = _penalty_loop(layers, ends, apart, factor)
            loop_seconds = time.perf_counter() - start
            loop_extra, loop_overlap = _measured(lines, result, problem, apart)
            start = time.perf_counter()
            asked = {"count": COUNT, "within": 50, "apart": apart, "overlap": loop_overlap}
            found = pnise_mpi.alternatives(result, problem=problem, weights=WEIGHTS, **asked)
            seconds = time.perf_counter() - start
            extra, overlap = _measured(found.geometry, result, problem, apart)
            yield {
                "case": name,
                "apart m": round(apart),
                "penalty": factor,
                "loop extra %": loop_extra,
                "loop overlap %": loop_overlap,
                "loop s": loop_seconds,
                "extra %": extra,
                "overlap %": overlap,
                "s": seconds,
            }


def _cases(bench: Bench) -> Iterator[tuple[str, Any, Any]]:
    if not bench.data:
        yield "classed", TERRAINS["classed"](bench.size), [(bench.size - 1, 0), (0, bench.size - 1)]
        return
    for case in json.loads((bench.data / "eispc/expected.json").read_text()):
        if case["name"] in ("od1-r2", "od3-r2"):
            layers = [read_layer(bench.data / "eispc" / name).values for name in case["files"]]
            yield case["name"], layers, [case["source"], case["target"]]


def _penalty_loop(layers: Any, ends: Any, apart: float, factor: float) -> list[Any]:
    cost, lines = np.tensordot(WEIGHTS, layers, 1), []
    for _ in range(COUNT):
        (path,) = pnise_mpi.solve(pnise_mpi.raster_problem([cost], *ends)).paths
        rows, columns = np.divmod(path, cost.shape[1])
        xy = np.column_stack([columns + 0.5, -rows - 0.5]) * CELL + (WEST, NORTH)
        lines.append(shapely.LineString(xy))
        is_off_route = np.ones(cost.shape, bool)
        is_off_route[rows, columns] = False
        cost[CELL * distance_transform_edt(is_off_route) <= apart] *= factor
    return lines


def _measured(lines: list[Any], result: Any, problem: Any, apart: float) -> tuple[str, float]:
    """The extra costs, cheapest first, and the largest overlap of a line with the cheaper ones."""
    scores = pnise_mpi.score(result, lines, problem=problem)
    costs = np.array([(row["z1"], row["z2"]) for row in scores]) @ WEIGHTS
    lines = [lines[place] for place in costs.argsort(kind="stable")]
    shares = [
        (line & shapely.MultiLineString(lines[:n]).buffer(apart, quad_segs=32)).length / line.length
        for n, line in enumerate(lines[1:], 1)
    ]
    extra = ", ".join(f"{100 * (cost / costs.min() - 1):.1f}" for cost in np.sort(costs))
    return extra, 100 * max(shares, default=0)
