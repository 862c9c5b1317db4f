"""Inputs written to files, with the command's arguments for them."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

import pnise_mpi

from .inputs import TERRAINS, road_graph, save_layers
from .measuring import Bench

Case = tuple[list[Any], Any]  # The command's arguments, and the same problem in this process.


def raster_case(files: Sequence[Any], source: Any, target: Any, radius: int = 2) -> Case:
    problem = pnise_mpi.read_problem(*files, source_cell=source, target_cell=target, radius=radius)
    return _arguments(files, source, target, radius), problem


def _arguments(files: Sequence[Any], source: Any, target: Any, radius: int = 2) -> list[Any]:
    ends = [",".join(map(str, end)) for end in (source, target)]
    return [*files, "--source-cell", ends[0], "--target-cell", ends[1], "-r", radius]


def terrain_case(bench: Bench, name: str, size: int, radius: int = 2) -> Case:
    files = save_layers(TERRAINS[name](size), bench.folder)
    return raster_case(files, (size - 1, 0), (0, size - 1), radius)


def paper_cases(bench: Bench) -> Iterator[tuple[dict[str, Any], Case]]:
    listed = json.loads((bench.data / "eispc/expected.json").read_text()) if bench.data else []
    for case in listed:
        if bench.data and case["name"].startswith("od"):
            files = [bench.data / "eispc" / name for name in case["files"]]
            yield case, raster_case(files, case["source"], case["target"], case["radius"])


def far_cases(bench: Bench) -> Iterator[tuple[str, Case]]:
    """OD1 and OD2 at r=2, or synthetic terrain in their place."""
    if not bench.data:
        yield "classed", terrain_case(bench, "classed", bench.size)
    yield from (
        (c["name"], case) for c, case in paper_cases(bench) if c["name"] in ("od1-r2", "od2-r2")
    )


def terrain_arguments(bench: Bench, name: str, size: int) -> list[Any]:
    """Corner to corner, without keeping the problem in this process."""
    return corner_to_corner(save_layers(TERRAINS[name](size), bench.folder), size)


def corner_to_corner(files: Sequence[Any], size: int) -> list[Any]:
    return _arguments(files, (size - 1, 0), (0, size - 1))


def pairs_case(bench: Bench, count: int = 16) -> list[Any]:
    cells = np.random.default_rng(0).integers(0, bench.size, (count, 4))
    pairs, header = bench.folder / "pairs.csv", "source_row,source_col,target_row,target_col"
    np.savetxt(pairs, cells, "%d", ",", header=header, comments="")
    return [*save_layers(TERRAINS["classed"](bench.size), bench.folder), "--pairs", pairs]


def graph_case(bench: Bench) -> Case:
    arcs, path, last = road_graph(bench.size), bench.folder / "roads.csv", bench.size**2 - 1
    header = "source,target,cost1,cost2"
    np.savetxt(path, np.column_stack(arcs), "%d", ",", header=header, comments="")
    return [path, "--source", 0, "--target", last], pnise_mpi.graph_problem(*arcs, 0, last)
