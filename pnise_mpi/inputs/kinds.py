"""The kinds of problem that files can hold, and telling them apart."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..formats.dimacs import is_dimacs
from ..formats.grids import xyz
from ..formats.grids.text_grids import text_format
from ..formats.mps import is_mps
from ..formats.rasters import container_of
from ..formats.text import first_characters
from ..problems.base import Problem
from ..result import MOST_OBJECTIVES
from . import general, graph, places, raster
from .layers import is_length
from .request import Request, options_of

CSV = ("encoding", "decimal")
ONE_EACH = range(1, MOST_OBJECTIVES + 1)  # A file for each objective.


class Kind(NamedTuple):
    read: Callable[..., Problem]
    usage: str
    file_counts: Collection[int]
    other_options: Collection[str] = CSV  # Besides the reader's keyword-only arguments.

    @property
    def options(self) -> set[str]:
        return {"problem", "names", *options_of(self.read), *self.other_options}


KINDS = {
    "raster": Kind(
        raster.read_raster,
        "COST1 COST2 ... --source-cell ROW,COL --target-cell ROW,COL",
        ONE_EACH,
        (*raster.OPTIONS, *CSV),
    ),
    "graph": Kind(
        graph.read_graph, "EDGES.csv or FIRST.gr SECOND.gr ..., --source ID --target ID", ONE_EACH
    ),
    "assignment": Kind(general.read_assignment, "C1.csv C2.csv ...", ONE_EACH),
    # A tree's edges have no direction, so saying so is harmless.
    "spanning-tree": Kind(general.read_tree, "EDGES.csv", (1,), ("undirected", *CSV)),
    "transportation": Kind(
        general.read_transportation,
        "C1.csv C2.csv ... SUPPLY.csv DEMAND.csv",
        [count + 2 for count in ONE_EACH],
    ),
    "min-cost-flow": Kind(general.read_flow, "ARCS.csv NODES.csv", (2,)),
    "linear": Kind(general.read_linear, "MODEL.mop", (1,), ("encoding",)),
}


def recognise(request: Request) -> str:
    if not request.files:
        raise InputError("no input files were given")
    first = request.files[0]
    if any(map(is_length, request.files)):
        return "raster"
    start = (
        first_characters(first)
        if container_of(first) == Path(first) and not Path(first).is_dir()
        else "\0"
    )
    suffix = Path(first.lower().removesuffix(".gz")).suffix
    # Any table of numbers looks like an XYZ grid.
    if text_format(start) not in (None, xyz) or "\0" in start:
        return (
            "graph" if suffix in (".csv", ".xlsx", ".xls") and len(request.files) == 1 else "raster"
        )
    if suffix in (".mop", ".mps", ".lp") or is_mps(start):
        return "linear"
    has_places = request.options.keys() & places.OPTIONS
    is_lone_grid = suffix == ".xyz" or has_places - KINDS["graph"].options
    if suffix == ".gr" or is_dimacs(start) or (len(request.files) == 1 and not is_lone_grid):
        return "graph"
    if suffix == ".csv" and not has_places:
        raise InputError(f"{first}: say what these CSV files are, such as --problem assignment")
    return "raster"
