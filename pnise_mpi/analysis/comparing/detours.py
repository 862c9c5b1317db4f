"""`pnise detours`: how much dearer than the best route is the best one through each place."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...formats.raster_output import write_layer
from ...progress import Progress
from ...result import Result, description_of
from ...storage.atomic import FilePath, check_not_an_input, check_suffix
from ..choosing.caveats import warn_if_incomplete
from ..choosing.selection import Source, opened, path_of, select
from ..exporting.vector_output import WRITERS, check_all_outputs
from ..showing.route_lines import ground_of
from .detour_output import write_bands, write_nodes
from .detour_weights import Weights, chosen_weights
from .solved_problem import input_files, solved_problem
from .weighted_network import WeightedNetwork

RASTERS = (".tif", ".tiff")
POLYGONS = tuple(suffix for suffix in WRITERS if suffix != ".gpx")
ROUNDING = 1e-9  # In percent. A route through a cell is added up in two halves.


def detours(
    result: Source,
    output: FilePath | None = None,
    *,
    within: float | Sequence[float] | None = None,
    problem: Any = None,
    inputs: Sequence[FilePath] | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    progress: bool = False,
    **selection: Any,
) -> np.ndarray:
    """The percentage by which the best route through each cell, or node, exceeds the optimum.

    It is NaN where no route passes, or none `within` the largest of these percentages. The inputs
    are read again, from `inputs` if they have moved. A result made from arrays needs its `problem`.
    """
    path, result = path_of(result), opened(result)
    description = description_of(result)
    if not description.ends:
        raise InputError(f"detours needs routes, and this is a result of kind {description.kind}")
    limits = sorted(set(np.ravel([] if within is None else within).astype(float).tolist()))
    if not all(0 <= limit < np.inf for limit in limits):
        raise InputError("--within takes percentages of 0 or more")
    ground = ground_of(description, None, crs)
    suffix = "" if output is None else _check_output(output, result, limits, inputs, overwrite)
    weights = chosen_weights(result, *select(result, selection, path))
    problem = solved_problem(result, path, problem, inputs)
    warn_if_incomplete(result)

    percent = detour_percentages(problem, weights, progress)
    if limits:
        percent[percent > limits[-1] + ROUNDING] = np.nan
    if output is not None and ground is None:
        write_nodes(output, percent, problem.edges.names)
    elif output is not None and ground is not None:
        if suffix in RASTERS:
            write_layer(output, percent.astype(np.float32), ground.grid)
        else:
            write_bands(output, {p: percent <= p + ROUNDING for p in limits}, ground.grid)
    return percent


def detour_percentages(problem: Any, weights: Weights, progress: bool = False) -> np.ndarray:
    """The least over the weights, shaped like the raster; on a graph, one value for each node."""
    bar, least = Progress("Searching", progress), np.array(np.nan)
    for done, (query, weight) in enumerate(weights):
        if bar.is_due():
            bar.show(done / len(weights), f"{done} of {len(weights)} weights")
        network = WeightedNetwork(problem, query, weight)
        costs = network.by_place(network.distances() + network.distances(back=True))
        optimum = costs.min()
        # If the best route is free, any other is infinitely dearer.
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            percent = (costs - optimum) * 100 / optimum
        percent[(percent < ROUNDING) | (costs == optimum)] = 0
        percent[costs == np.inf] = np.nan
        least = np.fmin(least, percent)
    bar.close()
    grid = problem.description.grid
    return least.reshape(grid.rows, grid.columns) if grid else least


def _check_output(
    output: FilePath,
    result: Result,
    limits: list[float],
    inputs: Sequence[FilePath] | None,
    overwrite: bool,
) -> str:
    description = description_of(result)
    suffix = check_suffix(output, (*RASTERS, *POLYGONS) if description.grid else (".csv",))
    if suffix in POLYGONS and not limits:
        raise InputError(f"{output}: polygons need a percentage; add --within 5, for example")
    check_not_an_input(output, input_files(description, inputs))
    check_all_outputs(output, overwrite)
    return suffix
